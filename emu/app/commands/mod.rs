//! One file a subcommand. Each returns the program's exit status.

pub mod boot;
pub mod cc;
pub mod disk;
pub mod explain;
pub mod lessons;
pub mod profile;
pub mod run;
pub mod systems;

use anyhow::{Context, Result};
use std::path::Path;

fn write_file(path: &Path, bytes: &[u8]) -> Result<()> {
    std::fs::write(path, bytes).with_context(|| format!("cannot write {}", path.display()))
}
