//! Boots other people's systems from their own media.
//!
//! An `Installation` is all that stands round the processor. A `CommandRunner` works it, as the `--attach`
//! options, a SIMH command file or the user's own commands say.

mod bootable;
mod device;
mod drives;
mod fitting;
mod host;
mod ini;
mod installation;
mod lines;
mod loader;
mod panel;
mod recognise;
mod runner;

pub use device::names_lines;
pub use fitting::{Fitting, memory_size};
pub use host::{BootHost, Connection, Listener, Log, Medium};
pub use ini::Throttle;
pub(crate) use installation::{Installation, MachineAndHost};
pub(crate) use panel::PC;
pub(crate) use recognise::Recognised;
pub(crate) use runner::CommandRunner;
