//! What it takes to restart an instruction: the contents of MMR1 and MMR2.

use serde::{Deserialize, Serialize};

/// The changes that addressing has made to registers in this instruction. There are at most two.
///
/// Each is a byte, a signed amount above a register number, and the latest is the low byte.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub struct Changes(u16);

impl Changes {
    #[inline(always)]
    pub fn record(&mut self, register: usize, amount: i16) {
        self.0 = self.0 << 8 | (amount as u16 & 0o37) << 3 | register as u16;
    }

    pub fn undo(self, registers: &mut [u16; 8]) {
        for change in self.0.to_le_bytes() {
            let register = &mut registers[usize::from(change & 7)];
            *register = register.wrapping_add_signed(-i16::from(change as i8 >> 3));
        }
    }

    /// MMR1 has the earlier change in its low byte.
    pub fn as_mmr1(self) -> u16 {
        if self.0 > 0xff { self.0.swap_bytes() } else { self.0 }
    }
}

#[derive(Clone, Copy, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Restart {
    #[serde(rename = "changes")]
    pub changes: Changes,
    /// The instruction's address, or the vector of a trap or interrupt.
    #[serde(rename = "address")]
    pub address: u16,
    /// Whether the instruction was over, and a trap or interrupt under way.
    #[serde(rename = "completed")]
    pub completed: bool,
}
