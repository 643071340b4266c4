//! `shellmound boot` on a pseudo-terminal.

use crate::leaving::kept;
use crate::support::{MACHINES, Scratch};
use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::process::{Pid, Signal, WaitOptions, kill_process, waitpid};
use rustix::pty::{OpenptFlags, grantpt, openpt, ptsname, unlockpt};
use rustix::termios::{LocalModes, OptionalActions, Winsize, tcgetattr, tcsetattr, tcsetwinsize};
use std::fs::File;
use std::io::{Read, Write};
use std::process::{Child, Command};

pub struct Terminal {
    ours: File,
    theirs: File,
    child: Child,
    seen: Vec<u8>,
}

impl Terminal {
    pub fn start(mut command: Command) -> Self {
        let ours = openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY).unwrap();
        rustix::io::fcntl_setfd(&ours, rustix::io::FdFlags::CLOEXEC).unwrap();
        grantpt(&ours).and_then(|()| unlockpt(&ours)).unwrap();
        let flags = rustix::fs::OFlags::RDWR | rustix::fs::OFlags::NOCTTY;
        let theirs = File::from(
            rustix::fs::open(ptsname(&ours, []).unwrap(), flags, rustix::fs::Mode::empty()).unwrap(),
        );
        tcsetwinsize(&theirs, Winsize { ws_row: 24, ws_col: 80, ws_xpixel: 0, ws_ypixel: 0 }).unwrap();
        let stream = || theirs.try_clone().unwrap();
        let child = command.stdin(stream()).stdout(stream()).stderr(stream()).spawn().unwrap();
        Self { ours: ours.into(), theirs, child, seen: Vec::new() }
    }

    /// Returns what came before `text`.
    #[track_caller]
    pub fn expect(&mut self, text: &str) -> String {
        loop {
            if let Some(at) = self.seen.windows(text.len()).position(|bytes| bytes == text.as_bytes()) {
                let before: Vec<u8> = self.seen.drain(..at + text.len()).take(at).collect();
                return String::from_utf8_lossy(&before).into_owned();
            }
            let patience = Timespec { tv_sec: 60, tv_nsec: 0 };
            let ready = poll(&mut [PollFd::new(&self.ours, PollFlags::IN)], Some(&patience)).unwrap();
            assert!(ready > 0, "{text:?} never came after {:?}", String::from_utf8_lossy(&self.seen));
            let mut buffer = [0; 4096];
            let length = self.ours.read(&mut buffer).unwrap();
            self.seen.extend(&buffer[..length]);
        }
    }

    pub fn send(&mut self, keys: &str) {
        self.ours.write_all(keys.as_bytes()).unwrap();
    }

    fn is_as_found(&self) -> bool {
        tcgetattr(&self.theirs).unwrap().local_modes.contains(LocalModes::ICANON | LocalModes::ECHO)
    }

    fn signal(&self, signal: Signal) {
        kill_process(Pid::from_child(&self.child), signal).unwrap();
    }

    /// Stops the program, resets the terminal as a shell would, and lets it go on. Says whether the
    /// terminal was as found meanwhile.
    fn stop_and_continue(&self, signal: Signal) -> bool {
        self.signal(signal);
        let (_, status) =
            waitpid(Some(Pid::from_child(&self.child)), WaitOptions::UNTRACED).unwrap().unwrap();
        assert!(status.stopped());
        let (was_as_found, mut modes) = (self.is_as_found(), tcgetattr(&self.theirs).unwrap());
        modes.local_modes |= LocalModes::ICANON | LocalModes::ECHO;
        tcsetattr(&self.theirs, OptionalActions::Now, &modes).unwrap();
        self.signal(Signal::CONT);
        let is_raw_again = (0..6000).any(|_| {
            std::thread::sleep(std::time::Duration::from_millis(10));
            !self.is_as_found()
        });
        assert!(is_raw_again);
        was_as_found
    }

    pub fn status(&mut self) -> Option<i32> {
        self.child.wait().unwrap().code()
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        self.child.kill().ok();
        self.child.wait().ok();
    }
}

fn at_prompt(scratch: &Scratch, machine: &str) -> Terminal {
    let mut terminal = Terminal::start(scratch.command(&["boot", machine, "--shell", "mashey"]));
    assert_eq!(terminal.expect("% ").lines().count(), 2, "the banner has two lines");
    terminal
}

