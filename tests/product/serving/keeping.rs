//! What a class keeps, whatever happens to its server.

use super::client::{PROGRAM, Server, eventually};
use super::{MODES, log_in, start_editing};
use crate::support::Scratch;
use rustix::process::{Pid, Signal, kill_process};
use std::path::PathBuf;
use std::process::Command;

fn start_keeping(scratch: &Scratch, options: &[&str]) -> Server {
    let mut command = Command::new(PROGRAM);
    command.current_dir(scratch.path("")).env("TMPDIR", scratch.path(""));
    Server::start_by(&mut command, &[&["--keep", "class"], options].concat())
}

fn only_disk(folder: PathBuf) -> PathBuf {
    let paths = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    let disks: Vec<_> = paths.filter(|path| path.extension().is_some_and(|end| end == "disk")).collect();
    assert_eq!(disks.len(), 1, "{disks:?}");
    disks[0].clone()
}

/// A directory in the place of the spare copy makes each save fail, as a full disk does.
fn block_saves(scratch: &Scratch) -> PathBuf {
    let obstacle = only_disk(scratch.path("class")).with_extension("disk.saving");
    assert!(eventually(|| std::fs::create_dir(&obstacle).is_ok()));
    obstacle
}

#[test]
fn another_class_on_the_same_host_leaves_the_cookie_as_it_is() {
    let servers = [MODES[0], MODES[1], MODES[0]].map(Server::start);
    let cookie = log_in(&servers[0], "").cookie;
    for server in &servers[1..] {
        assert_eq!(log_in(server, &cookie).cookie, cookie);
    }
    let guarded = Server::start(&["--code", "mound76"]);
    assert_eq!(guarded.try_join(&cookie, "pdp11", "bourne", "").status, 403);
}

#[test]
fn a_folder_has_one_server_at_a_time() {
    let scratch = Scratch::new();
    let server = start_keeping(&scratch, &[]);
    for mode in MODES {
        let second = [&["serve", "--port", "0", "--keep", "class"], mode].concat();
        scratch.shellmound(&second).refused("another server is using class");
    }
    drop(server);
    assert!(start_keeping(&scratch, &[]).stop().success());
}

#[test]
fn a_failed_save_is_made_good_later() {
    for mode in MODES {
        let scratch = Scratch::new();
        let mut server = start_keeping(&scratch, &[mode, &["--idle", "1"]].concat());
        let mut student = log_in(&server, "");
        let obstacle = block_saves(&scratch);
        student.request("PUT /files/first", b"1\n");
        student.expect("could not be saved");
        let student = server.join(&student.cookie, "prime", "bourne");
        student.request("PUT /files/second", b"2\n");
        let cookie = student.cookie.clone();
        drop(student);
        // Long enough for the machine to be shut down.
        std::thread::sleep(std::time::Duration::from_secs(3));
        std::fs::remove_dir(obstacle).unwrap();
        assert!(server.stop().success());
        let server = start_keeping(&scratch, mode);
        assert_eq!(log_in(&server, &cookie).request("GET /files", b"").text(), r#"["first","second"]"#);
    }
}

#[test]
fn a_disk_that_cannot_be_saved_at_the_end_is_written_elsewhere() {
    for mode in MODES {
        let scratch = Scratch::new();
        let mut server = start_keeping(&scratch, mode);
        let cookie = log_in(&server, "").cookie;
        let obstacle = block_saves(&scratch);
        server.open(&cookie).request("PUT /files/essay", b"words\n");
        assert_eq!(server.stop().code(), Some(125));
        std::fs::remove_dir(obstacle).unwrap();
        std::fs::rename(only_disk(scratch.path("")), only_disk(scratch.path("class"))).unwrap();
        let server = start_keeping(&scratch, mode);
        assert_eq!(log_in(&server, &cookie).request("GET /files/essay", b"").text(), "words\n");
    }
}

#[test]
fn editors_save_at_a_restart_and_at_the_end_of_the_server() {
    for mode in MODES {
        let scratch = Scratch::new();
        let mut server = start_keeping(&scratch, mode);
        let mut student = log_in(&server, "");
        start_editing(&mut student);
        assert_eq!(server.try_join(&student.cookie, "prime", "bourne", "").status, 200);
        student.expect("$ ");
        assert_eq!(student.request("GET /files/ed.hup", b"").text(), "not saved\n");
        start_editing(&mut student);
        let cookie = student.cookie;
        assert!(server.stop().success());
        let server = start_keeping(&scratch, mode);
        assert_eq!(log_in(&server, &cookie).request("GET /files/ed.hup2", b"").text(), "not saved\n");
    }
}

#[test]
fn editors_save_when_a_machine_goes_idle() {
    for mode in MODES {
        let server = Server::start(&[mode, &["--idle", "1"]].concat());
        let mut student = log_in(&server, "");
        start_editing(&mut student);
        let headers = server.headers(&student.cookie);
        drop(student);
        assert!(eventually(|| {
            std::thread::sleep(std::time::Duration::from_secs(2));
            server.request("GET /files/ed.hup", &headers, b"").text() == "not saved\n"
        }));
    }
}

#[test]
fn under_nohup_a_hangup_is_ignored() {
    let mut server = Server::start_by(Command::new("nohup").arg(PROGRAM), &[]);
    kill_process(Pid::from_child(&server.child), Signal::HUP).unwrap();
    let mut student = log_in(&server, "");
    student.send("sleep 2; expr 6 + 7\r");
    student.expect("13");
    assert!(server.stop().success());
}
