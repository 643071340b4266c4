//! One function an operation. Each is given the instruction's first word, with the PC already past it.
//!
//! `W` is the operands' width, and `S` and `D` are the addressing modes of source and destination.
//! N and Z describe the result unless a comment says otherwise.

pub mod double;
pub mod eis;
pub mod fis;
pub mod float;
pub mod flow;
pub mod single;
pub mod system;
