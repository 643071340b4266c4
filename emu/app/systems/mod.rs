//! Other people's Unix systems, as trees of files: where they come from and where they are kept.

pub mod catalogue;
mod commands;
pub mod download;
mod folder;
mod gather;
mod release;
pub mod store;

pub use commands::systems_with;
pub use gather::{from_whole_media, gather};
pub use release::Release;

use anyhow::{Context, Result, bail};
use shellmound_tools::fs::Tree;
use std::path::Path;

pub struct System {
    pub release: Release,
    /// The root, with the other file systems mounted.
    pub tree: Tree,
    /// Its name in the catalogue, if it came from the store.
    pub installed_as: Option<&'static str>,
}

impl System {
    /// `source` is a name from the catalogue, an image or a folder. A system at that path goes first.
    pub fn load(source: &Path) -> Result<Self> {
        let at_path = || gather(source, None).with_context(|| source.display().to_string());
        match source.to_str().and_then(catalogue::find) {
            Some(entry) if store::has(entry.name) => match at_path() {
                Ok(system) => {
                    crate::note(format_args!("using ./{0}, not the installed {0}", entry.name));
                    Ok(system)
                }
                Err(_) => store::open(entry.name, entry.release),
            },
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
}
