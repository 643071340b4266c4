//! What `run` was asked to run: a command file, the text of `-c`, or a guest program.

use super::copy_in::{self, Origin};
use super::remarks;
use super::text::{announced, mend_commands};
use crate::machines::MachineKind;
use anyhow::{Context, Result, bail, ensure};
use shellmound_tools::archive;
use shellmound_tools::text::is_text;
use std::path::Path;

/// Where the text of `-c` or of standard input goes.
pub const NAMELESS_FILE: &str = "/tmp/commands";
const MOST_BLOCKS: u32 = u16::MAX as u32;

pub struct CommandFile {
    /// Its name and mode in the working directory, unless it has no name.
    pub placing: Option<(Vec<u8>, u16)>,
    pub origin: Option<Origin>,
    pub text: Vec<u8>,
    pub arguments: Vec<Vec<u8>>,
    /// The machine that it was compiled for, if it is a program.
    pub compiled_for: Option<MachineKind>,
    title: String,
}

impl CommandFile {
    /// With `exact`, its line ends and encoding are not mended.
    pub fn from_text(text: &[u8], arguments: Vec<Vec<u8>>, exact: bool) -> Self {
        let line = [text, if exact || !text.ends_with(b"\n") { b"\n" } else { b"" }].concat();
        let text = if exact { line } else { announced("-c", mend_commands(&line)) };
        Self { placing: None, origin: None, text, arguments, compiled_for: None, title: "-c".into() }
    }

    /// The path `-` is standard input.
    pub fn read(path: &Path, arguments: Vec<Vec<u8>>, exact: bool) -> Result<Self> {
        let is_input = path == Path::new("-");
        let (title, bytes) = match is_input {
            true => (
                "standard input".into(),
                copy_in::take_limited(std::io::stdin(), MOST_BLOCKS).context("standard input")?,
            ),
            false => (path.display().to_string(), copy_in::read_limited(path, MOST_BLOCKS)?),
        };
        let (kind, mended) = (archive::describe(&bytes), mend_commands(&bytes));
        let compiled_for = kind.as_deref().and_then(|kind| machine_of(kind, &bytes));
        let text = match kind {
            _ if compiled_for.is_some() => bytes.clone(),
            Some(kind) => bail!("{title} is {kind}, not a command file{}", what_opens(path)),
            None if exact => bytes.clone(),
            None if is_data(&mended.bytes) => {
                bail!("{title} holds binary data, not commands; --exact gives it to the shell as it is")
            }
            None => announced(&title, mended),
        };
        let mut file = Self { placing: None, origin: None, text, arguments, compiled_for, title };
        if is_input {
            ensure!(!file.is_program(), "standard input is a program, which needs a name; give its file");
            return Ok(file);
        }
        let (name, metadata) = (copy_in::fitted_name(path)?, path.metadata()?);
        let mode = crate::host::permissions(&metadata) | if file.is_program() { 0o500 } else { 0o400 };
        file.title = path.file_name().unwrap_or_default().to_string_lossy().into();
        file.placing = Some((name.to_vec(), mode));
        file.origin =
            Some(Origin { path: path.into(), metadata, unmended: Some(bytes.into()), is_abridged: false });
        Ok(file)
    }

    /// Takes out its `#` remarks, if it starts with `#!`, or if `by_habit` and one has a line to itself. `input`
    /// is as for [`remarks::strip`]. Returns what the user should be told.
    pub fn drop_remarks(&mut self, input: Option<&[usize]>, by_habit: bool) -> Option<String> {
        let (text, has_whole_line) = remarks::strip(&self.text, input);
        let declared = remarks::interpreter(&self.text);
        if declared.is_none() && !(by_habit && has_whole_line) {
            return None;
        }
        self.text = text;
        self.origin.iter_mut().for_each(|origin| origin.is_abridged = true);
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
    pub fn title(&self) -> String {
        self.title.clone()
    }

    /// What the shell is told to run.
    pub fn path(&self) -> Vec<u8> {
        match &self.placing {
            // A leading hyphen would make the name an option of the shell's.
            Some((name, _)) if name.starts_with(b"-") => [b"./", &name[..]].concat(),
            Some((name, _)) => name.clone(),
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
    const UNDEFINED_EXTERNAL: u8 = 0o40;
    let word = |index: usize| usize::from(u16::from_le_bytes([object[2 * index], object[2 * index + 1]]));
    let symbols = object.get(16 + 2 * (word(1) + word(2))..).unwrap_or_default();
    symbols.chunks_exact(12).any(|symbol| symbol[8] == UNDEFINED_EXTERNAL)
}

fn what_opens(path: &Path) -> &'static str {
    let opens = crate::packed::read(path).is_ok_and(|bytes| archive::open(&bytes).is_ok());
    if opens { "; `shellmound disk ls` lists what it holds, and `disk get` copies that out" } else { "" }
}

/// A command file may carry a few odd bytes, or data after its commands, so only its start is judged.
fn is_data(bytes: &[u8]) -> bool {
    let start = &bytes[..bytes.len().min(256)];
    let odd = start.iter().filter(|&&byte| byte < 0x80 && !is_text(&[byte])).count();
    odd >= 4 && odd * 16 > start.len()
}
