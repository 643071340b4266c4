//! Boots other people's systems from their own media.
//!
//! `--attach` options and SIMH command files both become a `Plan`, which a `PlanRunner` carries out.

mod device;
mod drives;
mod fitting;
mod host;
pub(crate) mod ini;
mod loader;
mod panel;
mod plan;
mod recognise;
mod replies;
mod runner;
mod survey;

pub(crate) use fitting::configure;
pub use fitting::{Fitting, memory_size};
pub use host::{BootHost, Medium};
pub(crate) use panel::PC;
pub(crate) use recognise::Recognised;
pub(crate) use runner::PlanRunner;
pub(crate) use survey::survey;
