//! Snapshots and recordings as host files.

mod files;
mod journal;
mod recorder;
pub mod replay;

pub use files::{read_snapshot, save_snapshot};
pub use recorder::RecordingFile;
