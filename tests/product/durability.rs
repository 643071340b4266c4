//! Whenever the program is stopped, the home disk is consistent and has all that came before the last prompt.

use crate::support::{MACHINES, Ran, Scratch};
use std::io::Read;
use std::process::{Command, Stdio};
use std::time::Duration;

const STEPS: usize = 6;
const STOPS: u64 = 200;

/// Step N makes `keptN` among other changes. A job in the background changes the disk all the while.
fn dialogue() -> String {
    let step = |n| {
        format!(
            "send \"mkdir d{n}; cp /bin/sed d{n}/big; mv d{n} e{n}; cp /etc/passwd kept{n}; rm -r e{n}\\r\"\nexpect \"% \"\n"
        )
    };
    format!(
        "expect \"% \"\nsend \"sh churn &\\r\"\nexpect \"% \"\n{}",
        (0..STEPS).map(step).collect::<String>()
    )
}

fn check(scratch: &Scratch, console: &str) {
    let finished = console.matches("% ").count().saturating_sub(2);
    if !scratch.path("disk").exists() {
        return assert_eq!(console, "");
    }
    // A sync can catch `mkdir` or `mv` between two calls, which the next boot mends.
    scratch.shellmound(&["disk", "check", "disk"]).ok();
    for step in 0..finished {
        let kept = scratch.shellmound(&["disk", "get", "disk", &format!("kept{step}"), "-"]).ok();
        assert!(kept.starts_with("root:") && kept.ends_with('\n'), "{console}");
    }
}

fn prepared() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("keys", dialogue());
    scratch.write("churn", ": again\ncp /bin/ed spare\nrm spare\nsleep 1\ngoto again\n");
    scratch
}

#[test]
fn kill_9_at_any_moment_loses_nothing() {
    for seed in 0..crate::effort::cases(STOPS) {
        let (scratch, mut rng) = (prepared(), fastrand::Rng::with_seed(seed));
        let machine = MACHINES[rng.usize(..MACHINES.len())];
        let words =
            ["boot", machine, "--shell", "mashey", "--home", "disk", "--put", "churn", "--script", "keys"];
        let mut child = scratch.command(&words).stdout(Stdio::piped()).spawn().unwrap();
        let mut output = child.stdout.take().unwrap();
        let mut console = Vec::new();
        (&mut output).take(rng.u64(..85 * STEPS as u64)).read_to_end(&mut console).unwrap();
        std::thread::sleep(Duration::from_micros(rng.u64(..8000)));
        child.kill().unwrap();
        child.wait().unwrap();
        output.read_to_end(&mut console).unwrap();
        check(&scratch, &String::from_utf8_lossy(&console));
    }
}

/// A limit on the size of files stands in for a full disk.
#[test]
fn a_host_that_cannot_write_stops_the_machine_and_leaves_the_disk_whole() {
    let scratch = prepared();
    scratch.shellmound(&["disk", "new", "disk"]).ok();
    let before = scratch.read("disk");
    let limited = "trap '' XFSZ; ulimit -f 100; exec \"$0\" boot --home disk --script keys";
    let ran = Ran::from(
        Command::new("sh")
            .args(["-c", limited, env!("CARGO_BIN_EXE_shellmound")])
            .current_dir(scratch.path(""))
            .output()
            .unwrap(),
    );
    assert!(ran.status == 125 && ran.err.contains("cannot save"), "{ran:?}");
    assert!(scratch.read("disk") == before && !scratch.path("disk.saving").exists());
    check(&scratch, &ran.out);
}
