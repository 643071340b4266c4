//! Snapshots and recordings, as bytes. docs/formats.md describes them.

mod cbor;
mod format;
mod frames;
mod recorder;
mod recording;
mod replay;
mod snapshot;
#[cfg(test)]
mod tests;
mod upgrades;

pub use format::Format;
pub use recorder::Recorder;
pub use recording::{FORMAT as RECORDING, Recording};
pub use replay::{ASCIICAST_START, asciicast, play};
pub use snapshot::{FORMAT as SNAPSHOT, Snapshot, Software, pack};
