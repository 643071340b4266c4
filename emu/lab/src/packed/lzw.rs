//! The `.Z` files of Unix's `compress`. The LZW crates know only GIF's and TIFF's ways of packing codes.

use anyhow::{Result, bail, ensure};
use std::io::Read;
use std::ops::Range;

const FIRST_WIDTH: usize = 9;
const WIDTH_BITS: u8 = 0x1f;
const HAS_CLEAR: u8 = 0x80;
const CLEAR: usize = 256;

fn code_at(group: &[u8], bit: usize, width: usize) -> usize {
    let window =
        group[bit / 8..].iter().take(3).rev().fold(0, |window, &byte| window << 8 | usize::from(byte));
    window >> (bit % 8) & ((1 << width) - 1)
}

/// Stops when `bytes` has `most`. The format has no length or checksum, so a file that is cut off passes.
pub fn decode(mut file: impl Read, bytes: &mut Vec<u8>, most: usize) -> Result<()> {
    let mut packed = Vec::new();
    file.read_to_end(&mut packed)?;
    let [_, _, flags, codes @ ..] = &packed[..] else { bail!("it has no header") };
    let (most_width, has_clear) = (usize::from(flags & WIDTH_BITS), flags & HAS_CLEAR != 0);
    let first_free = CLEAR + usize::from(has_clear);
    // Every string in the table has been written before, so an entry is its place in `bytes`.
    let (mut table, mut previous) = (Vec::<Range<usize>>::new(), None::<Range<usize>>);
    let (mut rest, mut width) = (codes, FIRST_WIDTH);
    while !rest.is_empty() && bytes.len() < most {
        // Codes come in groups of eight, and a change of width wastes the rest of a group.
        let group;
        (group, rest) = rest.split_at(width.min(rest.len()));
        for index in 0..group.len() * 8 / width {
            let (code, start) = (code_at(group, index * width, width), bytes.len());
            if has_clear && code == CLEAR {
                (table, previous, width) = (Vec::new(), None, FIRST_WIDTH);
                break;
            }
            if let Some(previous) = previous.filter(|_| first_free + table.len() < 1 << most_width) {
                table.push(previous.start..start + 1);
            }
            if code < CLEAR {
                bytes.push(code as u8);
            } else {
                ensure!(code - first_free < table.len(), "it uses a code that is not yet defined");
                // The newest entry ends with its own first byte, so it cannot be copied all at once.
                table[code - first_free].clone().for_each(|at| bytes.push(bytes[at]));
            }
            previous = Some(start..bytes.len());
            if first_free + table.len() >= 1 << width && width < most_width {
                width += 1;
                break;
            }
        }
    }
    Ok(())
}
