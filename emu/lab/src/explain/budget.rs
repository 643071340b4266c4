//! Bounds the memory that a story takes, together with the page or trace that is made of it.

use super::story::{OpenFile, Process, Scene, Story};
use indexmap::IndexSet;
use std::hash::Hash;

const MOST_EVENTS: usize = 100_000;
/// For all that varies in size. It is held twice, in the story and in an output, beside 45 MB for the events.
const MOST_BYTES: usize = 36 << 20;
/// What a row, a scene or a life takes apart from its text.
pub const RECORD_BYTES: usize = 100;

#[derive(Default)]
pub struct Budget {
    used: usize,
}

impl Budget {
    pub fn is_full(&self, story: &Story) -> bool {
        story.events.len() >= MOST_EVENTS || self.used >= MOST_BYTES
    }

    pub fn take(&mut self, bytes: usize) {
        self.used += bytes;
    }

    pub fn give_back(&mut self, bytes: usize) {
        self.used -= bytes;
    }

    /// Adds whatever of a scene is new to the story, and returns the scene's number.
    pub fn keep_scene(&mut self, story: &mut Story, processes: Vec<Process>, files: Vec<OpenFile>) -> usize {
        let process = |row: Process| self.keep(&mut story.processes, weight(&row.command), row);
        let processes: Box<[u32]> = processes.into_iter().map(process).collect();
        let file = |row: OpenFile| self.keep(&mut story.files, weight(&row.name) + weight(&row.holders), row);
        let files: Box<[u32]> = files.into_iter().map(file).collect();
        let numbers = "99999,".len() * (processes.len() + files.len());
        self.keep(&mut story.scenes, numbers, Scene { processes, files }) as usize
    }

    fn keep<T: Hash + Eq>(&mut self, known: &mut IndexSet<T>, bytes: usize, record: T) -> u32 {
        let (number, is_new) = known.insert_full(record);
        self.take(if is_new { RECORD_BYTES + bytes } else { 0 });
        number as u32
    }
}

/// The length of a text with the escapes that the page gives it.
pub fn weight(text: &str) -> usize {
    let length = |byte| match byte {
        b'<' => 6,
        b'"' | b'\\' | b'\n' => 2,
        _ => 1,
    };
    text.bytes().map(length).sum()
}
