//! The keys and the modals: flags, the addressing mode, and the state of the whole processor.

use serde::{Deserialize, Serialize};
use shellmound_core::registers;
use shellmound_isa::prime::{Mode, Relation};

use super::registers::{KEYS, MODALS, dtar};
use super::{Cpu, Fault, FaultKind, Outcome};
use crate::pointer::Pointer;

registers! {
    pub struct Keys {
        const C = 0o100000;
        const DOUBLE_PRECISION = 0o40000;
        const LINK = 0o20000;
        const MODE = 0o16000;
        const NO_FLOAT_FAULTS = 0o1000;
        const INTEGER_FAULTS = 0o400;
        const LT = 0o200;
        const EQ = 0o100;
        const IN_DISPATCHER = 0o2;
        const REGISTERS_SAVED = 0o1;
    }

    pub struct Modals {
        const INTERRUPTS_ENABLED = 0o100000;
        const VECTORED = 0o40000;
        /// Which of the two users' register sets is in use.
        const SECOND_SET = 0o40;
        const MAPPED_IO = 0o20;
        const PROCESS_EXCHANGE = 0o10;
        const SEGMENTATION = 0o4;
        const CHECK_LEVEL = 0o3;
    }
}

/// Values of the mode field.
impl Keys {
    const MODE_16S: Self = Self::empty();
    const MODE_32S: Self = Self::empty().with(Self::MODE, 1);
    const MODE_64R: Self = Self::empty().with(Self::MODE, 2);
    const MODE_32R: Self = Self::empty().with(Self::MODE, 3);
    const MODE_32I: Self = Self::empty().with(Self::MODE, 4);
    pub const MODE_64V: Self = Self::empty().with(Self::MODE, 6);
}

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
        let keys = Keys::from(keys);
        let codes = Codes::new(keys.contains(Keys::LT), keys.contains(Keys::EQ));
        Self { c: keys.contains(Keys::C), link: keys.contains(Keys::LINK), codes }
    }

    /// Reports success or failure in EQ, and leaves LT alone.
    pub fn set_eq(&mut self, eq: bool) {
        self.codes = Codes::new(self.codes.holds(Relation::Lt), eq);
    }
}

pub fn mode_bits(mode: Mode) -> Keys {
    match mode {
        Mode::S16 => Keys::MODE_16S,
        Mode::S32 => Keys::MODE_32S,
        Mode::R64 => Keys::MODE_64R,
        Mode::R32 => Keys::MODE_32R,
        Mode::V64 => Keys::MODE_64V,
    }
}

impl Cpu {
    #[inline(always)]
    pub fn keys(&self) -> u16 {
        let Flags { c, link, codes } = self.flags;
        let codes = Keys::LT.when(codes.holds(Relation::Lt)) | Keys::EQ.when(codes.holds(Relation::Eq));
        (self.steady_keys() | Keys::C.when(c) | Keys::LINK.when(link) | codes).bits()
    }

    /// The keys that are not among the [`Flags`].
    #[inline(always)]
    pub(super) fn steady_keys(&self) -> Keys {
        self.set[KEYS].into()
    }

    #[inline(always)]
    pub(super) fn change_keys(&mut self, keys: Keys, on: bool) {
        self.set[KEYS] = ((self.steady_keys() - keys) | keys.when(on)).bits();
    }

    #[inline(always)]
    pub fn set_keys(&mut self, keys: u16) {
        (self.set[KEYS], self.flags) =
            (keys & !(Keys::C | Keys::LINK | Keys::LT | Keys::EQ).bits(), Flags::from_keys(keys));
    }

    /// Refuses keys that name a mode which a P400 lacks. 32I came with the P500.
    #[inline(always)]
    pub(super) fn check_keys(&self, keys: u16) -> Outcome {
        match Keys::from(keys) & Keys::MODE {
            Keys::MODE_64V | Keys::MODE_16S | Keys::MODE_32S | Keys::MODE_32R | Keys::MODE_64R => Ok(()),
            Keys::MODE_32I => Err(Fault::RESTRICTED),
            _ => Err(Fault::new(FaultKind::Illegal, self.pc, self.here())),
        }
    }

    #[inline(always)]
    pub fn mode(&self) -> Mode {
        match self.steady_keys() & Keys::MODE {
            Keys::MODE_16S => Mode::S16,
            Keys::MODE_32S => Mode::S32,
            Keys::MODE_64R => Mode::R64,
            Keys::MODE_32R => Mode::R32,
            _ => Mode::V64,
        }
    }

    /// Whether A and B hold a 31-bit pair, as in S and R modes, rather than L.
    #[inline(always)]
    pub(super) fn has_short_pairs(&self) -> bool {
        !self.steady_keys().contains(Keys::MODE_32I)
    }

    #[inline(always)]
    pub(super) fn is_double_precision(&self) -> bool {
        self.has_short_pairs() && self.steady_keys().contains(Keys::DOUBLE_PRECISION)
    }

    #[inline(always)]
    pub(super) fn has_modal(&self, modal: Modals) -> bool {
        Modals::from(self.set[MODALS]).contains(modal)
    }

    /// Only the dispatcher changes the register set.
    pub fn set_modals(&mut self, modals: u16) {
        let changed = Modals::from(self.set[MODALS] ^ modals);
        if changed.contains(Modals::SEGMENTATION) {
            self.cache.forget_all();
        }
        if changed.contains(Modals::PROCESS_EXCHANGE) {
            self.timed_until = self.bus.clock.now();
        }
        self.set[MODALS] ^= (changed - Modals::SECOND_SET).bits();
        self.update_io_map();
        self.bus.clock.expire_deadline();
    }

    pub(super) fn change_modals(&mut self, modals: Modals, on: bool) {
        self.set_modals(self.set[MODALS] & !modals.bits() | modals.when(on).bits());
    }

    pub(super) fn update_io_map(&mut self) {
        self.bus.io_map = self.has_modal(Modals::MAPPED_IO).then(|| self.set.long(dtar(0)));
    }

    /// Sets C to `overflowed`, and faults if that is so and the keys ask for it.
    #[inline(always)]
    pub(super) fn integer_exception(&mut self, overflowed: bool, code: u16) -> Outcome {
        self.flags.c = overflowed;
        if self.steady_keys().contains(Keys::INTEGER_FAULTS) {
            std::hint::cold_path();
            if overflowed {
                return Err(Fault::new(FaultKind::Arithmetic, code, Pointer::default()));
            }
        }
        Ok(())
    }
}
