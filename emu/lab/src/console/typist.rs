//! Types for someone who has pasted or scripted more text than a period system can take at once.
//!
//! Those systems were only ever typed at, and drop what comes while they are busy or their buffers are full.
//! So each key waits until the last has been dealt with. No wait is endless, since a busy program may be
//! busy until it gets that very key.

use super::keys::{CTRL_C, CTRL_P, DEL};
use shellmound_core::{MILLISECOND, Machine, Nanos, SECOND};
use shellmound_pdp11::Pdp11;
use std::collections::{BTreeMap, VecDeque};

/// Within a line: how long a guest that never says that it is idle gets for a key, and the longest wait.
const KEY_TIME: Nanos = 10 * MILLISECOND;
const KEY_PATIENCE: Nanos = 50 * MILLISECOND;
/// The same between lines, where the guest may have begun a command.
const LINE_TIME: Nanos = 2 * SECOND;
const LINE_PATIENCE: Nanos = 30 * SECOND;
/// Longer than the pause that a driver leaves for a carriage to return.
const CARRIAGE_TIME: Nanos = 120 * MILLISECOND;
/// How long a Unix may leave its queue full before more is typed all the same.
const QUEUE_PATIENCE: Nanos = 3600 * SECOND;
/// A Unix throws away all that it holds when that comes to 256 keys.
const UNIX_QUEUE: usize = 200;
/// A key that has waited for longer is waiting for a command, and not for the terminal's driver.
const STALL_TIME: Nanos = 500 * MILLISECOND;
const INTERRUPTS: [u8; 4] = [CTRL_C, CTRL_P, 0x1c, DEL];

/// What is known of the guest.
#[derive(Clone, Copy, Default)]
pub struct Manner {
    pub is_unix: bool,
    /// It has breakpoints, so it must not be run to see whether it only polls.
    pub is_watched: bool,
}

struct Key {
    byte: u8,
    /// The least time that it waits.
    pause: Nanos,
}

#[derive(Default)]
pub struct Typist {
    keys: VecDeque<Key>,
    /// Since when the next key has been waiting.
    since: Nanos,
    /// The next key came behind a whole line.
    starts_line: bool,
    /// How many of the keys are in the way of an interrupt.
    hurried: usize,
    /// No more keys than this can be in a Unix's queue.
    maybe_held: usize,
    queued_at: Nanos,
    output_at: Nanos,
    disk_work_at: Nanos,
}

fn ends_line(byte: u8) -> bool {
    matches!(byte, b'\r' | b'\n')
}

impl Typist {
    pub fn queue(&mut self, now: Nanos, text: &[u8]) {
        self.queue_slowly(now, text, 0, 0);
    }

    /// The first key waits for at least `after`, and each of the others for `delay`.
    pub fn queue_slowly(&mut self, now: Nanos, text: &[u8], after: Nanos, delay: Nanos) {
        if self.keys.is_empty() {
            (self.since, self.starts_line) = (now, false);
        } else if now > self.queued_at && text.first().is_some_and(|key| INTERRUPTS.contains(key)) {
            self.hurried = self.keys.len() + 1;
        }
        self.queued_at = now;
        let pauses = [after].into_iter().chain(std::iter::repeat(delay));
        self.keys.extend(text.iter().zip(pauses).map(|(&byte, pause)| Key { byte, pause }));
    }

    pub fn waiting(&self) -> usize {
        self.keys.len()
    }

    pub fn take_all(&mut self) -> Vec<u8> {
        self.hurried = 0;
        self.keys.drain(..).map(|key| key.byte).collect()
    }

    pub fn note_output(&mut self, now: Nanos) {
        self.output_at = now;
    }

