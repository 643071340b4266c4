//! Other people's systems as trees of files: which there are, how each is told, and how one is stored.

pub mod catalogue;
mod commands;
pub mod first;
mod media;
mod release;
pub mod stored;
pub mod subsystem;
mod system;

pub(crate) use commands::systems_with;
pub use media::{from_media, read_medium, read_whole_medium, systems_in};
pub use release::{Release, Unix};
pub use system::{Identity, System};
