//! What must hold for any input, tried on random ones.

mod archives;
mod assembler;
mod file_systems;
mod text;
