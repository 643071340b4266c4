//! Tests of the whole machine, in one program so that they link once.

// Much is shared with the checks against p50em, which need a Unix terminal.
#![cfg_attr(not(unix), allow(dead_code))]

mod bench;
mod calls;
#[cfg(unix)]
mod cross_check;
mod devices;
#[path = "../../../../tests/product/effort.rs"]
mod effort;
#[cfg(unix)]
mod executables;
mod floating;
mod host;
mod instructions;
mod monitor;
#[cfg(unix)]
#[path = "../support/peer.rs"]
mod peer;
mod processes;
mod protection;
mod random;
mod random_case;
