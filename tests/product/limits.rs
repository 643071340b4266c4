//! A user cannot hurt the guest: in every shell, too much of anything gets an error and the session goes on.

use crate::support::{MACHINES, Scratch};

/// A command that asks too much, and the complaint.
type Excess = (&'static str, &'static str);

const BOURNE_BOMB: Excess = ("bourne bomb", "cannot fork");

/// A nearly full home disk, with a file for each excess.
fn home(scratch: &Scratch, shell: &str) {
    let (open, close) = match shell {
        "swt" => ("{ ", " }"),
        "multics" => ("[echo ", "]"),
        "intent" => ("${!j ", "}"),
        _ => ("( ", " )"),
    };
    let depth = if matches!(shell, "thompson" | "mashey" | "pwb" | "swt") { 20 } else { 1000 };
    let files = [
        ("alive", "still here\n".to_owned()),
        ("big", "x".repeat(150_000)),
        ("huge", format!("echo {}\n", "x".repeat(66_000))),
        ("deep", format!("{}echo x{}\n", open.repeat(depth), close.repeat(depth))),
        ("again", if shell == "swt" { "again\n" } else { "sh again\necho -n\n" }.to_owned()),
        ("bomb", "sh bomb | sh bomb\n".to_owned()),
        // It keeps the terminal until a line is typed, since to swt a spare Ctrl-C is the end of input.
        ("held_bomb", "trap : 2; sh bomb; trap '' 2; read line\n".to_owned()),
    ];
    for (name, text) in files {
        scratch.write_with_mode(&format!("tree/{name}"), text, 0o755);
    }
    scratch.shellmound(&["disk", "new", "home", "--blocks", "650", "--from", "tree"]).ok();
}

/// Script lines that type a command, wait for its complaint, and see that the shell still works.
fn provoke((command, complaint): Excess) -> String {
    // A shell that is just starting can miss an interrupt, so a bomb takes several.
    let presses = if command.ends_with("bomb") { 20 } else { 0 };
    let interrupts = "send \"\\003\"\nsleep 0.1\n".repeat(presses);
    format!(
        "send \"{command}\\r\"\nexpect \"{complaint}\"\n{interrupts}sleep 30\nsend \"\\r\"\nsleep 1\n\
         send \"cat alive\\r\"\nexpect \"still here\"\nsleep 1\n"
    )
}

fn carries_on(shell: &str, excesses: [Excess; 4]) {
    let full_disk = ("cp big copy", if shell == "swt" { "copy incomplete" } else { "No space" });
    for machine in MACHINES {
        let scratch = Scratch::new();
        home(&scratch, shell);
        let steps: String = excesses.into_iter().chain([full_disk]).map(provoke).collect();
        scratch.write("keys", format!("timeout 100\nsleep 3\n{steps}"));
        let ran =
            scratch.shellmound(&["boot", machine, "--shell", shell, "--home", "home", "--script", "keys"]);
        assert_eq!(ran.status, 0, "{machine}: {}{}", ran.out, ran.err);
        scratch.shellmound(&["disk", "check", "home"]).ok();
    }
}

const THOMPSON_FAMILY: [Excess; 4] = [
    ("sh again", "try again"),
    ("sh bomb", "try again"),
    ("sh huge", "Too many characters"),
    ("sh deep", "Command line overflow"),
];

#[test]
fn thompson_carries_on() {
    carries_on("thompson", THOMPSON_FAMILY);
}

#[test]
fn mashey_carries_on() {
    carries_on("mashey", THOMPSON_FAMILY);
}

#[test]
fn pwb_carries_on() {
    carries_on("pwb", THOMPSON_FAMILY);
}

#[test]
fn bourne_carries_on() {
    let deep = ("sh deep", "nested too deeply");
    carries_on("bourne", [("sh again", "cannot fork"), BOURNE_BOMB, ("sh huge", "no space"), deep]);
}

/// Neither this shell nor the next runs two processes at once, so each borrows a bomb.
#[test]
fn swt_carries_on() {
    let (huge, deep) = (("huge", "out of memory"), ("deep", "state save stack overflow"));
    let bomb = ("bourne held_bomb", "cannot fork");
    carries_on("swt", [("again", "too many ci files"), bomb, huge, deep]);
}

#[test]
fn multics_carries_on() {
    let (huge, deep) = (("runcom huge", "Out of memory"), ("runcom deep", "Out of stack"));
    carries_on("multics", [("sh again", "No more processes"), BOURNE_BOMB, huge, deep]);
}

#[test]
fn intent_carries_on() {
    let (huge, deep) = (("sh huge", "out of memory"), ("sh deep", "nested too deeply"));
    carries_on("intent", [("sh again", "shell: "), ("sh bomb", "shell: "), huge, deep]);
}

#[test]
fn leaving_ends_a_bomb_in_the_background_and_the_disk_is_sound() {
    for machine in MACHINES {
        let scratch = Scratch::new();
        scratch.write("bomb", "sh bomb &\nsh bomb &\nwait\n");
        scratch.write("keys", "send \"echo kept >note; sh bomb &\\r\"\nexpect \"try again\"\n");
        let words = ["--shell", "thompson", "--home", "home", "--put", "bomb", "--script", "keys"];
        scratch.shellmound(&[&["boot", machine], &words[..]].concat()).ok();
        scratch.shellmound(&["disk", "check", "home"]).ok();
        assert_eq!(scratch.shellmound(&["disk", "get", "home", "note", "-"]).ok(), "kept\n");
    }
}
