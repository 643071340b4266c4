//! What `run` was asked to run: a command file, the text of `-c`, or a guest program.

use crate::aout::{self, Header, Section};
use crate::dialect::remarks;
use crate::machines::MachineKind;
use crate::notes::Notes;
use crate::packed;
use crate::text::{TextForm, announced, mend_commands};
use anyhow::{Result, bail};
use shellmound_tools::archive;
use shellmound_tools::text::is_text;

/// Where the text of `-c` or of standard input goes.
pub const NAMELESS_FILE: &str = "/tmp/commands";

/// How a file that has a name lies in the working directory.
pub(super) struct Entry {
    pub name: Vec<u8>,
    pub permissions: u16,
    /// By the host's clock.
    pub time: u32,
    /// The shell cannot say that name, and is given a second copy that has none.
    pub is_unusable: bool,
}

pub struct CommandFile {
    pub(super) entry: Option<Entry>,
    pub(crate) text: Vec<u8>,
    pub(crate) arguments: Vec<Vec<u8>>,
    /// The machine that it was compiled for, if it is a program.
    pub(crate) compiled_for: Option<MachineKind>,
    /// Its remarks have been taken out.
    pub is_abridged: bool,
    title: String,
}

impl CommandFile {
    pub fn from_text(text: &[u8], arguments: Vec<Vec<u8>>, form: TextForm, notes: Notes) -> Self {
        let exact = form == TextForm::Exact;
        let line = [text, if exact || !text.ends_with(b"\n") { b"\n" } else { b"" }].concat();
        let text = if exact { line } else { announced("-c", mend_commands(&line), notes) };
        Self { entry: None, text, arguments, compiled_for: None, is_abridged: false, title: "-c".into() }
    }

    /// From a whole file, which messages call `title`. It has no name in the guest until it is [given](Self::named) one.
    pub fn from_bytes(
        title: &str,
        bytes: &[u8],
        arguments: Vec<Vec<u8>>,
        form: TextForm,
        notes: Notes,
    ) -> Result<Self> {
        let (exact, plain) = (form == TextForm::Exact, form.for_host(bytes));
        let bytes = plain.as_deref().unwrap_or(bytes);
        let (kind, mended) = (archive::describe(bytes), mend_commands(bytes));
        let compiled_for = kind.as_deref().and_then(|kind| machine_of(kind, bytes));
        let text = match kind {
            _ if compiled_for.is_some() => bytes.into(),
            Some(kind) => bail!("{title} is {kind}, not a command file{}", what_opens(bytes)),
            None if exact => bytes.into(),
            None if is_data(&mended.bytes) => {
                bail!("{title} holds binary data, not commands; --exact gives it to the shell as it is")
            }
            None => announced(title, mended, notes),
        };
        Ok(Self { entry: None, text, arguments, compiled_for, is_abridged: false, title: title.into() })
    }

    /// Puts it in the working directory as `name`, with its own mode and date, and has messages call it `title`.
    pub fn named(self, title: &str, name: &[u8], permissions: u16, time: u32) -> Self {
        let permissions = permissions | if self.is_program() { 0o500 } else { 0o400 };
        Self {
            entry: Some(Entry { name: name.into(), permissions, time, is_unusable: false }),
            title: title.into(),
            ..self
        }
    }

    /// PRIMOS gives meanings of its own to blanks, colons and most other marks in a name.
    pub(crate) fn suit_name_to_primos(&mut self) {
        let is_plain = |byte: &u8| byte.is_ascii_alphanumeric() || b"._-$#&".contains(byte);
        self.entry.iter_mut().for_each(|entry| entry.is_unusable = !entry.name.iter().all(is_plain));
    }

    /// Its name in the working directory, if it has one.
    pub fn name(&self) -> Option<&[u8]> {
        self.entry.as_ref().map(|entry| &entry.name[..])
    }

    /// Takes out its `#` remarks, if it starts with `#!`, or if `by_habit` and one has a line to itself. `input`
    /// is as for [`remarks::strip`]. Returns what the user should be told.
    pub(crate) fn drop_remarks(&mut self, input: Option<&[usize]>, by_habit: bool) -> Option<String> {
        let (text, has_whole_line) = remarks::strip(&self.text, input);
        let declared = remarks::interpreter(&self.text);
        if declared.is_none() && !(by_habit && has_whole_line) {
            return None;
        }
        self.text = text;
        self.is_abridged = true;
        let flags = declared.map(|(_, flags)| flags.join(" ")).filter(|flags| !flags.is_empty());
        let flags =
            flags.map(|flags| format!(", and so is the `{}` of its first line", flags.escape_debug()));
        Some(format!(
            "that shell has no `#` remarks, so the file's are left out{}",
            flags.unwrap_or_default()
        ))
    }

    pub fn is_program(&self) -> bool {
        self.compiled_for.is_some()
    }

    /// What messages call it.
    pub(crate) fn title(&self) -> &str {
        &self.title
    }

    /// What the shell is told to run.
    pub(crate) fn path(&self) -> Vec<u8> {
        match self.name().filter(|_| self.entry.as_ref().is_some_and(|entry| !entry.is_unusable)) {
            // A leading hyphen would make the name an option of the shell's.
            Some(name) if name.starts_with(b"-") => [b"./", name].concat(),
            Some(name) => name.into(),
            None => NAMELESS_FILE.into(),
        }
    }
}

/// `kind` is what [`archive::describe`] called it.
fn machine_of(kind: &str, bytes: &[u8]) -> Option<MachineKind> {
    match kind {
        "a Prime program" => Some(MachineKind::Prime),
        "a PDP-11 program" => Some(MachineKind::Pdp11),
        // What the assembler makes runs as it is, unless it wants names from elsewhere.
        "a PDP-11 object file" if !wants_linking(bytes) => Some(MachineKind::Pdp11),
        _ => None,
    }
}

fn wants_linking(object: &[u8]) -> bool {
    let name_list = Header::read(object).and_then(|header| object.get(header.name_list().start..));
    aout::symbols(name_list.unwrap_or_default())
        .any(|symbol| symbol.is_external && symbol.section == Section::Undefined)
}

fn what_opens(file: &[u8]) -> &'static str {
    let opens = packed::read(file).is_ok_and(|bytes| archive::open(&bytes).is_ok());
    if opens { "; `shellmound disk ls` lists what it holds, and `disk get` copies that out" } else { "" }
}

/// A command file may carry a few odd bytes, or data after its commands, so only its start is judged.
fn is_data(bytes: &[u8]) -> bool {
    let start = &bytes[..bytes.len().min(256)];
    let odd = start.iter().filter(|&&byte| byte < 0x80 && !is_text(&[byte])).count();
    odd >= 4 && odd * 16 > start.len()
}
