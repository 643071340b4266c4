//! Tests of the whole machine, in one program so that they link once.

mod bench;
mod calls;
mod cross_check;
mod devices;
#[path = "../../../../tests/product/effort.rs"]
mod effort;
mod executables;
mod floating;
mod host;
mod instructions;
mod monitor;
#[path = "../support/peer.rs"]
mod peer;
mod processes;
mod protection;
mod random;
mod random_case;
