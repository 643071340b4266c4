//! Tests of the built program, used as a person or a script would use it.

mod boot;
mod compiler;
mod kernel;
mod peers;
mod random_programs;
mod run;
mod support;
#[cfg(unix)]
mod terminal;
