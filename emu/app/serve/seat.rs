//! A terminal: one of a machine's serial lines, and the page that shows it.

use shellmound_core::Machine;
use std::collections::VecDeque;
use tokio::sync::OwnedSemaphorePermit;

/// What a page is shown again after a reload.
const REMEMBERED_BYTES: usize = 32 << 10;

pub type Screen = tokio::sync::mpsc::Sender<Vec<u8>>;
/// A share of what a seat may have typed ahead, a permit for each byte.
pub type Allowance = OwnedSemaphorePermit;

pub struct Seat {
    pub line: usize,
    screen: Option<Screen>,
    shown: VecDeque<u8>,
    /// How much of the end of that the screen has had no room for.
    unsent: usize,
    /// For the keys that the guest has yet to read.
    typed_ahead: Option<Allowance>,
}

impl Seat {
    pub fn new(line: usize) -> Self {
        Self { line, screen: None, shown: VecDeque::new(), unsent: 0, typed_ahead: None }
    }

    /// It takes the place of any earlier screen.
    pub fn attach(&mut self, screen: Screen) {
        screen.try_send(self.shown.iter().copied().collect()).ok();
        (self.screen, self.unsent) = (Some(screen), 0);
    }

    pub fn is_watched(&self) -> bool {
        self.screen.as_ref().is_some_and(|screen| !screen.is_closed())
    }

    pub fn press(&self, machine: &mut dyn Machine, keys: &[u8]) {
        machine.line(self.line).into_iter().for_each(|line| line.send(keys));
    }

    pub fn type_keys(&mut self, machine: &mut dyn Machine, keys: &[u8], allowance: Allowance) {
        self.press(machine, keys);
        match &mut self.typed_ahead {
            Some(held) => held.merge(allowance),
            None => self.typed_ahead = Some(allowance),
        }
    }

    /// Shows what the guest has written, and lets the page type as much as it has read. Says whether it wrote.
    pub fn exchange(&mut self, machine: &mut dyn Machine) -> bool {
        let Some(line) = machine.line(self.line) else { return false };
        if let Some(held) = &mut self.typed_ahead {
            drop(held.split(held.num_permits().saturating_sub(line.unread_input())));
        }
        let output = line.take_output();
        self.show(&output);
        !output.is_empty()
    }

    /// The rest of a paste was meant for a program that is ending, and the next shell must not run it.
    pub fn discard_keys(&mut self, machine: &mut dyn Machine) {
        if let Some(line) = machine.line(self.line) {
            (0..line.unread_input()).for_each(|_| line.consume_input());
        }
        // If the page is waiting to send more, only closing its socket is rid of that.
        if self.typed_ahead.as_ref().is_some_and(|held| held.semaphore().available_permits() == 0) {
            self.screen = None;
        }
        self.typed_ahead = None;
    }

    pub fn say(&mut self, words: &str) {
        let gap = if self.shown.is_empty() { "" } else { "\r\n" };
        self.show(format!("\x1b[m{gap}[{words}]\r\n").as_bytes());
    }

    /// A page that cannot keep up misses the oldest output, but keeps its line, which may be carrying a paste.
    fn show(&mut self, bytes: &[u8]) {
        self.shown.extend(bytes);
        self.unsent += bytes.len();
        if self.unsent > 0
            && let Some(Ok(room)) = self.screen.as_ref().map(Screen::try_reserve)
        {
            let start = self.shown.len() - std::mem::take(&mut self.unsent);
            room.send(self.shown.range(start..).copied().collect());
        }
        self.shown.drain(..self.shown.len().saturating_sub(REMEMBERED_BYTES));
        self.unsent = self.unsent.min(self.shown.len());
    }
}
