//! `shellmound serve --shared`.

use super::client::{Server, Student};
use crate::support::{MACHINES, Scratch};

fn start(machine: &str) -> Server {
    Server::start(&["--shared", "--machine", machine, "--shell", "bourne"])
}

/// What the form asks for makes no difference.
fn log_in(server: &Server) -> Student<'_> {
    let mut student = server.join("", "pdp11", "thompson");
    student.expect("$ ");
    student
}

#[track_caller]
fn run(student: &mut Student, command: &str) -> String {
    student.send(&format!("{command}\r"));
    student.expect("\r\n");
    student.expect("$ ")
}

#[test]
fn students_see_each_other_and_send_mail() {
    for machine in MACHINES {
        let server = start(machine);
        let mut class = [(); 3].map(|()| log_in(&server));
        let who = run(&mut class[0], "who");
        let names: Vec<_> = who.lines().map(|line| &line[..14]).collect();
        assert_eq!(names, ["user1    line1", "user2    line2", "user3    line5"]);
        run(&mut class[0], "echo lunch | mail user3");
        let letter = run(&mut class[2], "mail -p");
        assert!(letter.starts_with("From user1 ") && letter.contains("lunch"), "{letter}");
        class[2].send("\x04");
        class[2].expect("Press Return to log in as user3.");
        assert!(!run(&mut class[0], "who").contains("user3"));
        assert_eq!(run(&mut class[2], ""), "");
    }
}

#[test]
fn a_student_cannot_touch_what_is_anothers() {
    for machine in MACHINES {
        let server = start(machine);
        let [mut first, mut second] = [(); 2].map(|()| log_in(&server));
        assert_eq!(first.request("PUT /files/essay", b"mine\n").status, 200);
        assert_eq!(second.request("GET /files", b"").text(), "[]");
        let sleeper = run(&mut first, "sleep 1000 &");
        run(&mut second, &format!("rm -f ../user1/essay; mv ../user1 x; kill -9 {}", sleeper.trim()));
        assert!(run(&mut second, "echo yours >../user1/essay").contains("cannot create"));
        second.send("\x03");
        assert_eq!(run(&mut first, "cat essay; chmod 600 essay"), "mine\r\n");
        assert!(run(&mut first, "ps").contains("sleep 1000"));
        assert!(second.request("GET /files/..%2Fuser1%2Fessay", b"").text().ends_with("Permission denied"));
        assert!(second.request("GET /files/%2Fetc%2Fstartup", b"").text().ends_with("Permission denied"));
        for account in ["root", "guest", "user1"] {
            second.send(&format!("/bin/login {account} </dev/null\r"));
            second.expect("Login incorrect");
        }
    }
}

#[test]
fn a_runaway_holds_up_nobody_and_restart_ends_it() {
    for machine in MACHINES {
        let server = start(machine);
        let [mut wild, mut calm] = [(); 2].map(|()| log_in(&server));
        wild.send("echo started; while :; do sleep 1000 & done\r");
        wild.expect("started\r\n");
        while run(&mut calm, "sleep 1; ps a | grep -c 'sleep 100[0]'").trim() != "11" {}
        let mut wild = server.join(&wild.cookie, machine, "bourne");
        wild.expect("started\r\n");
        wild.expect("log in as user1.");
        assert_eq!(run(&mut calm, "ps a | grep -c 'sleep 100[0]'").trim(), "0");
        // More than the terminal's queue holds, which on the Prime must not block the other lines.
        wild.send(&format!("sleep 1000\r{}", "x\r".repeat(1200)));
        (0..1020).for_each(|_| drop(wild.expect("x\r\n")));
        run(&mut calm, "sleep 1");
        assert_eq!(run(&mut calm, "expr 6 + 7"), "13\r\n");
    }
}

#[test]
fn every_seat_works_and_then_the_class_is_full() {
    for machine in MACHINES {
        let server = start(machine);
        let mut class = [(); 14].map(|()| log_in(&server));
        assert_eq!(run(&mut class[13], "who | wc -l").trim(), "14");
        assert_eq!(run(&mut class[13], "tty; pwd"), "/dev/line16\r\n/usr/guest/user14\r\n");
        assert_eq!(server.try_join("", machine, "bourne", "").text(), "The class is full.");
    }
    Scratch::new().shellmound(&["serve", "--shared", "--shell", "fish"]).refused("no shell `fish`");
}

#[cfg(unix)]
#[test]
fn seats_and_files_outlast_the_server() {
    let scratch = Scratch::new();
    let folder = scratch.path("class");
    let options = ["--shared", "--shell", "bourne", "--keep", folder.to_str().unwrap()];
    let mut server = Server::start(&options);
    let [_, mut second] = [(); 2].map(|()| log_in(&server));
    run(&mut second, "echo $USER >note");
    let cookie = second.cookie;
    assert!(server.stop().success());
    let server = Server::start(&options);
    assert_eq!(run(&mut log_in(&server), "echo $USER"), "user3\r\n");
    assert_eq!(server.open(&cookie).request("GET /files/note", b"").text(), "user2\n");
}
