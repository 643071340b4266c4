//! Which command comes next: files within files, labels, and the commands that other commands carry.

use super::words::split_unquoted;
use crate::attached::host::BootHost;
use crate::text::instructions;
use anyhow::{Context, Result, ensure};
use std::collections::{BTreeMap, VecDeque};
use std::path::{Path, PathBuf};
use std::rc::Rc;

/// As in SIMH 4.
const DEEPEST: usize = 20;

/// One command, with its file and line for messages.
#[derive(Clone)]
pub struct Command {
    pub text: String,
    pub place: String,
}

impl Command {
    /// The commands in `text`, with semicolons between them, which this one carries.
    pub fn actions(&self, mut text: &str) -> Vec<Self> {
        let mut actions = Vec::new();
        while !text.trim().is_empty() {
            let action;
            (action, text) = split_unquoted(text, ';');
            // The semicolons after a condition belong to it.
            let is_conditional =
                action.trim_start().get(..3).is_some_and(|verb| verb.eq_ignore_ascii_case("if "));
            let action = if is_conditional {
                format!("{action};{}", std::mem::take(&mut text))
            } else {
                action.into()
            };
            actions.extend(
                (!action.trim().is_empty())
                    .then(|| Self { text: action.trim().into(), place: self.place.clone() }),
            );
        }
        actions
    }
}

/// What a file has asked to be done when a command fails.
#[derive(Clone, Default)]
pub struct Traps {
    pub are_enabled: bool,
    pub are_inherited: bool,
    /// By the name of the failure.
    pub actions: BTreeMap<String, Vec<Command>>,
}

/// A file or a subroutine that is being followed.
#[derive(Clone, Default)]
pub struct Frame {
    path: PathBuf,
    lines: Rc<[String]>,
    next: usize,
    /// They come before the next line.
    actions: VecDeque<Command>,
    /// From `%0` on.
    pub arguments: Vec<String>,
    pub traps: Traps,
    /// Each command is shown first.
    pub is_verbose: bool,
    /// How the last `if` came out.
    pub condition: Option<bool>,
}

#[derive(Default)]
pub struct Flow {
    /// For commands that outlive their file.
    prompt: Frame,
    frames: Vec<Frame>,
    /// While a typed command is obeyed: how many frames lie under it, and wait.
    floor: Option<usize>,
    /// Of the first file.
    home: PathBuf,
    /// Where `cd` has gone.
    pub directory: PathBuf,
}

impl Flow {
    pub fn frame(&mut self) -> &mut Frame {
        self.frames.last_mut().unwrap_or(&mut self.prompt)
    }

    pub fn begin(&mut self, path: &Path, arguments: &[String], host: &dyn BootHost) -> Result<()> {
        self.home = path.parent().unwrap_or(path).into();
        self.enter_file(path, arguments, host)
    }

    pub fn enter_file(&mut self, path: &Path, arguments: &[String], host: &dyn BootHost) -> Result<()> {
        let text = instructions(path.display(), &host.read(path)?, &|text| host.note(text));
        ensure!(!text.contains(&0), "{} is not a text file; give a disk image to --attach", path.display());
        let lines = String::from_utf8_lossy(&text).lines().map(|line| line.trim().to_owned()).collect();
        let arguments = [&[path.display().to_string()], arguments].concat();
        self.enter(Frame { path: path.into(), lines, arguments, ..Frame::default() })
    }

    pub fn call(&mut self, label: &str, arguments: &[String]) -> Result<()> {
        let (next, Frame { path, lines, .. }) = (self.find(label)?, self.frame().clone());
        let arguments = [&[label.to_owned()], arguments].concat();
        self.enter(Frame { path, lines, next, arguments, ..Frame::default() })
    }

    fn enter(&mut self, mut frame: Frame) -> Result<()> {
        ensure!(self.frames.len() < DEEPEST, "files and subroutines are nested more than {DEEPEST} deep");
        let caller = self.frame();
        frame.is_verbose = caller.is_verbose;
        if caller.traps.are_inherited {
            frame.traps = caller.traps.clone();
        }
        self.frames.push(frame);
        Ok(())
    }

    /// Says whether that was the last file.
    pub fn leave(&mut self) -> bool {
        self.frames.pop();
        self.frames.is_empty()
    }

    pub fn go_to(&mut self, label: &str) -> Result<()> {
        let is_end = label.eq_ignore_ascii_case(":eof");
        let next = if is_end { self.frame().lines.len() } else { self.find(label)? };
        (self.frame().next, self.frame().actions) = (next, VecDeque::new());
        Ok(())
    }

    fn find(&mut self, label: &str) -> Result<usize> {
        let label = label.trim_start_matches(':');
        let is_it = |line: &String| {
            let name = line.strip_prefix(':').and_then(|rest| rest.split_whitespace().next());
            name.is_some_and(|name| name.eq_ignore_ascii_case(label))
        };
        self.frame()
            .lines
            .iter()
            .position(is_it)
            .with_context(|| format!("there is no label `{label}` in this file"))
    }

    /// Has these obeyed before all else.
    pub fn insert(&mut self, actions: Vec<Command>) {
        actions.into_iter().rev().for_each(|action| self.frame().actions.push_front(action));
    }

    /// Has only this obeyed, and what it calls for, until [`Self::end_interruption`].
    pub fn interrupt_with(&mut self, command: Command) {
        self.floor = Some(self.frames.len());
        self.frames.push(Frame { actions: [command].into(), ..Frame::default() });
    }

    pub fn end_interruption(&mut self) {
        let is_last = self.floor.take().is_some_and(|floor| self.frames.len() == floor + 1);
        self.frames.pop_if(|frame| is_last && frame.actions.is_empty());
    }

    pub fn next_command(&mut self) -> Option<Command> {
        loop {
            let frame = self.frame();
            if let Some(action) = frame.actions.pop_front() {
                return Some(action);
            }
            let Some(text) = frame.lines.get(frame.next) else {
                if self.floor.is_some_and(|floor| self.frames.len() <= floor + 1) {
                    return None;
                }
                self.frames.pop()?;
                continue;
            };
            frame.next += 1;
            if !is_remark(text) {
                let place = format!("{}, line {}: {text}", frame.path.display(), frame.next);
                return Some(Command { text: text.clone(), place });
            }
        }
    }

    /// The commands that are still to come, if none of them jumps.
    pub fn ahead(&self) -> impl Iterator<Item = &str> {
        let frames = self.frames.iter().skip(self.floor.unwrap_or(0)).rev().chain([&self.prompt]);
        let texts = frames.flat_map(|frame| {
            frame.actions.iter().map(|action| &action.text).chain(&frame.lines[frame.next..])
        });
        texts.map(String::as_str).filter(|text| !is_remark(text))
    }

    /// SIMH looks in the working directory. A file that is not there belongs beside the command file.
    pub fn locate(&self, name: &str, host: &dyn BootHost) -> Result<PathBuf> {
        ensure!(!name.is_empty(), "expected a file");
        let here = self.frames.last().and_then(|frame| frame.path.parent()).unwrap_or(&self.home);
        let usual = self.home.join(&self.directory).join(name);
        let places = [self.directory.join(name), usual.clone(), here.join(name)];
        Ok(places.into_iter().find(|path| host.exists(path)).unwrap_or(usual))
    }
}

/// A label does nothing when it is reached, so it is often used as a comment.
pub fn is_remark(line: &str) -> bool {
    line.is_empty() || line.starts_with([';', '#', ':'])
}
