//! What is typed for the user once piped input has run out.

use super::lookout::{Reader, Rest, Settling};
use super::prompt::CTRL_D;
use super::{Console, Ending, System};
use anyhow::Result;
use shellmound_core::{Nanos, SECOND};

/// A program that is still reading after this many ends of file will never stop.
const MOST_ENDS: u32 = 100;
/// For a system whose tables we cannot read. It is longer than a Unix leaves between two syncs.
const BLIND_PATIENCE: Nanos = 35 * SECOND;
/// An original kernel's tables show who reads the console, but not who will wake by the clock.
const ORIGINAL_PATIENCE: Nanos = 3600 * SECOND;

pub struct Finish {
    settling: Settling,
    ends_given: u32,
    last_reader: Option<Reader>,
}

impl Console<'_> {
    pub(super) fn settling(&self) -> Settling {
        let patience = match (self.system, self.lookout.is_some()) {
            (System::Ours, true) => None,
            (System::Attached, true) => Some(ORIGINAL_PATIENCE),
            (_, false) => Some(BLIND_PATIENCE),
        };
        Settling::new(self.machine, patience)
    }

    pub(super) fn check_rest(&mut self, settling: &mut Settling, has_printed: bool) -> Option<Rest> {
        let sight = self.sight();
        settling.check(self.machine, &sight, has_printed)
    }

    pub(super) fn start_finish(&self) -> Finish {
        Finish { settling: self.settling(), ends_given: 0, last_reader: None }
    }

    /// Each program that waits is given the end of its input. Where that cannot end it, we leave.
    pub(super) fn go_on_finishing(
        &mut self,
        finish: &mut Finish,
        has_printed: bool,
    ) -> Result<Option<Ending>> {
        let reader = match self.check_rest(&mut finish.settling, has_printed) {
            None => return Ok(None),
            Some(Rest::Reading(_)) if !self.keyboard.keys.is_empty() => return Ok(None),
            Some(Rest::Reading(reader)) => reader,
            // This is another release's snapshot. Ctrl-D waits harmlessly in its queue.
            Some(Rest::Idle) if self.system == System::Ours && self.lookout.is_none() => Reader::Shell,
            Some(Rest::Idle) if self.lookout.is_none() && self.keyboard.line_is_open => {
                finish.settling = self.settling();
                return self.type_key(b'\r').map(|()| None);
            }
            Some(Rest::Idle) => return Ok(Some(Ending::Left)),
            Some(Rest::Silent) => {
                crate::note("the input has ended and the system has long been silent, so it was left");
                return Ok(Some(Ending::Left));
            }
        };
        let key = match reader {
            Reader::Shell | Reader::LineEditor | Reader::Unknown(_) if self.keyboard.line_is_open => b'\n',
            Reader::Raw | Reader::LineEditor => return Ok(Some(Ending::Left)),
            // An editor that has refused one end of file would take a second, and drop its text.
            Reader::Unknown(_) if finish.last_reader == Some(reader) => return Ok(Some(Ending::Left)),
            _ if finish.ends_given == MOST_ENDS => return Ok(Some(Ending::Left)),
            _ => {
                (finish.ends_given, finish.last_reader) = (finish.ends_given + 1, Some(reader));
                CTRL_D
            }
        };
        finish.settling = self.settling();
        self.type_key(key).map(|()| None)
    }
}
