//! Reads SIMH's command files. A line that cannot be followed is named and left out.

mod settings;
mod words;

use super::device::Device;
use super::host::BootHost;
use super::plan::{Attachment, Command, Plan, Rule, Step, Target};
use crate::text::instructions;
use anyhow::{Context, Result, bail, ensure};
use shellmound_core::{MICROSECOND, Nanos};
use std::path::{Path, PathBuf};
use words::{Words, abbreviates, octal, split_unquoted};

/// An abbreviation means the first that it fits, so those that we do not follow keep their places too.
const VERBS: [&str; 23] = [
    "reset", "examine", "deposit", "evaluate", "run", "go", "step", "continue", "boot", "break", "attach",
    "detach", "assign", "save", "load", "exit", "quit", "bye", "set", "show", "echo", "send", "expect",
];
const PSW_ADDRESS: u32 = 0o17777776;
/// SIMH counts delays in instructions.
const INSTRUCTION_TIME: Nanos = MICROSECOND;

struct Reader<'a> {
    plan: Plan,
    host: &'a dyn BootHost,
    folder: &'a Path,
    /// The file, number and text of the line being read.
    place: String,
}

pub fn read(path: &Path, host: &dyn BootHost) -> Result<Plan> {
    let text = instructions(path.display(), &host.read(path)?, &|text| host.note(text));
    ensure!(!text.contains(&0), "{} is not a text file; give a disk image to --attach", path.display());
    let mut reader =
        Reader { plan: Plan::default(), host, folder: path.parent().unwrap_or(path), place: String::new() };
    for (index, line) in String::from_utf8_lossy(&text).lines().map(str::trim).enumerate() {
        reader.place = format!("{}, line {}: {line}", path.display(), index + 1);
        match reader.line(line) {
            Ok(steps) => reader.plan.steps.extend(steps),
            Err(why) => host.note(&format!("{}: ignored:  {why}", reader.place)),
        }
    }
    Ok(reader.plan)
}

fn verb(words: &mut Words) -> Option<&'static str> {
    let word = words.word();
    VERBS.into_iter().find(|verb| abbreviates(word, verb))
}

fn device(words: &mut Words) -> Result<Device> {
    Device::named(&words.word().to_ascii_lowercase())
}

