//! Shellmound's boot ROMs, assembled from source.

/// The devices that the PDP-11's ROM boots. Its first words are their entries, which take the unit in R0.
pub const PDP11_DEVICES: [&str; 5] = ["rp", "rk", "rl", "tm", "ptr"];

/// The PDP-11's, for address 773000.
pub const PDP11: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/pdp11-boot.rom"));

/// The Prime's, as words with the left byte first.
pub const PRIME: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/prime-boot.rom"));

const EARLY: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/pdp11-early.rom"));
const FLOPPY: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/pdp11-floppy.rom"));
const LATER: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/pdp11-later.rom"));
const MSCP: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/pdp11-mscp.rom"));

/// The PDP-11's ROM for a kind of device, and the address at which to enter it with the unit in R0.
///
/// Besides the kinds of drive there are `tm-first`, which starts a tape's first record whatever it holds, and
/// `rf-unix`, which starts the First Edition's loader from the end of a fixed-head disk.
pub fn pdp11_bootstrap(kind: &str) -> Option<(&'static [u8], u16)> {
    let roms: [(&[u8], &[&str]); 5] = [
        (PDP11, &["rp", "rk", "rl", "tm", "ptr", "tm-first"]),
        (EARLY, &["rf", "rf-unix", "tc"]),
        (FLOPPY, &["rx", "ry"]),
        (LATER, &["hk", "ts"]),
        (MSCP, &["rq", "tq"]),
    ];
    roms.into_iter().find_map(|(rom, kinds)| {
        let entry = kinds.iter().position(|&known| known == kind)?;
        Some((rom, PDP11_ADDRESS + 2 * entry as u16))
    })
}

include!("addresses.rs");
