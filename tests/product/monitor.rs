//! The monitor behind Ctrl-], snapshots and recordings.

use crate::support::{MACHINES, Scratch, files_in};
use crate::terminal::Terminal;
use std::io::{BufRead, BufReader};
use std::process::Stdio;

const PROMPT: &str = "monitor> ";

fn at_prompt(scratch: &Scratch, machine: &str, more: &[&str]) -> Terminal {
    let mut terminal =
        Terminal::start(scratch.command(&[&["boot", machine, "--shell", "mashey"], more].concat()));
    terminal.expect("% ");
    terminal
}

fn enter(terminal: &mut Terminal) {
    terminal.send("\x1d");
    terminal.expect(PROMPT);
}

fn ask(terminal: &mut Terminal, command: &str) -> String {
    terminal.send(&format!("{command}\r"));
    terminal.expect("\r\n");
    terminal.expect(PROMPT)
}

#[track_caller]
fn answers(terminal: &mut Terminal, command: &str, wanted: &str) {
    let answer = ask(terminal, command);
    assert!(answer.contains(wanted), "{command}: {wanted:?} is not in {answer:?}");
}

fn leave(mut terminal: Terminal) {
    terminal.send("\x1dq");
    assert_eq!(terminal.status(), Some(0));
}

#[test]
fn a_breakpoint_stops_the_machine_to_be_looked_into() {
    for (machine, register, drive) in [("pdp11", "r3", "rk1"), ("prime", "x", "dp2")] {
        let scratch = Scratch::new();
        scratch.write("a pack", [1; 512]);
        let mut terminal = at_prompt(&scratch, machine, &["--scratch"]);
        enter(&mut terminal);
        answers(&mut terminal, "break process_fork", " process_fork");
        terminal.send("continue\rls /usr\r");
        terminal.expect("Breakpoint.");
        assert!(terminal.expect(PROMPT).contains(" process_fork"));
        answers(&mut terminal, "step", " process_fork+");
        assert_eq!(ask(&mut terminal, "disassemble process_fork 5").lines().count(), 5);
        let old = ask(&mut terminal, &format!("examine {register}"));
        answers(&mut terminal, &format!("deposit {register} 1234"), &format!("{register} 001234"));
        ask(&mut terminal, &format!("deposit {}", old.trim()));
        answers(&mut terminal, "registers", old.trim());
        ask(&mut terminal, "deposit @7000000 5 177777");
        answers(&mut terminal, "examine @7000000 2", "@07000000  000005 177777");
        answers(&mut terminal, "map", ":000000-");
        answers(&mut terminal, "lights", if machine == "pdp11" { "● KERNEL" } else { "● RING 0" });
        answers(&mut terminal, &format!("attach {drive} \"a pack\""), "will not be changed");
        answers(&mut terminal, &format!("attach {drive} \"a pack\""), "already has a disk");
        answers(&mut terminal, "examine 9", "not an octal number");
        answers(&mut terminal, "break nowhere", "has a function `nowhere`");
        answers(&mut terminal, "dance", "`help` shows them");
        answers(&mut terminal, "clear", "no breakpoints");
        terminal.send("c\r");
        terminal.expect("guest");
        leave(terminal);
    }
}

#[test]
fn the_escape_key_typed_twice_reaches_the_guest() {
    let scratch = Scratch::new();
    let mut terminal = at_prompt(&scratch, "pdp11", &[]);
    terminal.send("echo a\x1d\x1db >file; echo all done | wc -w\r");
    terminal.expect("2 \r\n% ");
    enter(&mut terminal);
    ask(&mut terminal, "get file");
    assert_eq!(scratch.read("file"), b"a\x1db\n");
}

#[test]
fn restoring_goes_back_in_time_and_spares_the_home_disk() {
    for machine in MACHINES {
        let scratch = Scratch::new();
        scratch.write("note", "early\r\n");
        let mut terminal = at_prompt(&scratch, machine, &["--home", "home.dsk"]);
        enter(&mut terminal);
        answers(&mut terminal, "put note", "/usr/guest/note: 6 bytes");
        answers(&mut terminal, "get note", "exists on the host");
        answers(&mut terminal, "save home.dsk", "left alone");
        answers(&mut terminal, "save then", "saved");
        answers(&mut terminal, "restore note", "not a shellmound snapshot");
        terminal.send("c\recho late >note; wc -c note\r");
        terminal.expect("5 note\r\n% ");
        terminal.send("\x1drestore then\rcat note; rm note\r");
        terminal.expect("private copies");
        terminal.expect("early\r\n% ");
        leave(terminal);
        assert!(
            scratch
                .raw(&["boot", "--restore", "then"], b"cat note\r")
                .stdout
                .windows(5)
                .any(|text| text == b"early")
        );
        let mut terminal = at_prompt(&scratch, machine, &["--home", "home.dsk"]);
        terminal.send("cat note\r");
        terminal.expect("late\r\n");
    }
}

