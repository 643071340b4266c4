//! Shellmound's boot ROMs, assembled from source.

/// The devices that the PDP-11's ROM boots. Its first words are their entries, which take the unit in R0.
pub const PDP11_DEVICES: [&str; 5] = ["rp", "rk", "rl", "tm", "ptr"];

/// The PDP-11's, for address 773000.
pub const PDP11: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/pdp11.rom"));

/// The Prime's, as words with the left byte first.
pub const PRIME: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/prime.rom"));

include!("addresses.rs");
