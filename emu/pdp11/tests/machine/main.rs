//! The PDP-11, tested through its front panel.

mod bench;
mod disks;
#[path = "../../../../tests/product/effort.rs"]
mod effort;
mod float;
mod host;
mod instructions;
mod mapping;
mod models;
mod peripherals;
mod random;
mod random_case;
mod simh;
mod timing;
mod traps;
