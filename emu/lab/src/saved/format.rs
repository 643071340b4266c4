//! The first line of a stored file, which tells its kind and its version.

use anyhow::{Result, anyhow, bail};
use flate2::bufread::GzDecoder;
use std::fmt::Display;
use std::io::{self, BufRead, Read};

pub(super) const MOST_UNPACKED: u64 = 1 << 30;
const LONGEST_FIRST_LINE: u64 = 40;

pub struct Format {
    pub name: &'static str,
    /// The one that is written. All before it are read too.
    pub(super) version: usize,
}

impl Format {
    /// How every file of this kind starts.
    pub fn magic(&self) -> String {
        format!("shellmound {} ", self.name)
    }

    pub(super) fn first_line(&self) -> Vec<u8> {
        format!("{}{}\n", self.magic(), self.version).into_bytes()
    }

    pub(super) fn read_version(&self, file: &mut impl BufRead) -> Result<usize> {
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

    pub(super) fn damaged(&self, cause: impl Display) -> anyhow::Error {
        // The cause may quote the file.
        anyhow!("this {} is damaged: {}", self.name, cause.to_string().replace(char::is_control, "?"))
    }

    /// Unzips the rest of a file, and says whether all of it was there.
    pub(super) fn unzip(&self, mut file: impl BufRead) -> Result<(Vec<u8>, bool)> {
        let mut body = Vec::new();
        match GzDecoder::new(&mut file).take(MOST_UNPACKED).read_to_end(&mut body) {
            Ok(_) if file.fill_buf()?.is_empty() => Ok((body, true)),
            Ok(_) => Err(self.damaged("it is too long")),
            Err(error) if error.kind() == io::ErrorKind::UnexpectedEof => Ok((body, false)),
            Err(error) => Err(self.damaged(error)),
        }
    }
}
