//! The host's standard output, as a console's screen.

use anyhow::{Context, Result};
use std::io::Write;

pub fn show(bytes: &[u8]) -> Result<()> {
    let mut output = std::io::stdout();
    output.write_all(bytes).and_then(|()| output.flush()).context("cannot write to the terminal")
}