    /// Types the next key if its time has come, and says when to come back.
    fn type_next(&mut self, machine: &mut Pdp11, number: usize, manner: Manner) -> Option<Nanos> {
        let (&Key { byte, pause }, now) = (self.keys.front()?, machine.now());
        if machine.is_disk_busy() {
            self.disk_work_at = now;
        }
        let is_due = machine.line(number)?.unread_input() == 0 && now - self.since >= pause;
        if is_due && self.is_ready(machine, number, manner)? {
            machine.line(number)?.send(&[byte]);
            self.keys.pop_front();
            (self.since, self.starts_line) = (now, ends_line(byte));
            (self.hurried, self.maybe_held) = (self.hurried.saturating_sub(1), self.maybe_held + 1);
        }
        Some(now + ((now - self.since) / 8).clamp(MILLISECOND, 100 * MILLISECOND))
    }

    fn is_ready(&mut self, machine: &mut Pdp11, number: usize, manner: Manner) -> Option<bool> {
        let (now, line) = (machine.now(), machine.line(number)?);
        let (echo_time, is_polled) = (2 * line.character_time(), number == 0 && !line.wants_input());
        let (waited, quiet) = (now - self.since, now - self.output_at.max(self.since));
        let is_free = (is_polled || machine.is_waiting()) && !machine.is_disk_busy();
        if !self.starts_line || self.hurried > 0 {
            let is_settled = quiet >= echo_time && (is_free || waited >= KEY_TIME);
            return Some(is_settled || waited >= KEY_PATIENCE + echo_time);
        }
        let is_settled = quiet >= CARRIAGE_TIME + echo_time
            && (is_free
                || quiet.min(now - self.disk_work_at) >= LINE_TIME
                || !manner.is_watched && !machine.is_disk_busy() && machine.is_polling());
        let may_overflow = manner.is_unix && number == 0 && waited < QUEUE_PATIENCE;
        Some((is_settled || waited >= LINE_PATIENCE) && (!may_overflow || self.next_line_fits(machine)))
    }

    fn next_line_fits(&mut self, machine: &mut Pdp11) -> bool {
        let length = 1 + self.keys.iter().take(UNIX_QUEUE).take_while(|key| !ends_line(key.byte)).count();
        if self.maybe_held + length > UNIX_QUEUE {
            self.maybe_held = held_by_unix(machine);
        }
        self.maybe_held == 0 || self.maybe_held + length <= UNIX_QUEUE
    }
}

/// The length of the console's longest queue. Every PDP-11 Unix since the Fourth Edition keeps a terminal's
/// three queues just before the address of its registers, each as a count and two pointers into one pool.
fn held_by_unix(machine: &mut Pdp11) -> usize {
    const CONSOLE: u16 = 0o177560;
    const QUEUE_WORDS: usize = 16;
    let data: Vec<u16> = (0..0o160000).step_by(2).map_while(|address| machine.examine(address)).collect();
    let is_queue = |&[count, first, last]: &[u16; 3]| match count {
        0 => first == 0 && last == 0,
        _ => count <= 256 && first.min(last) >= 0o1000 && first != last && first.abs_diff(last) < 8192,
    };
    let terminals = data.windows(QUEUE_WORDS + 1).filter(|words| words[QUEUE_WORDS] == CONSOLE);
    let threes = terminals.flat_map(|words| words[..QUEUE_WORDS].windows(9)).map(|words| words.as_chunks().0);
    let queues = threes.filter(|queues| queues.iter().all(is_queue)).flatten();
    queues.map(|[count, ..]| usize::from(*count)).max().unwrap_or(0)
}

/// One for each of a machine's lines, by number.
#[derive(Default)]
pub struct Typists(BTreeMap<usize, Typist>);

impl Typists {
    pub fn on(&mut self, line: usize) -> &mut Typist {
        self.0.entry(line).or_default()
    }

    /// Types what is due, and says how far the machine may then run.
    pub fn type_next(&mut self, machine: &mut Pdp11, manner: Manner) -> Option<Nanos> {
        self.0.iter_mut().filter_map(|(&number, typist)| typist.type_next(machine, number, manner)).min()
    }

    /// Whether text is going in steadily, so that the pauses between its keys are not worth sitting through.
    pub fn are_busy(&self, now: Nanos) -> bool {
        self.0.values().any(|typist| !typist.keys.is_empty() && now - typist.since < STALL_TIME)
    }
}
