//! The user's terminal: its modes, its keys, its screen and its signals.

mod input;
mod modes;
mod screen;
mod signals;

pub use input::HostInput;
pub use modes::{Modes, raw_mode};
pub use screen::show;
pub use signals::Signals;
