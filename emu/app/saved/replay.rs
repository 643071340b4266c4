//! Shows a recording on the terminal, or writes it as an asciicast. Each returns the exit status.

use super::files::{read_file, replace_own_kind};
use crate::{host, terminal};
use anyhow::{Context, Result};
use shellmound_lab::saved::{self, ASCIICAST_START, Recording};
use std::path::Path;
use std::time::{Duration, Instant};

const CUT_OFF: u8 = 1;

/// With `in_real_time`, it takes as long as the original did.
pub fn replay(path: &Path, in_real_time: bool) -> Result<u8> {
    let (recording, began) = (read_file(path, Recording::unpack)?, Instant::now());
    let show = |milliseconds, printed: &[u8]| {
        if in_real_time {
            std::thread::sleep(Duration::from_millis(milliseconds).saturating_sub(began.elapsed()));
        }
        terminal::show(printed)
    };
    saved::play(&recording, show).with_context(|| path.display().to_string())?;
    if !recording.is_whole {
        // The guest was probably in the middle of a line.
        eprintln!();
    }
    Ok(conclude(path, &recording))
}

pub fn export(path: &Path, cast: &Path) -> Result<u8> {
    let recording = read_file(path, Recording::unpack)?;
    replace_own_kind(cast, ASCIICAST_START, "asciicast", saved::asciicast(&recording).as_bytes())?;
    Ok(conclude(path, &recording))
}

fn conclude(path: &Path, recording: &Recording) -> u8 {
    if recording.is_whole {
        return 0;
    }
    host::note(format_args!(
        "{}: this recording is incomplete: it was cut off after {:.1} seconds, and only what came before is here",
        path.display(),
        recording.milliseconds() as f64 / 1e3
    ));
    CUT_OFF
}
