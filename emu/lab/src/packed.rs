//! Files that may be compressed, which is known by their first bytes and not by their names.

mod lzw;

use anyhow::{Result, anyhow, ensure};
use shellmound_tools::archive::Packing;

use std::io::{BufRead, Read};

/// More than the largest drive holds.
pub const MOST_BYTES: u64 = 400 << 20;

/// A file's bytes, unpacked if they are compressed. An error does not name the file.
pub(crate) fn read(file: &[u8]) -> Result<Vec<u8>> {
    let (bytes, damage) = salvage(file, file.len() as u64)?;
    damage.map_or(Ok(bytes), Err)
}

/// The same, but a damaged stream gives what came before the damage, beside the error. `length` is a hint.
pub fn salvage(mut stream: impl BufRead, length: u64) -> Result<(Vec<u8>, Option<anyhow::Error>)> {
    let mut bytes = Vec::new();
    let damage = match Packing::of(stream.fill_buf()?) {
        Some(packing) => {
            // A decoder's own account of the damage would mean nothing to the user.
            let is_whole = decode(packing, stream, &mut bytes).is_ok();
            (!is_whole).then(|| anyhow!("this {packing} file is damaged or cut off"))
        }
        None => {
            bytes.reserve(length.min(MOST_BYTES) as usize);
            fill(stream, &mut bytes)?;
            None
        }
    };
    ensure!((bytes.len() as u64) < MOST_BYTES, "it holds more than any drive, {} MB", MOST_BYTES >> 20);
    Ok((bytes, damage))
}

fn fill(stream: impl Read, bytes: &mut Vec<u8>) -> Result<()> {
    stream.take(MOST_BYTES - bytes.len() as u64).read_to_end(bytes)?;
    Ok(())
}

fn decode(packing: Packing, mut file: impl BufRead, bytes: &mut Vec<u8>) -> Result<()> {
    match packing {
        Packing::Gzip => fill(flate2::bufread::MultiGzDecoder::new(file), bytes),
        Packing::Bzip2 => fill(bzip2::bufread::MultiBzDecoder::new(file), bytes),
        Packing::Xz => fill(lzma_rust2::XzReader::new(file, true), bytes),
        Packing::Compress => lzw::decode(file, bytes, MOST_BYTES as usize),
        Packing::Zstd => {
            while Packing::of(file.fill_buf()?) == Some(packing) && (bytes.len() as u64) < MOST_BYTES {
                decode_zstd_frame(&mut file, bytes)?;
            }
            Ok(())
        }
    }
}

fn decode_zstd_frame(file: &mut impl Read, bytes: &mut Vec<u8>) -> Result<()> {
    let mut frame = ruzstd::decoding::StreamingDecoder::new(file)?;
    fill(frame.by_ref(), bytes)?;
    let stored = frame.decoder.get_checksum_from_data();
    ensure!(stored.is_none() || stored == frame.decoder.get_calculated_checksum(), "its checksum is wrong");
    Ok(())
}
