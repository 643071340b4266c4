//! A lesson, and the checking of its exercise.

use crate::clock::Date;
use crate::explain::story::legible;
use crate::job::{CommandFile, JobHost, Outcome, Routing, Streams, Typed, Unwatched};
use crate::run::{Options, Run};
use crate::text::TextForm;
use anyhow::{Context, Result};
use pulldown_cmark::{CodeBlockKind, Event, Parser, Tag};
use shellmound_core::SECOND;
use shellmound_guest::WORLDS;
use std::cell::RefCell;
use std::time::Duration;

/// Emulated seconds for each trial.
const LIMIT: u64 = 30;
const MOST_SHOWN: usize = 600;

pub struct Lesson {
    pub text: &'static str,
    pub answer: &'static str,
    /// The shell of the exercise.
    pub shell: &'static str,
    pub most_processes: u64,
}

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

    /// Runs `file` in each of the exercise's trials, on a machine whose date is `today`.
    pub fn check(&self, file: &[u8], today: u32) -> Result<Verdict> {
        let (_, trials) =
            self.blocks().into_iter().find(|block| block.0 == "check").context("it has no exercise")?;
        for (arguments, wanted) in trials.split("$ sh answer").filter_map(|trial| trial.split_once('\n')) {
            if let Some(fault) = self.fault(file, arguments, wanted, today)? {
                return Ok(Verdict::Wrong(format!("With the arguments{arguments}, {fault}")));
            }
        }
        Ok(Verdict::Right)
    }

    fn fault(&self, file: &[u8], arguments: &str, wanted: &str, today: u32) -> Result<Option<String>> {
        let transcript = Transcript::default();
        let outcome = self.trial(file, arguments, today, &transcript).context("the file could not be run")?;
        let [printed, errors] =
            transcript.0.into_inner().map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        let shown = |text: &str| legible(text.chars().take(MOST_SHOWN).collect::<String>().as_bytes());
        let (processes, most) = (outcome.cost.processes, self.most_processes);
        Ok(if outcome.status.is_none() {
            Some(format!("it was still running after {LIMIT} emulated seconds."))
        } else if printed != wanted {
            let printed = if printed.is_empty() { "(nothing)\n" } else { &printed };
            Some(format!("it should print\n{wanted}but it printed\n{}{}", shown(printed), shown(&errors)))
        } else {
            (processes > most).then(|| format!("it took {processes} processes, and may take {most}."))
        })
    }

    fn trial(
        &self,
        file: &[u8],
        arguments: &str,
        today: u32,
        mut transcript: &Transcript,
    ) -> Result<Outcome> {
        let note =
            &move |text: &str| transcript.0.borrow_mut()[1].extend(format!("shellmound: {text}\n").bytes());
        let arguments = arguments.split_whitespace().map(Into::into).collect();
        let file = CommandFile::from_bytes("answer", file, arguments, TextForm::Plain, note)?
            .named("answer", b"answer", 0o644, today);
        let options =
            Options { machine: None, shell: Some(self.shell), exact: false, date: Date::Today(today) };
        let run = Run::on_our_system(file, options, None)?;
        let workspace = run.workspace(None, false)?;
        let (mut started, streams) =
            (run.start(&workspace, note)?, &mut Streams::new(&mut transcript, Routing::Apart));
        let outcome = started.run(streams, &mut Unwatched, Some(LIMIT * SECOND))?;
        streams.end_error_line()?;
        started.advice(streams, &[]).iter().for_each(|advice| note(advice));
        Ok(outcome)
    }
}

/// A trial's standard output and standard error. It has no input, and its printer has no paper.
#[derive(Default)]
struct Transcript(RefCell<[Vec<u8>; 2]>);

impl JobHost for &Transcript {
    fn write(&mut self, is_error: bool, bytes: &[u8]) -> Result<()> {
        self.0.borrow_mut()[usize::from(is_error)].extend(bytes);
        Ok(())
    }

    fn read(&mut self, _: Duration) -> Typed {
        Typed::End
    }

    fn print(&mut self, _: &[u8]) -> Result<()> {
        Ok(())
    }
}
