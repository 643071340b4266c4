//! Copies the user's files into a guest and out again.

mod copy_in;
mod copy_out;
mod inputs;
mod transfer;

pub use copy_in::{CopyOptions, guest_name};
pub use copy_out::{copy_out, is_plain_name};
pub use inputs::Inputs;
pub use transfer::{put_all, put_as};
