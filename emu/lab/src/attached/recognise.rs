//! Recognises a system from the contents of its medium, and knows how to talk to it.

use super::device::Device;
use crate::console::{CTRL_C, CTRL_P, KeyMap};
use crate::systems::first;
use shellmound_core::Disk;
use shellmound_pdp11::Model;
use shellmound_tools::fs::{BLOCK_BYTES, Block, Blocks, Edition, FileSystem};

/// What it takes to leave a system's disks in order.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Leaving {
    #[default]
    Unknown,
    AnyTime,
    Sync,
    Shutup,
}

/// A system, as far as its medium tells.
#[derive(Clone)]
pub struct Recognised {
    pub name: Option<&'static str>,
    pub model: Model,
    pub memory: usize,
    /// Its kernels are often built for DC11s and more DL11s, and fail without them.
    pub opens_other_lines: bool,
    /// It is started by the ROM of this name and not by its drive's, with these switches.
    pub own_start: Option<(&'static str, u16)>,
    /// What to type to get it going.
    dialogue: String,
    pub keys: KeyMap,
    pub leaving: Leaving,
}

impl Default for Recognised {
    fn default() -> Self {
        let (name, opens_other_lines, own_start, dialogue, keys, leaving) = Default::default();
        Self {
            name,
            model: Model::Pdp70,
            memory: 2 << 20,
            opens_other_lines,
            own_start,
            dialogue,
            keys,
            leaving,
        }
    }
}

impl Leaving {
    pub fn advice(self) -> &'static str {
        match self {
            Self::Unknown => " Shut the system down first, or sync it, to keep your work.",
            Self::AnyTime => "",
            Self::Sync => " Type `sync` first, to keep your work.",
            Self::Shutup => " Type `RUN $SHUTUP` first, to keep your work.",
        }
    }
}

impl Recognised {
    pub fn advice(&self, keys_are_raw: bool) -> String {
        let dialogue = if self.dialogue.is_empty() { String::new() } else { format!("{}\n", self.dialogue) };
        format!("{dialogue}{}Ctrl-] q leaves.{}", self.keys.advice(keys_are_raw), self.leaving.advice())
    }

    fn unix(name: &'static str, model: Model, dialogue: String) -> Self {
        Self {
            name: Some(name),
            model,
            dialogue,
            keys: KeyMap::Unix,
            leaving: Leaving::Sync,
            ..Self::default()
        }
    }

    fn dec(name: &'static str, model: Model, kilobytes: usize, dialogue: &str) -> Self {
        let (memory, dialogue) = (kilobytes << 10, dialogue.to_owned());
        let (keys, leaving) = (KeyMap::Dec, Leaving::AnyTime);
        Self { name: Some(name), model, memory, dialogue, keys, leaving, ..Self::default() }
    }

    fn in_capitals(self, interrupt: u8) -> Self {
        Self { keys: KeyMap::Capitals { interrupt }, ..self }
    }
}

/// `head` is the first few megabytes of `disk`.
pub fn recognise(device: Device, head: &[u8], disk: &mut Disk) -> Recognised {
    research_unix(device, head, disk).or_else(|| by_messages(device, head)).unwrap_or_default()
}

struct OnlyRead<'a>(&'a mut Disk);

impl Blocks for OnlyRead<'_> {
    fn read(&mut self, number: u32) -> std::io::Result<Block> {
        let mut block = [0; BLOCK_BYTES];
        self.0.read_at(u64::from(number) * BLOCK_BYTES as u64, &mut block).map(|()| block)
    }

    fn write(&mut self, _: u32, _: &Block) -> std::io::Result<()> {
        Err(std::io::ErrorKind::ReadOnlyFilesystem.into())
    }
}

/// A file system of the right edition with a kernel in its root directory.
fn research_unix(device: Device, head: &[u8], disk: &mut Disk) -> Option<Recognised> {
    let mut files = FileSystem::open(OnlyRead(disk)).ok()?;
    let driver = if device.is("rp") { "hp" } else { device.kind.name };
    let names =
        files.entries(files.root()).ok()?.into_iter().filter_map(|entry| String::from_utf8(entry.name).ok());
    let kernel = names
        .filter(|name| name.contains("unix") && name.bytes().all(|byte| byte.is_ascii_graphic()))
        .min_by_key(|name| (name != "unix", !name.contains(driver)))?;
    let is_seventh = files.edition() == Edition::Seventh;
    let mut has = |path: &str| files.lookup(path).is_ok();
    if is_seventh {
        // Its descendants from Bell and from DEC have the same file system.
        if !has("/boot") || ["/bin/uname", "/sas", "/opr"].into_iter().any(&mut has) {
            return Some(Recognised::unix("Unix", Model::Pdp70, String::new()));
        }
        let dialogue = format!(
            "Type `boot`, even if there is no prompt, then `{driver}({},0){kernel}` at `:`. At `#`, Ctrl-D goes on to `login:`.",
            device.unit
        );
        return Some(Recognised::unix("Seventh Edition Unix", Model::Pdp70, dialogue));
    }
    let dialogue = older_dialogue(device, &head[..head.len().min(BLOCK_BYTES)], &kernel);
    if has("/bin/uname") && has("/bin/logdir") {
        return Some(Recognised::unix("PWB/UNIX", Model::Pdp70, dialogue));
    }
    // The Fifth Edition added C's optimiser, and the Sixth split `check` into `icheck` and `dcheck`.
    let name =
        match (has("/bin/icheck") || has("/etc/icheck"), has("/bin/check"), has("/lib/c1"), has("/lib/c2")) {
            (true, ..) => "Sixth Edition Unix",
            (_, true, true, true) => "Fifth Edition Unix",
            (_, true, true, false) => "Fourth Edition Unix",
            _ => "Unix",
        };
    let hint = if dialogue.is_empty() || has("/bin/csh") { "" } else { " `cd` is `chdir` here." };
    // The 11/45 runs kernels that were built for an 11/40 too, and has the floating point that C needs.
    Some(Recognised { opens_other_lines: true, ..Recognised::unix(name, Model::Pdp45, dialogue + hint) })
}

