//! `--put` and `--get` among the user's own files.

use crate::support::{Ran, Scratch};
use std::fs::{File, Metadata};
use std::io::Read;
use std::os::unix::fs::{MetadataExt, symlink};
use std::process::Stdio;
use std::time::{Duration, UNIX_EPOCH};

const IN_1978: i64 = 260_000_000;

fn run(scratch: &Scratch, options: &str, text: &str) -> Ran {
    let words = ["run", "--shell", "bourne"].into_iter().chain(options.split(' ')).chain(["-c", text]);
    scratch.shellmound(&Vec::from_iter(words))
}

fn about(scratch: &Scratch, name: &str) -> Metadata {
    scratch.path(name).symlink_metadata().unwrap()
}

fn write_old(scratch: &Scratch, name: &str, text: &str) {
    scratch.write_with_mode(name, text, 0o640);
    File::open(scratch.path(name))
        .unwrap()
        .set_modified(UNIX_EPOCH + Duration::from_secs(IN_1978 as u64))
        .unwrap();
}

#[test]
fn only_what_the_guest_changed_is_written() {
    let scratch = Scratch::new();
    write_old(&scratch, "w/dos", "a\r\nb\r\n");
    write_old(&scratch, "w/tool", "echo a\r\n");
    write_old(&scratch, "outside", "old\n");
    symlink("dos", scratch.path("w/same")).unwrap();
    symlink("../outside", scratch.path("w/far")).unwrap();
    let inode = about(&scratch, "w/dos").ino();
    run(&scratch, "--put w --get w", "cp dos new; chmod +x tool; echo more >>far").ok();
    assert_eq!((about(&scratch, "w/dos").ino(), about(&scratch, "w/dos").mtime()), (inode, IN_1978));
    assert_eq!((scratch.read("w/dos"), scratch.read("w/new")), (b"a\r\nb\r\n".into(), b"a\nb\n".into()));
    assert_eq!(
        (scratch.read("w/tool"), about(&scratch, "w/tool").mode() & 0o100),
        (b"echo a\r\n".into(), 0o100)
    );
    assert!(about(&scratch, "w/same").is_symlink() && about(&scratch, "w/far").is_symlink());
    assert_eq!(scratch.read("outside"), b"old\nmore\n");
}

#[test]
fn an_unchanged_file_goes_out_as_it_came_and_replaces_nothing() {
    let scratch = Scratch::new();
    write_old(&scratch, "in/dos", "a\r\n");
    scratch.write("in/notes", "put\n");
    scratch.write("out/notes", "the user's\n");
    let ran = run(&scratch, "--put in --get out", "true");
    assert!(ran.status == 0 && ran.err.contains("out/notes is left as it is"), "{ran:?}");
    assert_eq!(
        (scratch.read("out/dos"), scratch.read("out/notes")),
        (b"a\r\n".into(), b"the user's\n".into())
    );
    assert_eq!(
        (about(&scratch, "out/dos").mtime(), about(&scratch, "out/dos").mode() & 0o777),
        (IN_1978, 0o640)
    );
}

#[test]
fn a_command_file_never_loses_its_remarks() {
    let scratch = Scratch::new();
    for (last, status) in [("echo hi >log", 0), ("echo : >>go.sh", 125)] {
        let text = format!("#!/bin/sh\n# What it is for.\n{last}\n");
        scratch.write("go.sh", &text);
        assert_eq!(scratch.shellmound(&["run", "--get", ".", "go.sh"]).status, status);
        assert_eq!(scratch.read("go.sh"), text.as_bytes());
    }
    assert!(scratch.read("go.sh.from-guest").ends_with(b":\n"));
}

#[test]
fn dates_and_modes_travel_both_ways() {
    let scratch = Scratch::new();
    write_old(&scratch, "old", "a\n");
    let listing =
        run(&scratch, "--date 1980-01-01 --put old --get out", "ls -l old; mkdir d; echo >d/f; chmod 500 d")
            .ok();
    assert!(listing.starts_with("-rw-r-----") && listing.contains("Mar 29  1978"), "{listing}");
    assert_eq!(
        (about(&scratch, "out/d").mode() & 0o777, about(&scratch, "out/d/f").mtime() / 86_400),
        (0o500, 3652)
    );
    scratch.shellmound(&["disk", "new", "image"]).ok();
    scratch.shellmound(&["disk", "put", "image", "old"]).ok();
    scratch.shellmound(&["disk", "get", "image", "old", "back"]).ok();
    assert_eq!((about(&scratch, "back").mtime(), about(&scratch, "back").mode() & 0o777), (IN_1978, 0o640));
}

