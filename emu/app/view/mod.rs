//! `explain`'s full-screen view of a story.

mod browse;
mod panes;

pub use browse::show;
