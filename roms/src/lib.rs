//! Shellmound's boot ROMs, assembled from source.

/// The PDP-11's, for address 773000. `pdp11/boot.s` says how the switch register picks the device.
pub const PDP11: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/pdp11.rom"));

/// The Prime's, as words with the left byte first.
pub const PRIME: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/prime.rom"));

include!("addresses.rs");