#[test]
fn the_guest_cannot_reach_through_a_link_that_it_was_not_given_and_loses_nothing_by_that() {
    let scratch = Scratch::new();
    scratch.write("outside/file", "precious");
    std::fs::create_dir(scratch.path("out")).unwrap();
    for (to, name) in [("../outside/file", "out/a"), ("../outside", "out/b"), ("real", "out/c")] {
        symlink(to, scratch.path(name)).unwrap();
    }
    let ran = run(&scratch, "--get out", "echo x >a; mkdir b; echo y >b/file; echo z >c");
    assert!(ran.status == 125 && ran.err.contains("out/b is a link that leads out"), "{ran:?}");
    let files = ["outside/file", "out/a.from-guest", "out/b.from-guest/file", "out/real"]
        .map(|name| scratch.read(name));
    assert_eq!(files, ["precious", "x\n", "y\n", "z\n"].map(Vec::from));
}

#[test]
fn a_checkout_with_long_names_and_stray_links_runs_and_its_names_come_back() {
    let scratch = Scratch::new();
    scratch.write("w/.git/objects/ab/0123456789012345678901234567890123456789", "");
    scratch.write("w/a-very-long-folder/CONTRIBUTING.md", "old\n");
    scratch.write("w/a-very-long-folder/CONTRIBUTING.mx", "twin\n");
    scratch.write("w/my-first-script.sh", "echo new >>a-very-long-folder/CONTRIBUTING.md; ls -a\n");
    symlink("nowhere", scratch.path("w/dangling")).unwrap();
    symlink(".", scratch.path("w/round")).unwrap();
    let ran =
        scratch.shellmound(&["run", "--shell", "bourne", "--put", "w", "--get", "w", "w/my-first-script.sh"]);
    for word in [
        "w/.git is left out",
        "dangling is left out",
        "round is left out",
        "CONTRIBUTING.mx is left out",
        "`my-first-scrip`",
    ] {
        assert!(ran.err.contains(word), "{word}: {}", ran.err);
    }
    assert_eq!(ran.ok(), ".\n..\na-very-long-fo\nmy-first-scrip\n");
    assert_eq!(scratch.read("w/a-very-long-folder/CONTRIBUTING.md"), b"old\nnew\n");
    assert_eq!(scratch.path("w").read_dir().unwrap().count(), 5);
}

#[test]
fn putting_a_file_in_again_keeps_what_was_made_of_it_in_the_guest() {
    let scratch = Scratch::new();
    scratch.write("essay", "first\n");
    let boot = |keys: &[u8]| {
        Ran::from(scratch.raw(&["boot", "--shell", "bourne", "--home", "home", "--put", "essay"], keys))
    };
    assert_eq!(boot(b"echo more >>essay\n").err, "");
    assert!(boot(b"").err.contains("kept as `essay~1`"));
    assert_eq!(boot(b"").err, "");
    assert_eq!(scratch.shellmound(&["disk", "get", "home", "essay~1", "-"]).ok(), "first\nmore\n");
}

#[test]
fn a_run_that_is_cut_short_still_copies_out() {
    use rustix::process::{Pid, Signal, kill_process};
    for signal in [Some(Signal::INT), Some(Signal::TERM), None] {
        let scratch = Scratch::new();
        let words =
            ["run", "--shell", "bourne", "--get", "out", "-c", "echo r >result; while :; do echo a; done"];
        let mut child = scratch.command(&words).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
        let mut output = child.stdout.take().unwrap();
        output.read_exact(&mut [0]).unwrap();
        match signal {
            Some(signal) => {
                kill_process(Pid::from_child(&child), signal).unwrap();
                std::io::copy(&mut output, &mut std::io::sink()).unwrap();
            }
            None => drop(output),
        }
        let status = 128 + signal.unwrap_or(Signal::PIPE).as_raw();
        assert_eq!((child.wait().unwrap().code(), scratch.read("out/result")), (Some(status), b"r\n".into()));
    }
}

#[test]
fn a_file_that_the_user_edits_during_the_run_is_kept() {
    let scratch = Scratch::new();
    write_old(&scratch, "notes", "first\n");
    let words =
        ["run", "--shell", "bourne", "--put", "notes", "--get", ".", "-c", "echo a; cat; echo guest >notes"];
    let mut child = scratch
        .command(&words)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    child.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
    scratch.write("notes", "user\n");
    assert_eq!(child.wait().unwrap().code(), Some(125));
    assert_eq!(
        (scratch.read("notes"), scratch.read("notes.from-guest")),
        (b"user\n".into(), b"guest\n".into())
    );
}
