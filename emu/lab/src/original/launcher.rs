//! The host's side of guest/launcher: the request that it reads, and what passes on its lines.

use super::fittings;
use crate::systems::Release;
use anyhow::{Result, ensure};
use byteorder::{ByteOrder, LittleEndian};
use shellmound_core::{MILLISECOND, Machine, Nanos, SECOND, Stop};
use shellmound_tools::fs::{Attributes, Blocks, FileSystem};

pub const PATH: &str = "/etc/run";
pub const SHELL: &[u8] = b"/bin/sh";

pub const CONSOLE: usize = 0;
pub const OUTPUT_LINE: usize = 1;
pub const ERROR_LINE: usize = 2;
pub const CONTROL_LINE: usize = 3;

const LONGEST_LOGOUT: Nanos = 120 * SECOND;

/// What it says on the control line. The exit status is two hexadecimal digits after `EXITED`.
pub mod report {
    pub const READY: u8 = b'R';
    pub const STARTED: u8 = b'S';
    pub const LISTENING: u8 = b'?';
    pub const EXITED: u8 = b'X';
    pub const FINISHED: u8 = b'F';
}

/// The answers to `LISTENING`. A login takes only `STOP`, unasked.
pub mod order {
    /// A count and that many bytes follow.
    pub const GIVE_INPUT: u8 = b'I';
    pub const END_INPUT: u8 = b'E';
    pub const STAND_ASIDE: u8 = b'A';
    pub const GO_BACK: u8 = b'B';
    pub const STOP: u8 = b'Q';
}

pub struct Request<'a> {
    /// `job` or `login`.
    pub kind: &'a str,
    pub user: &'a str,
    pub home: &'a str,
    pub directory: &'a str,
    pub program: &'a [u8],
    /// With the program's own name first.
    pub arguments: Vec<&'a [u8]>,
}

impl Request<'_> {
    /// Puts the launcher and this request in /etc. It removes both when it has read them.
    pub fn leave<B: Blocks>(&self, files: &mut FileSystem<B>, release: Release, time: u32) -> Result<()> {
        // The Seventh Edition counts the environment too, which is under a hundred bytes.
        let (edition, most) = match release {
            Release::Fourth | Release::Fifth | Release::Sixth => ("6", 510),
            Release::Workbench => ("p", 4096),
            Release::Seventh => ("7", 5020),
        };
        let size: usize = self.arguments.iter().map(|argument| argument.len() + 1).sum();
        ensure!(size <= most, "the arguments take {size} bytes, and {release} allows {most}");
        ensure!(self.directory.len() < 512, "the working directory's path is too long");
        let fields = [self.kind, edition, self.user, self.home, fittings::console(release), self.directory];
        let fields =
            fields.into_iter().map(str::as_bytes).chain([self.program]).chain(self.arguments.clone());
        let text: Vec<u8> = fields.flat_map(|field| field.iter().chain(&[0])).copied().collect();
        let (etc, attributes) =
            (files.lookup("/etc")?, Attributes { permissions: 0o700, user: 0, group: 0, time });
        files.write_file(etc, b"run", attributes, shellmound_guest::LAUNCHER)?;
        files.write_file(etc, b"request", attributes, &text)?;
        let listed = Attributes { permissions: 0o644, ..attributes };
        let folder = if release == Release::Fourth { files.lookup("/tmp")? } else { etc };
        files.write_file(folder, b"utmp", listed, &login_record(self.user, release, time))?;
        Ok(())
    }
}

/// In a login the launcher says nothing until the user has logged out and the disks are synced.
pub fn has_logged_out(machine: &mut dyn Machine) -> bool {
    machine.line(CONTROL_LINE).is_some_and(|line| !line.take_output().is_empty())
}

/// Tells the launcher that its user is leaving, and lets it hang up and sync.
pub fn ask_to_log_out(machine: &mut dyn Machine) {
    machine.line(CONTROL_LINE).into_iter().for_each(|line| line.send(&[order::STOP]));
    let deadline = machine.now() + LONGEST_LOGOUT;
    while machine.now() < deadline && !has_logged_out(machine) {
        if machine.run(machine.now() + 100 * MILLISECOND) == Stop::Halted {
            return;
        }
    }
}

/// All of /etc/utmp, in which `who` finds the user at the console.
fn login_record(user: &str, release: Release, time: u32) -> Vec<u8> {
    let name = |text: &str| format!("{text:\0<8}").into_bytes();
    let (halves, mut time) = ([(time >> 16) as u16, time as u16], vec![0; 4]);
    LittleEndian::write_u16_into(&halves, &mut time);
    match release {
        Release::Seventh => [name("console"), name(user), time].concat(),
        // Each terminal has its own place, and the console is number 8.
        _ => [vec![0; 8 * 16], name(user), b"8\0".into(), time, vec![0; 2]].concat(),
    }
}
