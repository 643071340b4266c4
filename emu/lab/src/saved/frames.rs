//! A file that grows a frame at a time, and is good up to wherever it was cut.
//!
//! A frame is a length and a CRC-32, each of four bytes with the lowest first, then that much CBOR.

use super::cbor;
use anyhow::Result;
use byteorder::{ByteOrder, LittleEndian};
use serde::Serialize;
use std::io::{self, Read};

pub fn frame(value: &impl Serialize) -> Result<Vec<u8>> {
    let body = cbor::encode(value)?;
    let mut head = [0; 8];
    LittleEndian::write_u32_into(&[body.len().try_into()?, checksum(&body)], &mut head);
    Ok([&head[..], &body].concat())
}

/// The CBOR of the next frame, unless that is missing, short or spoilt.
pub fn next_frame(file: &mut impl Read) -> io::Result<Option<Vec<u8>>> {
    let mut read = |length: u32| {
        let mut bytes = Vec::new();
        let count = file.by_ref().take(length.into()).read_to_end(&mut bytes)?;
        io::Result::Ok((count == length as usize).then_some(bytes))
    };
    let Some(head) = read(8)? else { return Ok(None) };
    let [length, sum] = [0, 4].map(|at| LittleEndian::read_u32(&head[at..]));
    // A host that fails can leave zeros at a file's end, and the checksum of nothing is zero too.
    Ok(read(length)?.filter(|body| !body.is_empty() && checksum(body) == sum))
}

fn checksum(bytes: &[u8]) -> u32 {
    let mut checksum = flate2::Crc::new();
    checksum.update(bytes);
    checksum.sum()
}
