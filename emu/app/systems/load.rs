//! What the user means by a SYSTEM: a name from the catalogue, an image or a folder.

use super::gather::gather;
use super::store;
use crate::host;
use anyhow::{Context, Result, bail};
use shellmound_lab::systems::catalogue::{self, Entry};
use shellmound_lab::systems::{Identity, System};
use std::path::Path;

pub enum Located {
    /// It has not been read yet.
    Installed(&'static Entry),
    Elsewhere(System),
}

impl Located {
    pub fn identity(&self) -> Identity {
        match self {
            Self::Installed(entry) => entry.identity,
            Self::Elsewhere(system) => system.identity,
        }
    }

    pub fn read(self) -> Result<System> {
        match self {
            Self::Installed(entry) => store::open(entry),
            Self::Elsewhere(system) => Ok(system),
        }
    }
}

pub fn load(source: &Path) -> Result<System> {
    locate(source)?.read()
}

/// A system at that path goes before an installed one of that name.
pub fn locate(source: &Path) -> Result<Located> {
    let at_path =
        || gather(source, None).map(Located::Elsewhere).with_context(|| source.display().to_string());
    match source.to_str().and_then(catalogue::find) {
        Some(entry) if store::has(entry.name) => Ok(at_path()
            .inspect(|_| host::note(format_args!("using ./{0}, not the installed {0}", entry.name)))
            .unwrap_or(Located::Installed(entry))),
        Some(entry) if !source.exists() => {
            bail!("{0} is not installed; `shellmound systems add {0}` gets it", entry.name)
        }
        None if !source.exists() => bail!(
            "{}: there is no such file or folder, and the known systems are {}",
            source.display(),
            catalogue::names()
        ),
        _ => at_path(),
    }
}
