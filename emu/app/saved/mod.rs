//! Snapshots and recordings, and the first line that tells their kind and version. See docs/formats.md.

mod cbor;
mod journal;
pub mod recording;
mod recording_file;
pub mod replay;
pub mod snapshot;
#[cfg(test)]
mod tests;

use crate::host::{Output, Replaces};
use anyhow::{Context, Result, anyhow, bail, ensure};
use flate2::bufread::GzDecoder;
use std::fmt::Display;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::Path;

const MOST_UNPACKED: u64 = 1 << 30;
const LONGEST_FIRST_LINE: u64 = 40;

struct Format {
    name: &'static str,
    /// The one that is written. All before it are read too.
    version: usize,
}

impl Format {
    fn magic(&self) -> String {
        format!("shellmound {} ", self.name)
    }

    fn first_line(&self) -> Vec<u8> {
        format!("{}{}\n", self.magic(), self.version).into_bytes()
    }

    fn read_version(&self, file: &mut impl BufRead) -> Result<usize> {
        let (name, mut line) = (self.name, Vec::new());
        file.take(LONGEST_FIRST_LINE).read_until(b'\n', &mut line)?;
        let version =
            String::from_utf8_lossy(&line).strip_prefix(&self.magic()).map(|rest| rest.trim().parse());
        match version {
            None => bail!("this is not a shellmound {name}"),
            Some(Err(_) | Ok(0)) => Err(self.damaged("it has no version")),
            Some(Ok(version)) if version <= self.version => Ok(version),
            Some(Ok(version)) => bail!("this {name} has version {version}, which needs a newer shellmound"),
        }
    }

    fn damaged(&self, cause: impl Display) -> anyhow::Error {
        // The cause may quote the file.
        anyhow!("this {} is damaged: {}", self.name, cause.to_string().replace(char::is_control, "?"))
    }

    /// Unzips the rest of a file, and says whether all of it was there.
    fn unzip(&self, mut file: impl BufRead) -> Result<(Vec<u8>, bool)> {
        let mut body = Vec::new();
        match GzDecoder::new(&mut file).take(MOST_UNPACKED).read_to_end(&mut body) {
            Ok(_) if file.fill_buf()?.is_empty() => Ok((body, true)),
            Ok(_) => Err(self.damaged("it is too long")),
            Err(error) if error.kind() == io::ErrorKind::UnexpectedEof => Ok((body, false)),
            Err(error) => Err(self.damaged(error)),
        }
    }

    fn write(&self, path: &Path, bytes: &[u8]) -> Result<()> {
        replace_own_kind(path, &self.magic(), self.name, bytes)
    }
}

fn read_file<T>(path: &Path, read: impl FnOnce(BufReader<File>) -> Result<T>) -> Result<T> {
    let file = File::open(path).map_err(Into::into);
    file.map(BufReader::new).and_then(read).with_context(|| path.display().to_string())
}

/// Replaces only a file of the same kind, so that a slip of the hand cannot cost a disk image.
fn replace_own_kind(path: &Path, magic: &str, kind: &str, bytes: &[u8]) -> Result<()> {
    let check = || {
        if path.is_file() {
            let mut start = Vec::new();
            File::open(path)?.take(magic.len() as u64).read_to_end(&mut start)?;
            ensure!(
                start.is_empty() || start == magic.as_bytes(),
                "it exists and is no {kind}, so it is left alone"
            );
        }
        Ok(())
    };
    check().with_context(|| path.display().to_string())?;
    let replaces = if path.metadata().is_ok_and(|old| old.len() > 0) {
        Replaces::EarlierSelf
    } else {
        Replaces::Expendable
    };
    Output { bytes, replaces, ..Output::default() }.write(path)
}
