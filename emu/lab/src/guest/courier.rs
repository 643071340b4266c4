//! Copies files in and out of our system while it runs, by way of /etc/courier at the far end of a serial line.
//!
//! The machine runs meanwhile. What it prints on other lines waits there.

use super::init::INIT_LINE;
use anyhow::{Context, Result, bail, ensure};
use shellmound_core::{MILLISECOND, Machine, SECOND, SerialLine, Stop};

const PUT: u8 = 1;
const GET: u8 = 2;
const HANG_UP: u8 = 3;
const INTRODUCTION: u8 = 4;
pub const NAME_BYTES: usize = 14;
const SPARE_NAME: &str = ".arriving";
const PATH_BYTES: usize = 255;
/// On the emulated clock, with nothing moving on the line.
const PATIENCE: u64 = 60 * SECOND;
const IS_DIRECTORY: u16 = 0o040000;

pub enum Fetched {
    File {
        permissions: u16,
        bytes: Vec<u8>,
    },
    /// Its names, sorted, without `.` and `..`.
    Directory(Vec<String>),
}

/// Makes or replaces the file `name` in the guest's `directory`.
pub fn put(
    machine: &mut dyn Machine,
    directory: &str,
    name: &str,
    permissions: u16,
    bytes: &[u8],
) -> Result<()> {
    send(machine, directory, name, &permissions.to_string(), bytes).map(drop)
}

/// As [`put`], but a different file of that name is kept under another, which is returned.
pub fn put_beside(
    machine: &mut dyn Machine,
    directory: &str,
    name: &str,
    permissions: u16,
    bytes: &[u8],
) -> Result<Option<String>> {
    let kept = send(machine, directory, name, &format!("{permissions}k"), bytes)?;
    Ok((!kept.is_empty()).then(|| String::from_utf8_lossy(&kept).into_owned()))
}

fn send(machine: &mut dyn Machine, directory: &str, name: &str, mode: &str, bytes: &[u8]) -> Result<Vec<u8>> {
    ensure!(name != SPARE_NAME, "{name}: that name is kept for a file on its way in");
    ensure!(name.len() <= NAME_BYTES, "{name}: a name in the guest has at most {NAME_BYTES} bytes");
    ensure!(!matches!(name, "" | "." | "..") && !name.contains(['/', '\0']), "`{name}` is not a file's name");
    let request = format!("{directory}\0{name}\0{mode}\0{}\0", bytes.len());
    Ok(ask(machine, &[&[PUT], request.as_bytes(), bytes].concat()).with_context(|| name.to_owned())?.1)
}

/// `path` may be relative to the guest's `directory`.
pub fn get(machine: &mut dyn Machine, directory: &str, path: &str) -> Result<Fetched> {
    ensure!(path.len() <= PATH_BYTES && !path.contains('\0'), "`{path}` is not a path in the guest");
    let request = format!("{directory}\0{path}\0");
    let (mode, bytes) =
        ask(machine, &[&[GET], request.as_bytes()].concat()).with_context(|| path.to_owned())?;
    if mode & IS_DIRECTORY == 0 {
        return Ok(Fetched::File { permissions: mode & 0o777, bytes });
    }
    let entries = bytes.as_chunks::<{ 2 + NAME_BYTES }>().0.iter().filter(|entry| entry[..2] != [0, 0]);
    let names = entries.filter_map(|entry| entry[2..].split(|&byte| byte == 0).next());
    let mut names: Vec<String> = names.map(|name| String::from_utf8_lossy(name).into_owned()).collect();
    names.retain(|name| name != "." && name != "..");
    names.sort();
    Ok(Fetched::Directory(names))
}

/// On a class's machine, says whose the next request is.
pub fn introduce(machine: &mut dyn Machine, key: &str, seat: usize) -> Result<()> {
    await_listener(machine)?;
    line(machine)?.send(&[&[INTRODUCTION], key.as_bytes(), &[b'A' + seat as u8]].concat());
    Ok(())
}

/// Hangs up on the student who has been introduced, and then kills what is left of their processes.
pub fn hang_up(machine: &mut dyn Machine) -> Result<()> {
    ask(machine, &[HANG_UP]).map(drop)
}

fn line(machine: &mut dyn Machine) -> Result<&mut SerialLine> {
    machine.line(INIT_LINE).context("files can be copied only to and from our own system")
}

fn run_briefly(machine: &mut dyn Machine) -> Result<()> {
    let end = machine.now() + 10 * MILLISECOND;
    while machine.now() < end {
        ensure!(machine.run(end) != Stop::Halted, "the machine has halted");
    }
    Ok(())
}

/// The system may still be booting. Just after it opens the line, it would also echo what came.
fn await_listener(machine: &mut dyn Machine) -> Result<()> {
    let deadline = machine.now() + PATIENCE;
    while !line(machine)?.wants_input() {
        ensure!(machine.now() < deadline, "the guest does not listen");
        run_briefly(machine)?;
    }
    run_briefly(machine)
}

/// The reply's mode and bytes.
fn ask(machine: &mut dyn Machine, request: &[u8]) -> Result<(u16, Vec<u8>)> {
    await_listener(machine)?;
    line(machine)?.take_output();
    // The guest sees nothing of a line until its end.
    line(machine)?.send(&[request, b"\n"].concat());
    let (mut reply, mut progress, mut moved_at) = (Vec::new(), (0, 0), machine.now());
    while machine.now() < moved_at + PATIENCE {
        run_briefly(machine)?;
        reply.extend(line(machine)?.take_output());
        if let Some((mode, body)) = parse(&reply)? {
            return Ok((mode, body.to_vec()));
        }
        let now = (line(machine)?.unread_input(), reply.len());
        if std::mem::replace(&mut progress, now) != now {
            moved_at = machine.now();
        }
    }
    bail!("the guest does not answer")
}

/// `None` until the reply is whole.
fn parse(reply: &[u8]) -> Result<Option<(u16, &[u8])>> {
    const LONGEST_HEADER: usize = 80;
    const LARGEST_FILE: usize = 32 << 20;
    let Some(end) = reply.iter().take(LONGEST_HEADER).position(|&byte| byte == b'\n') else {
        ensure!(reply.len() < LONGEST_HEADER, "the guest's answer makes no sense");
        return Ok(None);
    };
    let header = String::from_utf8_lossy(&reply[..end]);
    let Some((mode, size)) = header.strip_prefix("ok ").and_then(|numbers| numbers.split_once(' ')) else {
        bail!("{}", header.trim_start_matches("error ").replace(char::is_control, ""));
    };
    let (mode, size): (u16, usize) = (mode.parse()?, size.parse()?);
    ensure!(size <= LARGEST_FILE, "it has {size} bytes, which is too many to copy");
    Ok(reply[end + 1..].get(..size).map(|body| (mode, body)))
}
