//! One file a subcommand. Each returns the program's exit status.

pub mod boot;
pub mod cc;
pub mod disk;
pub mod run;
