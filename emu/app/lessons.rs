//! The lessons in docs/lessons, and the checking of their exercises.

use anyhow::{Context, Result, ensure};
use pulldown_cmark::{CodeBlockKind, Event, Parser, Tag};
use shellmound_guest::WORLDS;
use std::process::{Command, Stdio};

/// Emulated seconds for each trial.
const LIMIT: &str = "30";
const OUT_OF_TIME: i32 = 124;
const MOST_SHOWN: usize = 600;

pub struct Lesson {
    pub text: &'static str,
    pub answer: &'static str,
    /// The shell of the exercise.
    pub shell: &'static str,
    most_processes: u64,
}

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

pub enum Verdict {
    Right,
    /// With what went wrong.
    Wrong(String),
}

impl std::fmt::Display for Verdict {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self {
            Self::Right => write!(f, "Right: every trial passes."),
            Self::Wrong(cause) => write!(f, "Not yet. {}", cause.trim_end()),
        }
    }
}

/// They count from 1.
pub fn lesson(number: usize) -> Result<&'static Lesson> {
    let found = number.checked_sub(1).and_then(|index| LESSONS.get(index));
    found.with_context(|| format!("there is no lesson {number}; they run from 1 to {}", LESSONS.len()))
}

impl Lesson {
    pub fn title(&self) -> &str {
        self.text.lines().next().unwrap_or_default().trim_start_matches("# ")
    }

    /// Each code block's marking, and its text.
    fn blocks(&self) -> Vec<(String, String)> {
        let events: Vec<_> = Parser::new(self.text).collect();
        let block = |pair: &[Event]| match pair {
            [Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(marking))), Event::Text(text)] => {
                Some((marking.to_string(), text.to_string()))
            }
            _ => None,
        };
        events.windows(2).filter_map(block).collect()
    }

    /// Each one's name and text.
    pub fn examples(&self) -> Vec<(String, String)> {
        let example = |(marking, text): (String, String)| {
            let (_, name) = marking.split_once(' ').filter(|(shell, _)| WORLDS.contains(shell))?;
            Some((name.to_owned(), text))
        };
        self.blocks().into_iter().filter_map(example).collect()
    }

    pub fn check(&self, file: &[u8]) -> Result<Verdict> {
        let (_, trials) =
            self.blocks().into_iter().find(|block| block.0 == "check").context("it has no exercise")?;
        for (arguments, wanted) in trials.split("$ sh answer").filter_map(|trial| trial.split_once('\n')) {
            if let Some(fault) = self.fault(file, arguments, wanted)? {
                return Ok(Verdict::Wrong(format!("With the arguments{arguments}, {fault}")));
            }
        }
        Ok(Verdict::Right)
    }

    /// The trial is a `run` in a process and a folder of its own, so its streams and its printer are its own.
    fn fault(&self, file: &[u8], arguments: &str, wanted: &str) -> Result<Option<String>> {
        let folder = tempfile::tempdir()?;
        crate::host::write(&folder.path().join("answer"), file)?;
        let ran = Command::new(std::env::current_exe()?)
            .args(["run", "--shell", self.shell, "--limit", LIMIT, "--stats=json", "answer"])
            .args(arguments.split_whitespace())
            .current_dir(folder.path())
            .stdin(Stdio::null())
            .output()?;
        let (printed, errors) = (String::from_utf8_lossy(&ran.stdout), String::from_utf8_lossy(&ran.stderr));
        let (complaints, cost) = errors.trim_end().rsplit_once('\n').unwrap_or(("", &errors));
        let processes =
            serde_json::from_str::<serde_json::Value>(cost).ok().and_then(|cost| cost["processes"].as_u64());
        ensure!(processes.is_some(), "the file could not be run: {}", errors.trim_end());
        let shown = |text: &str| {
            crate::explain::story::legible(text.chars().take(MOST_SHOWN).collect::<String>().as_bytes())
        };
        Ok(if ran.status.code() == Some(OUT_OF_TIME) {
            Some(format!("it was still running after {LIMIT} emulated seconds."))
        } else if printed != wanted {
            let printed = if printed.is_empty() { "(nothing)\n" } else { &printed };
            Some(format!("it should print\n{wanted}but it printed\n{}{}", shown(printed), shown(complaints)))
        } else {
            let too_many = processes.filter(|&count| count > self.most_processes);
            too_many.map(|count| format!("it took {count} processes, and may take {}.", self.most_processes))
        })
    }
}
