//! The guest's date. All times here are seconds since 1970.

use crate::systems::{Identity, Release};

/// Before the Seventh Edition no program can work with a date from here on, and the Subsystem keeps two digits of a year.
const START_OF_1999: u32 = 915_148_800;
const FOUR_YEARS: u32 = 1461 * 86_400;

#[derive(Clone, Copy)]
pub enum Date {
    /// The user chose it.
    Given(u32),
    /// It is the host's.
    Today(u32),
}

#[derive(Clone, Copy)]
pub struct Clock {
    /// At boot.
    pub date: u32,
    /// How far that has been put back from the host's date.
    pub lag: u32,
}

impl Clock {
    /// The programs of an older `system` get today's month and day in a year that they can count to.
    pub fn new(date: Date, system: Option<Identity>) -> Self {
        match date {
            Date::Today(date) if system.is_some_and(|system| system != Identity::Unix(Release::Seventh)) => {
                let lag = date.saturating_sub(START_OF_1999 - 1).next_multiple_of(FOUR_YEARS);
                Self { date: date - lag, lag }
            }
            Date::Today(date) | Date::Given(date) => Self::at(date),
        }
    }

    pub fn at(date: u32) -> Self {
        Self { date, lag: 0 }
    }

    /// A host file's time. One that the guest could not count to is put back as far as its clock was.
    pub fn for_guest(self, time: u32) -> u32 {
        if time >= START_OF_1999 { time.saturating_sub(self.lag) } else { time }
    }

    /// A guest file's time. One from this run is put forward again.
    pub fn for_host(self, time: u32) -> u32 {
        if time >= self.date { time.saturating_add(self.lag) } else { time }
    }
}
