//! The instruction sets of Shellmound's machines.
