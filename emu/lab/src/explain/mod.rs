//! A command file's run as a story of events, and that story as a web page or a trace.

mod budget;
mod json;
mod page;
mod perfetto;
mod recorder;
mod sentence;
pub mod story;

pub use page::page;
pub use perfetto::trace;
pub use recorder::Recorder;
