//! The lessons in docs/lessons, which are built into the program.

use anyhow::{Context, Result};
use shellmound_lab::lessons::Lesson;

macro_rules! lesson {
    ($name:literal, $shell:literal, $most_processes:expr) => {
        Lesson {
            text: include_str!(concat!("../../docs/lessons/", $name, ".md")),
            answer: include_str!(concat!("../../docs/lessons/answers/", $name)),
            shell: $shell,
            most_processes: $most_processes,
        }
    };
}

pub const LESSONS: [Lesson; 8] = [
    lesson!("1-booting", "mashey", u64::MAX),
    lesson!("2-fork-exec-pipes", "thompson", u64::MAX),
    lesson!("3-goto-as-seek", "mashey", u64::MAX),
    lesson!("4-built-in-control", "pwb", 2),
    lesson!("5-mashey-to-bourne", "bourne", u64::MAX),
    lesson!("6-nets", "swt", u64::MAX),
    lesson!("7-typed-commands", "multics", u64::MAX),
    lesson!("8-seven-shells", "intent", 1),
];

/// They count from 1.
pub fn lesson(number: usize) -> Result<&'static Lesson> {
    let found = number.checked_sub(1).and_then(|index| LESSONS.get(index));
    found.with_context(|| format!("there is no lesson {number}; they run from 1 to {}", LESSONS.len()))
}
