//! The keys and the modals: flags, the addressing mode, and the state of the whole processor.

use serde::{Deserialize, Serialize};
use shellmound_isa::prime::{Mode, Relation};

use super::registers::{KEYS, MODALS, SECOND_SET, dtar};
use super::{Cpu, Fault, FaultKind, Outcome};
use crate::pointer::Pointer;

const C: u16 = 0o100000;
pub const DOUBLE_PRECISION: u16 = 0o40000;
const LINK: u16 = 0o20000;
pub const MODE: u16 = 0o16000;
pub const MODE_64V: u16 = 0o14000;
const MODE_32I: u16 = 0o10000;
pub const NO_FLOAT_FAULTS: u16 = 0o1000;
pub const INTEGER_FAULTS: u16 = 0o400;
const LT: u16 = 0o200;
const EQ: u16 = 0o100;
pub const IN_DISPATCHER: u16 = 2;
pub const REGISTERS_SAVED: u16 = 1;

pub const INTERRUPTS_ENABLED: u16 = 0o100000;
pub const VECTORED: u16 = 0o40000;
pub const MAPPED_IO: u16 = 0o20;
pub const PROCESS_EXCHANGE: u16 = 0o10;
pub const SEGMENTATION: u16 = 4;
pub const CHECK_LEVEL: u16 = 3;

/// The condition codes, kept as the true result that set them, so that setting them is one store.
///
/// LT is its sign and EQ says that its low 32 bits are zero. After an overflow both can hold.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Codes(i64);

impl Codes {
    #[inline(always)]
    pub fn new(lt: bool, eq: bool) -> Self {
        Self(i64::from(lt) << 63 | i64::from(!eq))
    }

    /// Of a 16-bit result before it is cut to size.
    #[inline(always)]
    pub fn of_word(result: i32) -> Self {
        Self(i64::from(result) << 16)
    }

    /// Of a 32-bit result before it is cut to size.
    #[inline(always)]
    pub fn of_long(result: i64) -> Self {
        Self(result)
    }

    #[inline(always)]
    pub fn holds(self, relation: Relation) -> bool {
        let (lt, eq) = (self.0 < 0, self.0 as u32 == 0);
        match relation {
            Relation::Lt => lt,
            Relation::Le => lt || eq,
            Relation::Eq => eq,
            Relation::Ne => !eq,
            Relation::Ge => !lt,
            Relation::Gt => !lt && !eq,
        }
    }
}

/// The keys that most instructions change.
#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Flags {
    /// Overflow, or the last bit shifted out.
    #[serde(rename = "c")]
    pub c: bool,
    /// Carry.
    #[serde(rename = "link")]
    pub link: bool,
    #[serde(rename = "codes")]
    pub codes: Codes,
}

impl Flags {
    #[inline(always)]
    pub fn from_keys(keys: u16) -> Self {
        Self { c: keys & C != 0, link: keys & LINK != 0, codes: Codes::new(keys & LT != 0, keys & EQ != 0) }
    }

    /// Reports success or failure in EQ, and leaves LT alone.
    pub fn set_eq(&mut self, eq: bool) {
        self.codes = Codes::new(self.codes.holds(Relation::Lt), eq);
    }
}

pub fn mode_bits(mode: Mode) -> u16 {
    match mode {
        Mode::S16 => 0,
        Mode::S32 => 0o2000,
        Mode::R64 => 0o4000,
        Mode::R32 => 0o6000,
        Mode::V64 => MODE_64V,
    }
}

impl Cpu {
    #[inline(always)]
    pub fn keys(&self) -> u16 {
        let Flags { c, link, codes } = self.flags;
        let codes = (LT * u16::from(codes.holds(Relation::Lt))) | (EQ * u16::from(codes.holds(Relation::Eq)));
        self.set[KEYS] | (C * u16::from(c)) | (LINK * u16::from(link)) | codes
    }

    #[inline(always)]
    pub fn set_keys(&mut self, keys: u16) {
        (self.set[KEYS], self.flags) = (keys & !(C | LINK | LT | EQ), Flags::from_keys(keys));
    }

    /// Refuses keys that name a mode which a P400 lacks.
    #[inline(always)]
    pub(super) fn check_keys(&self, keys: u16) -> Outcome {
        match keys & MODE {
            MODE_64V | ..MODE_32I => Ok(()),
            MODE_32I => Err(Fault::RESTRICTED),
            _ => Err(Fault::new(FaultKind::Illegal, self.pc, self.here())),
        }
    }

    #[inline(always)]
    pub fn mode(&self) -> Mode {
        match self.set[KEYS] & MODE {
            0 => Mode::S16,
            0o2000 => Mode::S32,
            0o4000 => Mode::R64,
            0o6000 => Mode::R32,
            _ => Mode::V64,
        }
    }

    /// Whether A and B hold a 31-bit pair, as in S and R modes, rather than L.
    #[inline(always)]
    pub(super) fn has_short_pairs(&self) -> bool {
        self.set[KEYS] & MODE_32I == 0
    }

    #[inline(always)]
    pub(super) fn is_double_precision(&self) -> bool {
        self.has_short_pairs() && self.set[KEYS] & DOUBLE_PRECISION != 0
    }

    #[inline(always)]
    pub(super) fn has_modal(&self, bit: u16) -> bool {
        self.set[MODALS] & bit != 0
    }

    /// Only the dispatcher changes the register set.
    pub fn set_modals(&mut self, modals: u16) {
        let changed = self.set[MODALS] ^ modals;
        if changed & SEGMENTATION != 0 {
            self.cache.forget_all();
        }
        if changed & PROCESS_EXCHANGE != 0 {
            self.timed_until = self.bus.clock.now();
        }
        self.set[MODALS] ^= changed & !SECOND_SET;
        self.update_io_map();
        self.bus.clock.expire_deadline();
    }

    pub(super) fn change_modals(&mut self, bits: u16, on: bool) {
        self.set_modals(self.set[MODALS] & !bits | if on { bits } else { 0 });
    }

    pub(super) fn update_io_map(&mut self) {
        self.bus.io_map = self.has_modal(MAPPED_IO).then(|| self.set.long(dtar(0)));
    }

    /// Sets C to `overflowed`, and faults if that is so and the keys ask for it.
    #[inline(always)]
    pub(super) fn integer_exception(&mut self, overflowed: bool, code: u16) -> Outcome {
        self.flags.c = overflowed;
        if self.set[KEYS] & INTEGER_FAULTS != 0 {
            std::hint::cold_path();
            if overflowed {
                return Err(Fault::new(FaultKind::Arithmetic, code, Pointer::default()));
            }
        }
        Ok(())
    }
}
