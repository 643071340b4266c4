//! Main memory.

use serde::{Deserialize, Deserializer, Serialize, Serializer};
use shellmound_core::stored::Sparse;

use super::ADDRESS_MASK;

const ADDRESS_SPACE: usize = ADDRESS_MASK as usize + 1;

/// Callers ask [`Memory::contains`] first, or hold a cached translation that did.
pub struct Memory {
    /// The whole address space, so that a masked address needs no bounds check. The host commits only
    /// the pages that are touched.
    bytes: Box<[u8; ADDRESS_SPACE]>,
    size: u32,
}

impl Memory {
    pub fn new(size: u32) -> Self {
        let bytes = vec![0; ADDRESS_SPACE].try_into().expect("the vector has the array's length");
        Self { bytes, size }
    }

    pub fn size(&self) -> u32 {
        self.size
    }

    pub fn bytes(&self) -> &[u8] {
        &self.bytes[..self.size as usize]
    }

    pub fn contains(&self, address: u32) -> bool {
        address < self.size
    }

    #[inline(always)]
    pub fn byte(&self, address: u32) -> u8 {
        self.bytes[(address & ADDRESS_MASK) as usize]
    }

    #[inline(always)]
    pub fn set_byte(&mut self, address: u32, value: u8) {
        self.bytes[(address & ADDRESS_MASK) as usize] = value;
    }

    #[inline(always)]
    pub fn word(&self, address: u32) -> u16 {
        let index = (address & ADDRESS_MASK & !1) as usize;
        u16::from_le_bytes([self.bytes[index], self.bytes[index + 1]])
    }

    #[inline(always)]
    pub fn set_word(&mut self, address: u32, value: u16) {
        let index = (address & ADDRESS_MASK & !1) as usize;
        self.bytes[index..index + 2].copy_from_slice(&value.to_le_bytes());
    }
}

impl Serialize for Memory {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Sparse::of(self.bytes()).serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Memory {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let bytes = Sparse::deserialize(deserializer)?.expand(ADDRESS_SPACE)?;
        let mut memory = Self::new(bytes.len() as u32);
        memory.bytes[..bytes.len()].copy_from_slice(&bytes);
        Ok(memory)
    }
}
