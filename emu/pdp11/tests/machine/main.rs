//! The PDP-11, tested through its front panel.

mod bench;
mod disks;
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
