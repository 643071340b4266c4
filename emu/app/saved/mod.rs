//! Snapshots and recordings, and the envelope that they share: a line with a version, then gzipped CBOR.

pub mod recording;
pub mod replay;
pub mod snapshot;
#[cfg(test)]
mod tests;

use anyhow::{Context, Result, anyhow, bail, ensure};
use flate2::Compression;
use flate2::bufread::GzDecoder;
use flate2::write::GzEncoder;
use serde::Serialize;
use serde::de::DeserializeOwned;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::Path;

const MOST_UNPACKED: u64 = 1 << 30;
const LONGEST_FIRST_LINE: u64 = 40;

struct Format {
    name: &'static str,
    version: u32,
}

impl Format {
    fn magic(&self) -> String {
        format!("shellmound {} ", self.name)
    }

    fn pack(&self, value: &impl Serialize) -> Result<Vec<u8>> {
        let mut body = Vec::new();
        ciborium::into_writer(value, &mut body).map_err(|error| match error {
            ciborium::ser::Error::Io(error) => anyhow!(error),
            ciborium::ser::Error::Value(cause) => anyhow!(cause),
        })?;
        ensure!((body.len() as u64) < MOST_UNPACKED, "a {} holds at most 1 GB", self.name);
        self.wrap(&body)
    }

    fn wrap(&self, body: &[u8]) -> Result<Vec<u8>> {
        let first_line = format!("{}{}\n", self.magic(), self.version);
        let mut packed = GzEncoder::new(first_line.into_bytes(), Compression::fast());
        packed.write_all(body)?;
        Ok(packed.finish()?)
    }

    fn unpack<T: DeserializeOwned>(&self, mut file: impl BufRead) -> Result<T> {
        use ciborium::de::Error;
        self.check_first_line(&mut file)?;
        let damaged = |cause: &str| anyhow!("this {} is damaged: {}", self.name, cause.escape_debug());
        let unreadable = |error: io::Error| match error.kind() {
            io::ErrorKind::UnexpectedEof => damaged("it is cut short"),
            _ => damaged(&error.to_string()),
        };
        let mut body = BufReader::new(GzDecoder::new(file).take(MOST_UNPACKED));
        let value = ciborium::from_reader(&mut body).map_err(|error| match error {
            Error::Io(error) => unreadable(error),
            Error::Semantic(_, cause) => damaged(&cause),
            Error::Syntax(_) | Error::RecursionLimitExceeded => damaged("its contents make no sense"),
        })?;
        // The checksum is tested only at the end of the stream.
        if body.fill_buf().map_err(unreadable)?.is_empty() {
            Ok(value)
        } else {
            Err(damaged("it is too long"))
        }
    }

    fn check_first_line(&self, file: &mut impl BufRead) -> Result<()> {
        let (name, mut line) = (self.name, Vec::new());
        file.take(LONGEST_FIRST_LINE).read_until(b'\n', &mut line)?;
        let version =
            String::from_utf8_lossy(&line).strip_prefix(&self.magic()).map(|rest| rest.trim().parse());
        match version {
            None => bail!("this is not a shellmound {name}"),
            Some(Err(_) | Ok(0)) => bail!("this {name} is damaged: it has no version"),
            Some(Ok(version)) if version <= self.version => Ok(()),
            Some(Ok(version)) => bail!("this {name} has version {version}, which needs a newer shellmound"),
        }
    }

    fn read<T: DeserializeOwned>(&self, path: &Path) -> Result<T> {
        let file = File::open(path).map_err(Into::into);
        file.and_then(|file| self.unpack(BufReader::new(file))).with_context(|| path.display().to_string())
    }

    fn write(&self, path: &Path, bytes: &[u8]) -> Result<()> {
        replace_own_kind(path, &self.magic(), self.name, bytes)
    }
}

/// Replaces only a file of the same kind, so that a slip of the hand cannot cost a disk image.
fn replace_own_kind(path: &Path, magic: &str, kind: &str, bytes: &[u8]) -> Result<()> {
    let write = || {
        if let Ok(old) = path.metadata() {
            ensure!(old.is_file(), "this is not an ordinary file");
            let mut start = Vec::new();
            File::open(path)?.take(magic.len() as u64).read_to_end(&mut start)?;
            ensure!(
                start.is_empty() || start == magic.as_bytes(),
                "it exists and is no {kind}, so it is left alone"
            );
        }
        Ok(crate::image::write_whole(path, bytes, bytes.len() as u64, 0o644)?)
    };
    write().with_context(|| path.display().to_string())
}
