//! A command file's run as a story of events, and the ways to show one.

pub mod page;
mod panes;
pub mod perfetto;
pub mod recorder;
mod sentence;
pub mod story;
pub mod view;
