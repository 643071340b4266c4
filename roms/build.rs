//! Assembles the boot ROMs.

use anyhow::Result;
use shellmound_tools::cc::Environment;
use shellmound_tools::link::{Layout, link};
use shellmound_tools::{Target, build_object};
use std::path::{Path, PathBuf};

include!("src/addresses.rs");

/// Each machine's ROM, with the address that the processor sees it at.
const ROMS: [(Target, u16); 2] = [(Target::Pdp11, 0o173000), (Target::Prime, PRIME_ADDRESS)];

fn main() -> Result<()> {
    let output = PathBuf::from(std::env::var("OUT_DIR")?);
    for (target, origin) in ROMS {
        let source = Path::new(target.name()).join("boot.s");
        println!("cargo::rerun-if-changed={}", source.display());
        let object = build_object(target, &Environment::default(), &source)?;
        let image = link(target, Layout::Flat(origin), &[&object], &[])?;
        std::fs::write(output.join(format!("{}.rom", target.name())), image.flat_bytes())?;
    }
    Ok(())
}
