//! Our own system, seen from the host: its two disks, and what `init` is asked to do.
//!
//! All of it goes through disks and serial lines. docs/kernel.md gives the guest's side.

pub mod class;
pub mod courier;
mod disks;
pub mod home;
mod init;
mod inspector;
mod job;
mod setup;
mod tools;

pub use init::shut_down;
pub(crate) use init::take_printed;
pub(crate) use inspector::OwnInspector;
pub(crate) use job::OwnJob;
pub(crate) use setup::Addition;
pub use setup::Setup;
