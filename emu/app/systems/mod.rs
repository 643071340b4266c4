//! Where the user's original systems come from, and where they are kept.

pub mod download;
mod dump;
mod folder;
mod gather;
mod load;
pub mod store;

pub use gather::gather;
pub use load::{Located, load, locate};
