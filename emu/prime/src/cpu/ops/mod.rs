//! One function an operation. Those with a `FAST` parameter are compiled for both paths.

pub mod arithmetic;
pub mod call;
pub mod field;
pub mod float;
pub mod flow;
pub mod process;
pub mod queue;
pub mod register;
pub mod shift;
pub mod system;
pub mod transfer;
