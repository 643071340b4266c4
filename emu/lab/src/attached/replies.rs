//! Watches the console's output for what a command file expects, and for signs that it is safe to leave.

use super::plan::{Rule, Step};
use shellmound_core::{Nanos, SerialLine};
use std::collections::VecDeque;

/// How much of the latest output is remembered.
const REMEMBERED: usize = 4096;

#[derive(Default)]
pub struct Replies {
    pub rules: Vec<Rule>,
    recent: Vec<u8>,
    /// How much of `recent` has come since a rule last matched.
    unmatched: usize,
    /// Text to type, in order, with the earliest time for each.
    waiting: VecDeque<(Nanos, Vec<u8>)>,
}

impl Replies {
    /// Notes a byte of output, and gives the steps of the rule that it completes.
    pub fn see(&mut self, byte: u8) -> Option<Vec<Step>> {
        if self.recent.len() == 2 * REMEMBERED {
            self.recent.drain(..REMEMBERED);
        }
        self.recent.push(byte);
        self.unmatched += 1;
        let matches = |rule: &Rule| rule.text.len() <= self.unmatched && self.recent.ends_with(&rule.text);
        let index = self.rules.iter().position(matches)?;
        self.unmatched = 0;
        Some(if self.rules[index].repeats {
            self.rules[index].steps.clone()
        } else {
            self.rules.remove(index).steps
        })
    }

    pub fn type_at(&mut self, time: Nanos, text: Vec<u8>) {
        self.waiting.push_back((time, text));
    }

    pub fn type_what_is_due(&mut self, now: Nanos, console: &mut SerialLine) {
        while let Some((_, text)) = self.waiting.pop_front_if(|(time, _)| *time <= now) {
            console.send(&text);
        }
    }

    /// Whether the last command to be echoed was `sync`, and a prompt has followed it.
    pub fn has_just_synced(&self) -> bool {
        let text = String::from_utf8_lossy(&self.recent);
        let Some((lines, prompt)) = text.rsplit_once('\n') else { return false };
        let prompt = prompt.trim();
        let mut commands = lines.lines().rev().map(str::trim).filter(|line| *line != prompt);
        !prompt.is_empty()
            && commands.next().is_some_and(|line| line.rsplit([' ', ';']).next() == Some("sync"))
    }
}
