//! What the machines' parts need to be kept in a snapshot, and checked on their way back.
//!
//! Each stored field and variant states its name with `#[serde(rename)]`, so Rust's names are free to change.
//! `docs/formats.md` has the rules, and the steps for adding a field.

use std::collections::BTreeMap;
use std::fmt;

use serde::de::{Error, MapAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize};
use serde_bytes::ByteBuf;

/// Instants, counts and positions stay below this, which leaves room for arithmetic on them.
pub const LATEST: u64 = 1 << 60;
pub(crate) const CHUNK: usize = 4096;

pub fn require<E: Error>(holds: bool, what: &str) -> Result<(), E> {
    if holds { Ok(()) } else { Err(E::custom(format_args!("{what} is impossible"))) }
}

/// Reads a number that must be less than `LIMIT`.
pub fn below<'de, const LIMIT: u64, D: Deserializer<'de>, T: TryFrom<u64>>(
    deserializer: D,
) -> Result<T, D::Error> {
    let number = u64::deserialize(deserializer)?;
    let fitting = T::try_from(number).ok().filter(|_| number < LIMIT);
    fitting.ok_or_else(|| D::Error::custom(format_args!("{number} is out of range")))
}

/// Reads a field that may be null, but not absent. Left alone, serde takes a lost disk for an empty drive.
pub fn stated<'de, D: Deserializer<'de>, T: Deserialize<'de>>(
    deserializer: D,
) -> Result<Option<T>, D::Error> {
    Option::deserialize(deserializer)
}

/// Left alone, serde keeps the last of two chunks with one number.
fn each_once<'de, D: Deserializer<'de>>(deserializer: D) -> Result<BTreeMap<u64, ByteBuf>, D::Error> {
    struct Chunks;
    impl<'de> Visitor<'de> for Chunks {
        type Value = BTreeMap<u64, ByteBuf>;

        fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
            formatter.write_str("numbered chunks")
        }

        fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Self::Value, A::Error> {
            let mut chunks = BTreeMap::new();
            while let Some((number, chunk)) = entries.next_entry()? {
                if chunks.insert(number, chunk).is_some() {
                    return Err(A::Error::custom(format_args!("duplicate chunk {number}")));
                }
            }
            Ok(chunks)
        }
    }
    deserializer.deserialize_map(Chunks)
}

/// Bytes in numbered chunks, without the zeros that end a chunk or the chunks that hold nothing else.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Sparse {
    #[serde(rename = "size")]
    pub(crate) size: u64,
    #[serde(rename = "chunks", deserialize_with = "each_once")]
    pub(crate) chunks: BTreeMap<u64, ByteBuf>,
}

impl Sparse {
    pub fn of(bytes: &[u8]) -> Self {
        let mut sparse = Self { size: bytes.len() as u64, chunks: BTreeMap::new() };
        (0..).zip(bytes.chunks(CHUNK)).for_each(|(number, chunk)| sparse.add(number, chunk));
        sparse
    }

    pub(crate) fn add(&mut self, number: u64, chunk: &[u8]) {
        if chunk != &[0; CHUNK][..chunk.len()] {
            let length = chunk.iter().rposition(|&byte| byte != 0).map_or(0, |last| last + 1);
            self.chunks.insert(number, ByteBuf::from(&chunk[..length]));
        }
    }

    pub(crate) fn fits(&self, most: u64) -> bool {
        let lies_within = |(&number, chunk): (&u64, &ByteBuf)| {
            number < self.size.div_ceil(CHUNK as u64)
                && chunk.len() <= CHUNK
                && number * CHUNK as u64 + chunk.len() as u64 <= self.size
        };
        self.size <= most && self.chunks.iter().all(lies_within)
    }

    /// All the bytes of a memory, of which there may be `most`.
    pub fn expand<E: Error>(self, most: usize) -> Result<Vec<u8>, E> {
        require(self.fits(most as u64), "the memory's size")?;
        let mut bytes = vec![0; self.size as usize];
        for (number, chunk) in self.chunks {
            bytes[number as usize * CHUNK..][..chunk.len()].copy_from_slice(&chunk);
        }
        Ok(bytes)
    }
}
