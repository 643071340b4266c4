//! What is typed for the user once piped input has run out.

use super::idle::Rest;
use super::inspector::Reader;
use super::keys::CTRL_D;

/// A program that is still reading after this many ends of file will never stop.
const MOST_ENDS: u32 = 100;

pub enum NextMove {
    Type(u8),
    Leave,
}

/// Gives each program that waits the end of its input. Where that cannot end it, it is time to leave.
#[derive(Default)]
pub struct EndOfInput {
    ends_given: u32,
    last_reader: Option<Reader>,
}

impl EndOfInput {
    /// The guest has come to `rest`. With `line_is_open`, it has been given part of a line.
    pub fn next_move(&mut self, rest: Rest, line_is_open: bool) -> NextMove {
        match rest {
            Rest::Reading(reader) => self.answer(reader, line_is_open),
            Rest::Quiet if line_is_open => NextMove::Type(b'\r'),
            Rest::Quiet | Rest::Idle | Rest::Silent => NextMove::Leave,
        }
    }

    fn answer(&mut self, reader: Reader, line_is_open: bool) -> NextMove {
        match reader {
            Reader::Shell | Reader::LineEditor | Reader::Unknown(_) if line_is_open => NextMove::Type(b'\n'),
            Reader::Raw | Reader::LineEditor => NextMove::Leave,
            // An editor that has refused one end of file would take a second, and drop its text.
            Reader::Unknown(_) if self.last_reader == Some(reader) => NextMove::Leave,
            _ if self.ends_given == MOST_ENDS => NextMove::Leave,
            _ => {
                (self.ends_given, self.last_reader) = (self.ends_given + 1, Some(reader));
                NextMove::Type(CTRL_D)
            }
        }
    }
}