#[test]
fn a_recording_repeats_exactly_and_exports() {
    for machine in MACHINES {
        let scratch = Scratch::new();
        scratch.write("note", "café\n");
        let mut terminal = at_prompt(&scratch, machine, &["--record", "run"]);
        terminal.send("date; time ls /bin\r");
        let first = terminal.expect("% ");
        enter(&mut terminal);
        ask(&mut terminal, "put note");
        terminal.send("c\rcat note; date\r");
        terminal.expect("cat note");
        let second = terminal.expect("% ");
        leave(terminal);
        let replayed = scratch.shellmound(&["boot", "--replay", "run"]).ok();
        assert_eq!(replayed, format!("% {first}% cat note{second}% "));
        scratch.shellmound(&["boot", "--replay", "run", "--asciicast", "cast"]).ok();
        let cast = String::from_utf8(scratch.read("cast")).unwrap();
        let lines: Vec<serde_json::Value> =
            cast.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
        assert_eq!(lines[0], serde_json::json!({"version": 2, "width": 80, "height": 24}));
        assert_eq!(lines[1..].iter().map(|event| event[2].as_str().unwrap()).collect::<String>(), replayed);
    }
}

/// Each sample is a machine without disks that prints an A and halts.
#[test]
fn the_samples_of_every_version_open() {
    for (extension, option) in [("snapshot", "--restore"), ("recording", "--replay")] {
        for sample in files_in("tests/product/samples", extension) {
            let shown = Scratch::new().shellmound(&["boot", option, sample.to_str().unwrap()]).ok();
            assert!(shown.lines().any(|line| line == "A"), "{shown}");
        }
    }
}

#[test]
fn the_recordings_with_every_device_replay_in_every_version() {
    let samples = files_in("tests/product/samples/busy", "recording");
    assert!(!samples.is_empty());
    for sample in samples {
        let shown = Scratch::new().shellmound(&["boot", "--replay", sample.to_str().unwrap()]).ok();
        let is_prime = sample.file_name().unwrap().to_string_lossy().starts_with("prime");
        assert_eq!(shown, if is_prime { ">dac" } else { ">rkrlrptmrcdz" });
    }
}

#[test]
fn a_recording_outlives_a_killed_program_and_says_that_it_was_cut_off() {
    for machine in MACHINES {
        let scratch = Scratch::new();
        scratch.write("keys", "expect \"% \"\nsend \"echo alder | rev\\r\"\nsleep 100000000\n");
        let words =
            ["boot", machine, "--shell", "mashey", "--scratch", "--script", "keys", "--record", "run"];
        let mut child = scratch.command(&words).stdout(Stdio::piped()).spawn().unwrap();
        let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
        assert!(lines.any(|line| line.unwrap() == "redla"));
        scratch.shellmound(&words).refused("a machine is using it");
        child.kill().unwrap();
        child.wait().unwrap();
        let replayed = scratch.shellmound(&["boot", "--replay", "run"]);
        let exported = scratch.shellmound(&["boot", "--replay", "run", "--asciicast", "cast"]);
        assert!(replayed.out.contains("redla"), "{}", replayed.out);
        assert!(String::from_utf8(scratch.read("cast")).unwrap().lines().count() > 1);
        for ran in [replayed, exported] {
            assert!(ran.status == 1 && ran.err.contains("cut off"), "{}", ran.err);
        }
    }
}

#[test]
fn a_bad_file_is_refused_with_its_cause() {
    let sample = include_bytes!("samples/pdp11-1.snapshot");
    let mut wrong_checksum = sample.to_vec();
    wrong_checksum[sample.len() - 6] ^= 1;
    let scratch = Scratch::new();
    for (bytes, cause) in [
        (&sample[..200], "cut short"),
        (&wrong_checksum, "checksum"),
        (b"shellmound snapshot 99\n", "needs a newer shellmound"),
        (b"", "not a shellmound snapshot"),
    ] {
        scratch.write("bad", bytes);
        scratch.shellmound(&["boot", "--restore", "bad"]).refused(cause);
    }
    scratch.shellmound(&["boot", "--replay", "bad"]).refused("not a shellmound recording");
    scratch.shellmound(&["boot", "--scratch", "--record", "no/such/folder"]).refused("no/such/folder");
}