/// The prompts come from the boot block, whichever system lies behind it. So they are looked for there.
fn older_dialogue(device: Device, block: &[u8], kernel: &str) -> String {
    let has = |code: &[u16]| {
        let code: Vec<u8> = code.iter().flat_map(|word| word.to_le_bytes()).collect();
        block.windows(code.len()).any(|window| window == code)
    };
    let prints = |prompt: u8| has(&[0o012700, prompt.into(), 0o004715]);
    let takes = |key: u8| has(&[0o020027, key.into()]);
    // These kernels look for their root on drive 0, wherever they came from.
    let start = if device.unit != 0 {
        return String::new();
    } else if prints(b'#') && prints(b'=') {
        format!("Type `00` at `#`, with no Return, and `{kernel}` at `=`")
    } else if prints(b'@') {
        format!("Type `{kernel}` at `@`")
    } else if takes(b'k') && takes(b'p') && device.is("rk") {
        format!("There is no prompt: type `k`, with no Return, and `{kernel}`")
    } else {
        return String::new();
    };
    start + ", then `root` at `login:`."
}

/// The others are known by text in their bootstraps, labels and monitors.
fn by_messages(device: Device, head: &[u8]) -> Option<Recognised> {
    let says = |text: &str, kilobytes: usize| {
        head[..head.len().min(kilobytes << 10)].windows(text.len()).any(|window| window == text.as_bytes())
    };
    let rsts = |model, dialogue| Recognised {
        leaving: Leaving::Shutup,
        ..Recognised::dec("RSTS", model, 1024, dialogue)
    };
    Some(match device.kind.name {
        "ptr" if says("PDP-11 BASIC", 64) => {
            Recognised::dec("paper-tape BASIC", Model::Pdp40, 32, "Press Return at `*O`.").in_capitals(CTRL_P)
        }
        "ptr" => Recognised { keys: KeyMap::Unknown, leaving: Leaving::AnyTime, ..Recognised::default() },
        "rf" if first::pack_name(head) == Some(first::ROOT_PACK) => Recognised {
            memory: 32 << 10,
            opens_other_lines: true,
            own_start: Some(("rf-unix", 0o173700)),
            leaving: Leaving::AnyTime,
            ..Recognised::unix(
                "First Edition Unix",
                Model::Pdp20,
                "Type `root` at `login:`. `cd` is `chdir` here.".into(),
            )
        },
        "tm" if says("ROLLIN V", 64) => {
            let dialogue =
                "At `#`, `DK:<MT:NAME/REW` restores the file NAME to rk0, and `/BO:DK:` boots that.";
            Recognised::dec("ROLLIN", Model::Pdp45, 248, dialogue).in_capitals(CTRL_C)
        }
        _ if says("?BOOT-", 1) || says("DECRT11A", 1) => {
            Recognised::dec("RT-11", Model::Pdp40, 248, "At `.`, try `DIR`.")
        }
        _ if says("DECFILE11A", 1) => Recognised {
            leaving: Leaving::Shutup,
            ..Recognised::dec("RSX-11", Model::Pdp70, 2048, "Give the time and date when it asks.")
        },
        _ if says("XXDP+ D", 256) => {
            let dialogue =
                "Press Return for the date. At `.`, `D` lists the diagnostics and `R NAME` runs one.";
            Recognised::dec("XXDP+", Model::Pdp70, 2048, dialogue).in_capitals(CTRL_C)
        }
        "tm" | "ts" | "tq" if says("RSTS V", 256) => {
            rsts(Model::Pdp70, "At `Option:`, `HELP` lists the choices.")
        }
        _ if says("RSTS V4", 256) => rsts(Model::Pdp45, RSTS_DIALOGUE),
        _ if says("RSTS V", 256) => rsts(Model::Pdp70, RSTS_DIALOGUE),
        kind if says("Berkeley UNIX (Rev. 2.9", 4096) => {
            let driver = if kind == "rp" { "xp" } else { kind };
            let dialogue = format!(
                "Type `{driver}({},0){driver}unix` at `:`. At `#`, Ctrl-D goes on to `login:`.",
                device.unit
            );
            Recognised::unix("2.9BSD", Model::Pdp70, dialogue)
        }
        _ => return None,
    })
}

const RSTS_DIALOGUE: &str = "Press Ctrl-J, a line feed, at each `Option:` or `suboption?`, then give a date like 31-OCT-76 and a time like 9:03.";
