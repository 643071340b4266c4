//! What a job on an original system has cost, without the launcher's work of carrying its streams.
//!
//! Each byte that is carried takes two system calls, which for `cat` is many times the job's own work.

use crate::job::Cost;
use shellmound_core::Nanos;

#[derive(Default)]
pub struct Meter {
    /// The machine's counts when the last trial byte came.
    last_trial: Option<Cost>,
    of_a_byte: Option<Cost>,
    start: Cost,
    carried: u64,
}

fn less(whole: Cost, part: Cost, times: u64) -> Cost {
    Cost {
        instructions: whole.instructions.saturating_sub(part.instructions * times),
        time: whole.time.saturating_sub(part.time * times),
        processes: whole.processes.saturating_sub(part.processes * times),
    }
}

impl Meter {
    /// The launcher has sent one of several bytes in a row. The quickest had no interrupt in it.
    pub fn see_trial(&mut self, counts: Cost) {
        let gap = self.last_trial.replace(counts).map(|last| less(counts, last, 1));
        self.of_a_byte = self.of_a_byte.into_iter().chain(gap).min_by_key(|cost| cost.time);
    }

    /// The shell is about to run. It has been made already, and is one of the job's processes.
    pub fn start(&mut self, counts: Cost) {
        (self.start, self.carried) = (Cost { processes: counts.processes.saturating_sub(1), ..counts }, 0);
    }

    pub fn carry(&mut self, bytes: usize) {
        self.carried += bytes as u64;
    }

    /// When, by the machine's clock, the job will have had this much time, if no more is carried.
    pub fn deadline(&self, allowed: Nanos) -> Nanos {
        (self.start.time + self.of_a_byte.unwrap_or_default().time * self.carried).saturating_add(allowed)
    }

    pub fn reading(&self, counts: Cost) -> Cost {
        less(less(counts, self.start, 1), self.of_a_byte.unwrap_or_default(), self.carried)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_quickest_trial_is_what_each_carried_byte_is_allowed() {
        let at = |time, processes| Cost { instructions: time / 2, time, processes };
        let mut meter = Meter::default();
        [100, 130, 140].into_iter().for_each(|time| meter.see_trial(at(time, 2)));
        meter.start(at(200, 5));
        meter.carry(3);
        let cost = meter.reading(at(1200, 7));
        assert_eq!((cost.time, cost.instructions, cost.processes), (970, 485, 3));
        assert_eq!(meter.deadline(970), 1200);
    }
}
