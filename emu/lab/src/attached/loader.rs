//! The absolute loader's paper tape format.
//!
//! A block is the word 1, its length, an address, data, and a byte that makes the sum of them all zero.
//! One without data ends the tape, and its address is the program's start, unless that is odd.

use anyhow::{Context, Result, ensure};

const HEADER_BYTES: usize = 6;
/// No reel was near this long.
pub const LONGEST_TAPE: u64 = 4 << 20;

#[derive(Default)]
pub struct Program<'a> {
    /// Bytes, with the address of the first.
    pub blocks: Vec<(u16, &'a [u8])>,
    pub start: Option<u16>,
}

pub fn read(tape: &[u8]) -> Result<Program<'_>> {
    let (mut program, mut offset) = (Program::default(), 0);
    loop {
        let leader = tape[offset..].windows(2).position(|pair| pair == [1, 0]);
        offset += leader.context("this is not a whole tape in the absolute loader's format")?;
        let cut_short = || format!("the block at byte {offset} is cut short");
        let header = tape.get(offset..offset + HEADER_BYTES).with_context(cut_short)?;
        let [length, address] = [2, 4].map(|at| u16::from_le_bytes([header[at], header[at + 1]]));
        let length = usize::from(length).max(HEADER_BYTES);
        // Some tools leave the sum out of the last block, which SIMH lets pass.
        let last = (length == HEADER_BYTES && tape.len() == offset + length).then_some(&[][..]);
        let block = tape.get(offset..=offset + length).or(last).with_context(cut_short)?;
        let sum = block.iter().fold(0u8, |sum, byte| sum.wrapping_add(*byte));
        ensure!(sum == 0, "the block at byte {offset} has a wrong checksum for the absolute loader");
        if length == HEADER_BYTES {
            program.start = (address % 2 == 0).then_some(address);
            return Ok(program);
        }
        program.blocks.push((address, &block[HEADER_BYTES..length]));
        offset += block.len();
    }
}
