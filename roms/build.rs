//! Assembles the boot ROMs.

use anyhow::Result;
use shellmound_tools::cc::Environment;
use shellmound_tools::link::{Layout, link};
use shellmound_tools::{Target, build_object};
use std::path::{Path, PathBuf};

include!("src/addresses.rs");

/// Each ROM's machine and name, with the address that the processor sees it at.
const ROMS: [(Target, &str, u16); 6] = [
    (Target::Pdp11, "boot", PDP11_ADDRESS),
    (Target::Pdp11, "early", PDP11_ADDRESS),
    (Target::Pdp11, "floppy", PDP11_ADDRESS),
    (Target::Pdp11, "later", PDP11_ADDRESS),
    (Target::Pdp11, "mscp", PDP11_ADDRESS),
    (Target::Prime, "boot", PRIME_ADDRESS),
];

fn main() -> Result<()> {
    let output = PathBuf::from(std::env::var("OUT_DIR")?);
    for (target, name, origin) in ROMS {
        let source = Path::new(target.name()).join(format!("{name}.s"));
        println!("cargo::rerun-if-changed={}", source.display());
        let object = build_object(target, &Environment::default(), &source)?;
        let image = link(target, Layout::Flat(origin), &[&object], &[])?;
        std::fs::write(output.join(format!("{}-{name}.rom", target.name())), image.flat_bytes())?;
    }
    Ok(())
}
