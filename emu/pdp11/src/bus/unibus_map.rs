//! The Unibus map, through which 18-bit devices reach all of a 22-bit memory.

use serde::{Deserialize, Serialize};

use super::{ADDRESS_MASK, Write};

const PAGE_BYTES: u32 = 8 * 1024;
/// The last page of the Unibus is the I/O page, which is never mapped.
const MAPPED_PAGES: usize = 31;

#[derive(Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct UnibusMap {
    /// Bit 5 of MMR3.
    #[serde(rename = "enabled")]
    pub enabled: bool,
    /// For each page, the low 16 and the high 6 bits of its physical address.
    #[serde(rename = "registers")]
    registers: [[u16; 2]; 32],
}

impl UnibusMap {
    pub fn translate(&self, address: u32) -> Option<u32> {
        let [low, high] = *self.registers[..MAPPED_PAGES].get((address / PAGE_BYTES) as usize)?;
        let base = u32::from(high) << 16 | u32::from(low);
        Some(if self.enabled { (base + address % PAGE_BYTES) & ADDRESS_MASK } else { address })
    }

    pub fn is_sound(&self) -> bool {
        self.registers.iter().all(|&[_, high]| high <= 0o77)
    }

    pub fn read(&self, address: u16) -> u16 {
        self.registers.as_flattened()[usize::from(address / 2 % 64)]
    }

    pub fn write(&mut self, address: u16, write: Write) {
        let register = &mut self.registers.as_flattened_mut()[usize::from(address / 2 % 64)];
        *register = write.onto_bits(*register, if address & 2 == 0 { 0o177776 } else { 0o77 });
    }
}
