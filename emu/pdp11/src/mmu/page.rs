//! One page's address register (PAR) and descriptor register (PDR).

use std::ops::Range;

use serde::{Deserialize, Serialize};
use shellmound_core::registers;

use super::Access;
use crate::Model;
use crate::bus::Write;

pub const PAGE_BYTES: u32 = 8 * 1024;
/// The unit of page addresses and lengths.
const BLOCK_BYTES: u32 = 64;

registers! {
    pub struct Pdr {
        const LENGTH = 0o77400;
        const ATTENTION = 0o200;
        const WRITTEN = 0o100;
        const EXPANDS_DOWN = 0o10;
        const ACCESS_CONTROL = 0o7;
    }
}

/// What a page's access control field makes of an access.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Verdict {
    Allowed,
    /// The access is made, and a trap may follow the instruction.
    Noted,
    ReadOnly,
    NonResident,
}

#[derive(Clone, Copy, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Page {
    #[serde(rename = "par")]
    pub par: u16,
    #[serde(rename = "pdr")]
    pub pdr: Pdr,
}

impl Page {
    pub fn base(self) -> u32 {
        u32::from(self.par) * BLOCK_BYTES
    }

    /// The offsets within the page that its length allows.
    pub fn extent(self) -> Range<u32> {
        let limit = u32::from(self.pdr.get(Pdr::LENGTH)) * BLOCK_BYTES;
        if self.pdr.contains(Pdr::EXPANDS_DOWN) { limit..PAGE_BYTES } else { 0..limit + BLOCK_BYTES }
    }

    pub fn judge(self, access: Access, model: Model) -> Verdict {
        match (self.pdr.get(Pdr::ACCESS_CONTROL), access) {
            (4, _) if !model.is_kb11() => Verdict::NonResident,
            (6, _) | (2 | 5, Access::Read) => Verdict::Allowed,
            (4, _) | (1, Access::Read) | (5, Access::Write) => Verdict::Noted,
            (1 | 2, Access::Write) => Verdict::ReadOnly,
            _ => Verdict::NonResident,
        }
    }

    pub fn record(&mut self, access: Access, verdict: Verdict) {
        if access == Access::Write {
            self.pdr |= Pdr::WRITTEN;
        }
        if verdict == Verdict::Noted {
            self.pdr |= Pdr::ATTENTION;
        }
    }

    /// Writing either register clears the record of accesses.
    pub fn write(&mut self, is_par: bool, write: Write, model: Model) {
        if is_par {
            self.par = write.onto_bits(self.par, if model == Model::Pdp70 { !0 } else { 0o7777 });
        } else {
            self.pdr = write.onto_bits(self.pdr, Pdr::from(if model.is_kb11() { !0 } else { !1 }));
        }
        self.pdr &= Pdr::LENGTH | Pdr::EXPANDS_DOWN | Pdr::ACCESS_CONTROL;
    }
}