impl Reader<'_> {
    fn line(&mut self, line: &str) -> Result<Vec<Step>> {
        let mut words = Words(line);
        match verb(&mut words) {
            Some("expect") => self.expect(words).map(|rule| vec![self.step(Command::Expect(rule))]),
            // In other commands a semicolon starts a comment.
            _ => self.command(split_unquoted(line, ';').0),
        }
    }

    fn step(&self, command: Command) -> Step {
        Step { command, place: Some(self.place.clone()) }
    }

    fn command(&mut self, text: &str) -> Result<Vec<Step>> {
        let mut words = Words(text);
        if words.rest().is_empty() || words.rest().starts_with('#') {
            return Ok(Vec::new());
        }
        let verb = verb(&mut words);
        let switches = if verb == Some("echo") { String::new() } else { words.switches() };
        let command = match verb {
            Some("set") => return self.set(words),
            Some("attach") => Command::Attach(self.attachment(words, switches)?),
            Some("detach") => Command::Detach(device(&mut words)?),
            Some("deposit") if switches.is_empty() => deposit(words)?,
            Some("load") => Command::Load(self.file(&words)?),
            Some("reset") => Command::Reset,
            Some("boot") => Command::Boot(device(&mut words)?),
            Some(verb @ ("go" | "run" | "continue")) => {
                let address = Some(words.rest()).filter(|word| !word.is_empty()).map(octal).transpose()?;
                Command::Go { address, resets: verb == "run" }
            }
            Some("send") => send(words)?,
            Some("echo") => Command::Echo(words.unquoted().to_owned()),
            Some("exit" | "quit" | "bye") => Command::Quit,
            _ => bail!("there is no such command here"),
        };
        Ok(vec![self.step(command)])
    }

    /// `set NAME SETTING,...`. One setting that cannot be followed does not spoil the others.
    fn set(&mut self, mut words: Words) -> Result<Vec<Step>> {
        let (name, settings) = (words.word().to_ascii_lowercase(), words.rest().to_ascii_lowercase());
        let mut steps = Vec::new();
        for setting in
            settings.split([',', ' ', '\t']).filter(|setting| !setting.is_empty() || settings.is_empty())
        {
            match settings::apply(&mut self.plan, &name, setting, &|text| {
                self.host.note(&format!("{}: {text}", self.place))
            }) {
                Ok(command) => steps.extend(command.map(|command| self.step(command))),
                Err(why) if setting == settings => return Err(why),
                Err(why) => self.host.note(&format!("{}: ignored `{setting}`: {why}", self.place)),
            }
        }
        Ok(steps)
    }

    /// SIMH looks in the working directory. A file that is not there belongs beside the command file.
    fn file(&self, words: &Words) -> Result<PathBuf> {
        ensure!(!words.unquoted().is_empty(), "expected a file");
        let path = Path::new(words.unquoted());
        Ok(if self.host.exists(path) { path.to_owned() } else { self.folder.join(path) })
    }

    fn attachment(&self, mut words: Words, mut switches: String) -> Result<Attachment> {
        let device = device(&mut words)?;
        switches += &words.switches();
        let path = if device.kind == "dz" {
            ensure!(words.rest().parse::<u16>().is_ok(), "the DZ11 takes only a port number");
            words.rest().into()
        } else {
            self.file(&words)?
        };
        let is_write_locked = switches.contains('r');
        let may_be_new = !is_write_locked && !switches.contains('e') && device.kind != "ptr";
        Ok(Attachment { device, path, is_write_locked, may_be_new })
    }

    /// `expect [-p] "TEXT" [COMMAND; COMMAND...]`
    fn expect(&mut self, mut words: Words) -> Result<Rule> {
        let switches = words.switches();
        ensure!(!switches.contains('r'), "regular expressions are not matched here");
        let (text, mut rest, mut steps) = (words.string()?, words.rest(), Vec::new());
        while !rest.is_empty() {
            let command;
            (command, rest) = split_unquoted(rest, ';');
            match self.command(command) {
                Ok(more) => steps.extend(more),
                Err(why) => self.host.note(&format!("{}: ignored `{}`: {why}", self.place, command.trim())),
            }
        }
        Ok(Rule { text, repeats: switches.contains('p'), steps })
    }
}

/// `deposit [cpu] (REGISTER | ADDRESS[-ADDRESS]) VALUE`
fn deposit(mut words: Words) -> Result<Command> {
    let mut name = words.word().to_ascii_lowercase();
    if name == "cpu" {
        name = words.word().to_ascii_lowercase();
    }
    let target = match name.as_bytes() {
        b"pc" => Target::Register(7),
        b"sp" => Target::Register(6),
        [b'r', number @ b'0'..=b'7'] => Target::Register(usize::from(number - b'0')),
        b"sr" => Target::Switches,
        b"psw" => Target::Memory(PSW_ADDRESS..=PSW_ADDRESS),
        [b'0'..=b'9', ..] => {
            let (first, last) = name.split_once(['-', ':']).unwrap_or((&name, &name));
            Target::Memory(octal(first)?..=octal(last)?)
        }
        _ => bail!("there is no register `{name}` here"),
    };
    Ok(Command::Deposit(target, octal(words.rest())?))
}

/// `send [after=N,] [delay=N,] "TEXT"`. The line's own speed spaces the characters, so both delay the first.
fn send(words: Words) -> Result<Command> {
    let (options, text) =
        words.rest().split_at(words.rest().find(['"', '\'']).context("expected text in quotes")?);
    let counts = options.split([',', ' ']).filter_map(|option| option.split_once('=')?.1.parse::<u32>().ok());
    Ok(Command::Send {
        text: Words(text).string()?,
        delay: Nanos::from(counts.max().unwrap_or(0)) * INSTRUCTION_TIME,
    })
}
