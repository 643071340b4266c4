//! Instruction sets, each described once in a table that decoder, disassembler and assembler share.

pub mod pdp11;
pub mod prime;
