//! The cable between a machine's serial port and the host.

use std::collections::VecDeque;
use std::num::NonZeroU32;

use crate::stored::below;
use serde::{Deserialize, Serialize};

use crate::{MICROSECOND, Nanos, SECOND};

const FAST_CHARACTER_TIME: Nanos = 30 * MICROSECOND;
/// A start bit, eight data bits and a stop bit.
const BITS_PER_CHARACTER: u64 = 10;

/// What can arrive on a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Input {
    #[serde(rename = "Byte")]
    Byte(u8),
    #[serde(rename = "Break")]
    Break,
}

/// An eight-bit line that loses nothing: input stays queued until the guest has read it.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct SerialLine {
    #[serde(rename = "input")]
    input: VecDeque<Input>,
    #[serde(rename = "output")]
    output: Vec<u8>,
    #[serde(rename = "character_time", deserialize_with = "below::<{ 60 * SECOND }, _, _>")]
    character_time: Nanos,
    #[serde(skip)]
    watched: bool,
    #[serde(rename = "listening")]
    listening: bool,
}

impl Default for SerialLine {
    fn default() -> Self {
        Self {
            input: VecDeque::new(),
            output: Vec::new(),
            character_time: FAST_CHARACTER_TIME,
            watched: false,
            listening: false,
        }
    }
}

/// The host's end.
impl SerialLine {
    /// Queues bytes for the guest. Each arrives one character time after the guest has read the last.
    pub fn send(&mut self, bytes: &[u8]) {
        self.input.extend(bytes.iter().copied().map(Input::Byte));
    }

    /// Queues a BREAK behind the bytes already sent.
    pub fn send_break(&mut self) {
        self.input.push_back(Input::Break);
    }

    /// How many bytes and BREAKs the guest has yet to read.
    pub fn unread_input(&self) -> usize {
        self.input.len()
    }

    /// Those bytes and BREAKs, oldest first.
    pub fn unread(&self) -> impl Iterator<Item = Input> {
        self.input.iter().copied()
    }

    /// Whether the guest has receive interrupts enabled and has read everything sent.
    pub fn wants_input(&self) -> bool {
        self.listening && self.input.is_empty()
    }

    /// Takes what the guest has written since the last call.
    pub fn take_output(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.output)
    }

    /// Makes each byte that the guest writes end the run with [`Stop::Output`](crate::Stop::Output).
    pub fn watch(&mut self, watched: bool) {
        self.watched = watched;
    }

    /// Makes a character take ten bit times at `baud`, or eleven at 110, as a Teletype has two stop bits.
    pub fn set_baud(&mut self, baud: NonZeroU32) {
        let bits = BITS_PER_CHARACTER + u64::from(baud.get() == 110);
        self.character_time = bits * SECOND / u64::from(baud.get());
    }

    /// Sets the time of one character in either direction. It starts at 30 µs.
    pub fn set_character_time(&mut self, time: Nanos) {
        self.character_time = time;
    }
}

/// The end that a machine's serial port holds.
impl SerialLine {
    pub fn character_time(&self) -> Nanos {
        self.character_time
    }

    pub fn is_watched(&self) -> bool {
        self.watched
    }

    /// The oldest input that the guest has not read.
    pub fn next_input(&self) -> Option<Input> {
        self.input.front().copied()
    }

    /// Notes that the guest has read [`next_input`](Self::next_input).
    pub fn consume_input(&mut self) {
        self.input.pop_front();
    }

    /// Hands the host a byte that the guest wrote.
    pub fn transmit(&mut self, byte: u8) {
        self.output.push(byte);
    }

    /// Notes whether the guest has receive interrupts enabled.
    pub fn set_listening(&mut self, listening: bool) {
        self.listening = listening;
    }
}
