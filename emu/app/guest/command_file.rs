//! What `run` was asked to run: a command file, the text of `-c`, or a guest program.

use super::text::{is_text, tidy_command_file};
use super::transfer;
use crate::machines::MachineKind;
use anyhow::{Result, bail};
use shellmound_tools::archive;
use std::path::Path;

/// Where the text of `-c` goes.
pub const NAMELESS_FILE: &str = "/tmp/commands";

pub struct CommandFile {
    /// Its name and mode in the working directory, unless it is the text of `-c`.
    pub placing: Option<(Vec<u8>, u16)>,
    pub text: Vec<u8>,
    pub arguments: Vec<Vec<u8>>,
    /// The machine that it was compiled for, if it is a program.
    pub compiled_for: Option<MachineKind>,
}

impl CommandFile {
    /// With `exact`, its line ends and encoding are not mended.
    pub fn from_text(text: &[u8], arguments: Vec<Vec<u8>>, exact: bool) -> Self {
        let text = if exact { [text, b"\n"].concat() } else { tidy_command_file(text) };
        Self { placing: None, text, arguments, compiled_for: None }
    }

    pub fn read(path: &Path, arguments: Vec<Vec<u8>>, exact: bool) -> Result<Self> {
        let bytes = transfer::read_limited(path, u16::MAX.into())?;
        let (name, mode) = (transfer::guest_name(path), crate::host::permissions(&path.metadata()?) | 0o400);
        let (kind, tidied) = (archive::describe(&bytes), tidy_command_file(&bytes));
        let compiled_for = kind.as_deref().and_then(|kind| machine_of(kind, &bytes));
        let (text, mode) = match kind {
            _ if compiled_for.is_some() => (bytes, mode | 0o100),
            Some(kind) => bail!("{} is {kind}, not a command file{}", path.display(), what_opens(path)),
            None if exact => (bytes, mode),
            None if is_data(&tidied) => bail!(
                "{} holds binary data, not commands; --exact gives it to the shell as it is",
                path.display()
            ),
            None => (tidied, mode),
        };
        Ok(Self { placing: Some((name?.to_vec(), mode)), text, arguments, compiled_for })
    }

    pub fn is_program(&self) -> bool {
        self.compiled_for.is_some()
    }

    /// What messages call it.
    pub fn title(&self) -> String {
        self.placing.as_ref().map_or("-c".into(), |(name, _)| String::from_utf8_lossy(name).into_owned())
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