#[test]
fn backspace_and_ctrl_c_do_what_people_expect() {
    for machine in MACHINES {
        let scratch = Scratch::new();
        let mut terminal = at_prompt(&scratch, machine);
        terminal.send("expr 12x\x7f + 3é\x08\r");
        terminal.expect("15\r\n% ");
        terminal.send("half a line\x03");
        terminal.expect("^C\r\n% ");
        terminal.send("sh -c 'expr 7 + 70; sleep 1000'\r");
        terminal.expect("77\r\n");
        terminal.send("\x03");
        terminal.expect("% ");
    }
}

#[test]
fn a_pasted_page_arrives_whole() {
    let page: String =
        (0..300).map(|number| format!("line {number:3} of a page that is pasted all at once\r")).collect();
    for machine in MACHINES {
        let scratch = Scratch::new();
        let mut terminal = at_prompt(&scratch, machine);
        let (mut keyboard, keys) =
            (terminal.ours.try_clone().unwrap(), format!("cat >page\r{page}\x04wc -c page\r"));
        let paste = std::thread::spawn(move || keyboard.write_all(keys.as_bytes()));
        terminal.expect(&format!("{} page", page.len()));
        paste.join().unwrap().unwrap();
    }
}

#[test]
fn however_it_ends_the_terminal_is_restored_and_files_are_kept() {
    let scratch = Scratch::new();
    let endings =
        [("\x04", None, 0), ("\x1dq", None, 0), ("", Some(Signal::TERM), 143), ("", Some(Signal::HUP), 129)];
    for (count, (keys, signal, status)) in endings.into_iter().enumerate() {
        let mut terminal = at_prompt(&scratch, "pdp11");
        terminal.send("echo once >>log; wc -l log\r");
        terminal.expect(&format!("{} log\r\n% ", count + 1));
        assert!(!terminal.is_as_found());
        terminal.send(keys);
        signal.into_iter().for_each(|signal| terminal.signal(signal));
        assert_eq!(terminal.status(), Some(status));
        assert!(terminal.is_as_found());
    }
}

#[test]
fn a_second_instance_is_kept_off_the_home_disk() {
    let scratch = Scratch::new();
    let _first = at_prompt(&scratch, "pdp11");
    scratch.shellmound(&["boot"]).refused("home.disk: another shellmound is using it");
}

fn in_jove(mut command: Command) -> Terminal {
    command.args(["boot", "--home", "home"]);
    let mut terminal = Terminal::start(command);
    terminal.expect("% ");
    terminal.send("jove f\r");
    terminal.expect("a new file");
    terminal.send("unsaved%");
    terminal.expect("%");
    terminal
}

#[test]
fn an_editor_saves_at_every_signal_that_ends_the_program() {
    for (signal, status) in [(Signal::HUP, 129), (Signal::INT, 130), (Signal::TERM, 143)] {
        let scratch = Scratch::new();
        let mut terminal = in_jove(scratch.command(&[]));
        terminal.signal(signal);
        assert_eq!((terminal.status(), &*kept(&scratch, "jove.hup")), (Some(status), "unsaved%"));
    }
}

#[test]
fn an_editor_saves_when_the_terminal_is_closed() {
    let scratch = Scratch::new();
    let mut terminal = in_jove(scratch.command(&[]));
    terminal.ours = tempfile::tempfile().unwrap();
    terminal.status();
    assert_eq!(kept(&scratch, "jove.hup"), "unsaved%");
}

#[test]
fn a_signal_that_was_ignored_stays_ignored() {
    let (scratch, mut shell) = (Scratch::new(), Command::new("sh"));
    shell.current_dir(scratch.path(""));
    shell.args(["-c", "trap '' HUP; exec \"$0\" \"$@\"", env!("CARGO_BIN_EXE_shellmound")]);
    let mut terminal = in_jove(shell);
    terminal.signal(Signal::HUP);
    terminal.send("\x18\x13");
    terminal.expect("Saved");
    terminal.send("\x1dq");
    assert_eq!(terminal.status(), Some(0));
}

#[test]
fn the_terminals_modes_follow_a_stop_and_a_continue() {
    let scratch = Scratch::new();
    let view = ["explain", "--shell", "bourne", "-c", "echo marker"];
    for (words, shown, leave) in [(&["boot", "--scratch"][..], "% ", "\x04"), (&view, "marker", "q")] {
        let mut terminal = Terminal::start(scratch.command(words));
        terminal.expect(shown);
        assert!(terminal.stop_and_continue(Signal::TSTP));
        terminal.stop_and_continue(Signal::STOP);
        if words == view {
            terminal.expect("\x1b[?1049l");
            terminal.expect(shown);
        }
        assert!(terminal.stop_and_continue(Signal::TSTP));
        terminal.send(leave);
        assert_eq!(terminal.status(), Some(0));
        assert!(terminal.is_as_found());
    }
}
