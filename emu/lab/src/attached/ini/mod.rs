//! An interpreter of SIMH's commands, from a file or a prompt. What cannot be followed is named and left out.

mod attach;
mod control;
mod dialogue;
mod expression;
mod files;
mod flow;
mod interpreter;
mod memory;
mod registers;
mod rules;
mod running;
mod scope;
mod set;
mod settings;
mod show;
mod stops;
mod symbolic;
mod variables;
mod verbs;
mod words;

pub use interpreter::{heed, is_command, obey_typed, proceed, see};
pub use scope::{CommandScope, Progress, State, Throttle};
pub use stops::Stopping;
