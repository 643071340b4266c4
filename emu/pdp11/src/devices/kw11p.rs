//! The KW11-P programmable clock: a counter that interrupts on reaching zero.
//!
//! Its registers follow Open SIMH's account of DEC-11-HPWB-D. The counter is worked out from the time when it is read.

use serde::{Deserialize, Serialize};
use shellmound_core::stored::{LATEST, below};
use shellmound_core::{Nanos, SECOND, registers};

use super::kw11::Mains;
use super::{Device, Event};
use crate::bus::{Bus, Interrupt, Write};

pub const FIRST: u16 = 0o172540;
pub const LAST: u16 = 0o172544;
const INTERRUPT: Interrupt = Interrupt { level: 6, vector: 0o104 };

const CONTROL: u16 = 0;
const COUNT_SET_BUFFER: u16 = 2;

registers! {
    struct Csr {
        /// It reached zero again before `DONE` had been seen.
        const ERROR = 0o100000;
        const DONE = 0o200;
        const INTERRUPT_ENABLE = 0o100;
        /// Steps the counter once, for maintenance.
        const FIX = 0o40;
        const UP = 0o20;
        const REPEAT = 0o10;
        const RATE = 0o6;
        const RUN = 0o1;
        const WRITABLE = 0o137;
    }
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Kw11p {
    #[serde(rename = "control")]
    control: Csr,
    #[serde(rename = "buffer")]
    buffer: u16,
    /// As it was at `counted_at`.
    #[serde(rename = "counter")]
    counter: u16,
    #[serde(rename = "counted_at", deserialize_with = "below::<LATEST, _, _>")]
    counted_at: Nanos,
    #[serde(rename = "mains")]
    mains: Mains,
}

impl Kw11p {
    pub fn new(mains: Mains) -> Self {
        Self { control: Csr::empty(), buffer: 0, counter: 0, counted_at: 0, mains }
    }

    pub fn set_mains(&mut self, mains: Mains, bus: &mut Bus) {
        self.catch_up(bus);
        self.mains = mains;
        self.schedule(bus);
    }

    /// Pulses a second. The fourth rate counts an outside signal, and nothing is connected there.
    fn rate(&self) -> Option<u128> {
        let rate =
            [100_000, 10_000, self.mains.hertz()].get(usize::from(self.control.get(Csr::RATE))).copied();
        rate.filter(|_| self.control.contains(Csr::RUN)).map(u128::from)
    }

    fn pulses_until(time: Nanos, rate: u128) -> u128 {
        u128::from(time) * rate / u128::from(SECOND)
    }

    fn pulses_to_zero(&self) -> u128 {
        let left = if self.control.contains(Csr::UP) { self.counter.wrapping_neg() } else { self.counter };
        u128::from(left.wrapping_sub(1)) + 1
    }

    fn count(&mut self, pulses: u128, bus: &mut Bus) {
        if pulses < self.pulses_to_zero() {
            let step =
                if self.control.contains(Csr::UP) { pulses as u16 } else { (pulses as u16).wrapping_neg() };
            self.counter = self.counter.wrapping_add(step);
            return;
        }
        self.control |= Csr::ERROR.when(self.control.contains(Csr::DONE)) | Csr::DONE;
        bus.request(INTERRUPT, self.control.contains(Csr::INTERRUPT_ENABLE));
        if !self.control.contains(Csr::REPEAT) {
            (self.control, self.buffer) = (self.control - Csr::RUN, 0);
        }
        self.counter = self.buffer;
    }

    /// An instruction may outlast the pulse that reaches zero by a few more, and those are counted too.
    fn catch_up(&mut self, bus: &mut Bus) {
        let (then, now) = (std::mem::replace(&mut self.counted_at, bus.clock.now()), bus.clock.now());
        let Some(rate) = self.rate() else { return };
        let pulses = Self::pulses_until(now, rate).saturating_sub(Self::pulses_until(then, rate));
        let first = pulses.min(self.pulses_to_zero());
        self.count(first, bus);
        if self.rate().is_some() {
            self.count(pulses - first, bus);
        }
    }

    fn schedule(&self, bus: &mut Bus) {
        bus.clock.cancel(&Event::CounterZero);
        if let Some(rate) = self.rate() {
            let pulse = Self::pulses_until(self.counted_at, rate) + self.pulses_to_zero();
            bus.clock.schedule(Event::CounterZero, (pulse * u128::from(SECOND)).div_ceil(rate) as Nanos);
        }
    }

    pub fn reach_zero(&mut self, bus: &mut Bus) {
        self.catch_up(bus);
        self.schedule(bus);
    }

    fn clear_flags(&mut self, bus: &mut Bus) {
        self.control -= Csr::ERROR | Csr::DONE;
        bus.request(INTERRUPT, false);
    }
}

impl Device for Kw11p {
    fn read(&mut self, offset: u16, bus: &mut Bus) -> u16 {
        self.reach_zero(bus);
        match offset {
            CONTROL => {
                let control = self.control;
                self.clear_flags(bus);
                control.bits()
            }
            COUNT_SET_BUFFER => 0,
            _ => self.counter,
        }
    }

    fn write(&mut self, offset: u16, write: Write, bus: &mut Bus) {
        self.catch_up(bus);
        if offset == CONTROL {
            self.control = write.onto_bits(self.control, Csr::WRITABLE);
            self.clear_flags(bus);
            if write.sets(Csr::FIX) && !self.control.contains(Csr::RUN) {
                self.count(1, bus);
            }
        } else if offset == COUNT_SET_BUFFER {
            self.buffer = write.onto(self.buffer);
            self.counter = self.buffer;
            self.clear_flags(bus);
        }
        self.schedule(bus);
    }

    fn reset(&mut self, bus: &mut Bus) {
        *self = Self::new(self.mains);
        self.clear_flags(bus);
        self.schedule(bus);
    }
}
