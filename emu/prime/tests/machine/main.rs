//! Tests of the whole machine, in one program so that they link once.

mod bench;
mod calls;
mod cross_check;
mod devices;
mod executables;
mod floating;
mod host;
mod instructions;
mod monitor;
#[path = "../support/p50em.rs"]
mod p50em;
mod processes;
mod protection;
mod random;
mod random_case;
mod speed;
