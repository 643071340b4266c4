//! What is known of a machine's console: whose it is, what its keys mean, and when it has nothing more to do.

mod end_of_input;
mod idle;
mod inspector;
mod keys;
mod kind;
pub mod script;
mod typist;

pub use end_of_input::{EndOfInput, NextMove};
pub use idle::{IdleDetector, Rest, unread};
pub(crate) use idle::{WorkMeter, await_rest};
pub use inspector::{ConsoleState, Inspector, Reader};
pub(crate) use keys::CTRL_P;
pub use keys::{CTRL_C, CTRL_D, KeyMap};
pub use kind::{Ending, PERIOD_BAUD, SystemKind};
pub(crate) use typist::{Manner, Typists};
