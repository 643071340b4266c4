//! Joins a session's console to a person or to a script, at the right pace.

mod driver;
mod interactive;
mod keyboard;
mod monitor_files;
mod pace;
mod peripherals;
mod prompt;
mod script;

pub use driver::Driver;
pub use keyboard::Keyboard;
pub use pace::Pace;
pub use peripherals::Peripherals;
