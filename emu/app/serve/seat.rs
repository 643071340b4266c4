//! A terminal: one of a machine's serial lines, and the page that shows it.

use shellmound_core::Machine;
use std::collections::VecDeque;

const MOST_TYPED_AHEAD: usize = 64 << 10;
/// What a page is shown again after a reload.
const REMEMBERED_BYTES: usize = 32 << 10;

pub type Screen = tokio::sync::mpsc::Sender<Vec<u8>>;

pub struct Seat {
    pub line: usize,
    screen: Option<Screen>,
    shown: VecDeque<u8>,
}

impl Seat {
    pub fn new(line: usize) -> Self {
        Self { line, screen: None, shown: VecDeque::new() }
    }

    /// It takes the place of any earlier screen.
    pub fn attach(&mut self, screen: Screen) {
        screen.try_send(self.shown.iter().copied().collect()).ok();
        self.screen = Some(screen);
    }

    pub fn is_watched(&self) -> bool {
        self.screen.as_ref().is_some_and(|screen| !screen.is_closed())
    }

    pub fn type_keys(&self, machine: &mut dyn Machine, keys: &[u8]) {
        if let Some(line) = machine.line(self.line).filter(|line| line.unread_input() < MOST_TYPED_AHEAD) {
            line.send(keys);
        }
    }

    pub fn say(&mut self, words: &str) {
        let gap = if self.shown.is_empty() { "" } else { "\r\n" };
        self.show(format!("\x1b[m{gap}[{words}]\r\n").as_bytes());
    }

    /// A page that cannot keep up is dropped. It comes back, and is shown the latest.
    pub fn show(&mut self, bytes: &[u8]) {
        if !bytes.is_empty() {
            self.shown.extend(bytes);
            self.shown.drain(..self.shown.len().saturating_sub(REMEMBERED_BYTES));
            self.screen.take_if(|screen| screen.try_send(bytes.to_vec()).is_err());
        }
    }
}
