//! A command file's run as a story of events, and the ways to show one.

mod json;
pub mod page;
mod panes;
pub mod perfetto;
pub mod recorder;
mod room;
mod sentence;
pub mod story;
pub mod view;
