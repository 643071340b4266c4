//! The real-time clocks and the control panel, which share a device address.

use serde::{Deserialize, Serialize};
use shellmound_core::stored::{LATEST, below};
use shellmound_core::{Nanos, SECOND, registers};

use super::{Device, Event};
use crate::bus::Bus;

pub const ADDRESS: u16 = 0o20;

const FINE_COUNT: Nanos = 3_200;
const COARSE_COUNT: Nanos = 102_400;

const MAINS_PERIOD: Nanos = SECOND / 60;

registers! {
    struct Control {
        const COARSE = 0o20;
    }
}

#[derive(Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Panel {
    #[serde(rename = "switches")]
    pub switches: u16,
    #[serde(rename = "control")]
    control: Control,
    /// The programmable interval, as a negative count.
    #[serde(rename = "interval")]
    interval: u16,
    /// When the interval under way ends, and the next tick of the mains.
    #[serde(rename = "interval_end", deserialize_with = "below::<LATEST, _, _>")]
    interval_end: Nanos,
    #[serde(rename = "mains_tick", deserialize_with = "below::<LATEST, _, _>")]
    mains_tick: Nanos,
    /// The word of memory that counts ticks of the mains.
    #[serde(rename = "counter")]
    counter: u16,
    #[serde(rename = "vector")]
    vector: u16,
    #[serde(rename = "interrupts_enabled")]
    interrupts_enabled: bool,
    #[serde(rename = "interval_ended")]
    interval_ended: bool,
    #[serde(rename = "counter_overflowed")]
    counter_overflowed: bool,
}

impl Panel {
    pub fn new(switches: u16) -> Self {
        Self { switches, counter: 0o61, vector: 0o63, ..Self::default() }
    }

    pub fn is_sound(&self, bus: &Bus) -> bool {
        [(Event::Interval, self.interval_end), (Event::LineFrequency, self.mains_tick)]
            .iter()
            .all(|(event, due)| !bus.clock.is_scheduled(event) || bus.clock.is_recent(*due))
    }

    fn count_time(&self) -> Nanos {
        if self.control.contains(Control::COARSE) { COARSE_COUNT } else { FINE_COUNT }
    }

    fn start_interval(&mut self, start: Nanos, bus: &mut Bus) {
        self.interval_end = start + (0x10000 - u64::from(self.interval)) * self.count_time();
        bus.clock.schedule(Event::Interval, self.interval_end);
    }

    /// The next interval counts from the exact end of this one, so the clock does not drift.
    pub fn interval_ended(&mut self, bus: &mut Bus) {
        self.interval_ended = true;
        self.start_interval(self.interval_end, bus);
    }

    fn await_mains(&mut self, start: Nanos, bus: &mut Bus) {
        self.mains_tick = start + MAINS_PERIOD;
        bus.clock.schedule(Event::LineFrequency, self.mains_tick);
    }

    pub fn line_frequency_tick(&mut self, bus: &mut Bus) {
        let counter = u32::from(self.counter);
        if let Some(count) = bus.io_read(counter) {
            bus.io_write(counter, count.wrapping_add(1));
            self.counter_overflowed |= count == u16::MAX;
        }
        self.await_mains(self.mains_tick, bus);
    }
}

impl Device for Panel {
    fn command(&mut self, function: u16, bus: &mut Bus) {
        match function {
            0o0 => {
                self.counter_overflowed = false;
                if !bus.clock.is_scheduled(&Event::LineFrequency) {
                    self.await_mains(bus.clock.now(), bus);
                }
            }
            0o1 => self.interval_ended = false,
            0o2 => {
                self.counter_overflowed = false;
                bus.clock.cancel(&Event::LineFrequency);
            }
            0o15 | 0o16 => self.interrupts_enabled = function == 0o15,
            0o17 => {
                *self = Self::new(self.switches);
                bus.clock.cancel(&Event::Interval);
                bus.clock.cancel(&Event::LineFrequency);
            }
            _ => {}
        }
    }

    fn sense(&self, function: u16, _: &Bus) -> bool {
        match function {
            0o0 => self.request().is_some(),
            0o2 => self.request().is_none(),
            _ => false,
        }
    }

    fn input(&mut self, function: u16, a: u16, bus: &mut Bus) -> Option<u16> {
        match function {
            0o2 => {
                let counts_left =
                    self.interval_end.saturating_sub(bus.clock.now()).div_ceil(self.count_time());
                Some((counts_left as u16).wrapping_neg())
            }
            0o11 => Some(a | ADDRESS),
            0o12 => Some(self.counter),
            0o13 => Some(self.vector),
            0o16 => Some(self.switches),
            0o17 => Some(0),
            _ => None,
        }
    }

    fn output(&mut self, function: u16, a: u16, bus: &mut Bus) -> bool {
        match function {
            0o2 => {
                self.interval = a;
                self.start_interval(bus.clock.now(), bus);
            }
            0o7 => self.control = a.into(),
            0o12 => self.counter = a,
            0o13 => self.vector = a,
            _ => return false,
        }
        true
    }

    fn request(&self) -> Option<u16> {
        (self.interrupts_enabled && (self.interval_ended || self.counter_overflowed)).then_some(self.vector)
    }
}
