//! However `boot` is left, what was typed is done and no editor loses its text.

use crate::support::{MACHINES, Ran, Scratch};

const SHELLS: [&str; 7] = ["thompson", "mashey", "pwb", "bourne", "swt", "multics", "intent"];

fn boot(scratch: &Scratch, words: &[&str], keys: &str) -> Ran {
    scratch.raw(&[&["boot", "--home", "home"], words].concat(), keys.as_bytes()).into()
}

fn piped(shell: &str, keys: &str) -> Scratch {
    let scratch = Scratch::new();
    boot(&scratch, &["--shell", shell], keys).ok();
    scratch
}

fn scripted(lines: &str) -> (Scratch, Ran) {
    let scratch = Scratch::new();
    scratch.write("keys", lines);
    let ran = boot(&scratch, &["--shell", "bourne", "--script", "keys"], "");
    (scratch, ran)
}

#[track_caller]
pub fn kept(scratch: &Scratch, name: &str) -> String {
    scratch.shellmound(&["disk", "get", "home", name, "-"]).ok()
}

#[test]
fn every_editor_saves_on_both_machines() {
    for (machine, shell) in MACHINES.into_iter().flat_map(|machine| SHELLS.map(|shell| (machine, shell))) {
        let scratch = Scratch::new();
        boot(&scratch, &[machine, "--shell", shell], "jove f\nunsaved\x1dq").ok();
        boot(&scratch, &[machine, "--shell", shell], "ed\na\nunsaved\n\x1dq").ok();
        assert_eq!(kept(&scratch, "jove.hup"), "unsaved");
        assert_eq!(kept(&scratch, if shell == "swt" { "ed.logout" } else { "ed.hup" }), "unsaved\n");
    }
}

#[test]
fn rescued_text_reaches_the_home_disk_from_any_directory() {
    for place in ["cd /tmp", "cd /bin", "mkdir shut; chmod 555 shut; cd shut", "HOME=/tmp; export HOME; cd"] {
        assert_eq!(kept(&piped("bourne", &format!("{place}; jove f\ntext")), "jove.hup"), "text");
        assert_eq!(kept(&piped("bourne", &format!("{place}; ed\na\ntext\n")), "ed.hup"), "text\n");
    }
    assert_eq!(kept(&piped("bourne", "mkdir d; cd d; ed\na\ntext\n"), "d/ed.hup"), "text\n");
}

#[test]
fn a_rescue_replaces_no_file_and_no_other_rescue() {
    let scratch = piped("bourne", "echo old >ed.hup; ed\na\nouter\n.\n!ed\na\ninner\n");
    let mut texts = ["ed.hup", "ed.hup2", "ed.hup3"].map(|name| kept(&scratch, name));
    texts[1..].sort();
    assert_eq!(texts, ["old\n", "inner\n", "outer\n"]);
}

#[test]
fn a_large_buffer_is_saved_whole_beside_a_process_that_will_not_stop() {
    for machine in MACHINES {
        let (scratch, text) =
            (Scratch::new(), "a line of a long text that has not been written yet\n".repeat(3000));
        scratch.write("long", &text);
        let keys = "expect \"$ \"\nsend \"nohup yes >/dev/null &\\red long\\r\"\nexpect \"156000\"";
        scratch.write("keys", keys);
        boot(&scratch, &[machine, "--shell", "bourne", "--put", "long", "--script", "keys"], "").ok();
        assert!(kept(&scratch, "ed.hup") == text);
    }
}

#[test]
fn a_stopped_terminal_does_not_keep_an_editor_from_saving() {
    assert_eq!(kept(&piped("bourne", "ed\na\ntext\n.\n!ls -l /bin\n\x13"), "ed.hup"), "text\n");
}

#[test]
fn restoring_a_snapshot_hangs_up_on_the_present_machine() {
    assert_eq!(
        kept(&piped("mashey", "\x1dsave start\nc\njove f\ntext\x1drestore start\n"), "jove.hup"),
        "text"
    );
}

#[test]
fn swt_keeps_its_variables_after_a_hangup() {
    assert!(kept(&piped("swt", "set colour = mauve\n\x1dq"), ".vars").contains("mauve"));
}

#[test]
fn a_last_line_needs_no_return() {
    for shell in SHELLS {
        assert!(kept(&piped(shell, "cp /etc/passwd copy"), "copy").contains("guest"), "{shell}");
    }
    assert_eq!(kept(&piped("mashey", "cat >f\nas it is"), "f"), "as it is");
    assert!(piped("mashey", "\x1dsave state").path("state").exists());
}

#[test]
fn piped_input_may_end_anywhere() {
    for unfinished in
        ["if true\nthen", "echo 'open", "stty raw; cat\n", "cat </dev/line1\n", "trap '' 1; jove\n"]
    {
        assert_eq!(kept(&piped("bourne", &format!("echo done >f\n{unfinished}")), "f"), "done\n");
    }
    assert_eq!(kept(&piped("bourne", "sh\nsleep 1; sort >f\nb\na"), "f"), "a\nb\n");
    assert_eq!(kept(&piped("bourne", "echo abc >f; jove f\n"), "f"), "abc\n");
    assert_eq!(kept(&piped("intent", "ed\ra\rtyped ahead\r.\rw f\rq\r"), "f"), "typed ahead\n");
}

#[test]
fn a_scripts_last_command_runs_to_its_end() {
    for after in ["", "sleep 0.1 # not long enough", "timeout 200 ; nor is this a wait"] {
        let (scratch, ran) = scripted(&format!("send \"sleep 100; echo late >f; cat f\\r\"\n{after}"));
        assert!(ran.ok().contains("late\r\n$ "));
        assert_eq!(kept(&scratch, "f"), "late\n");
    }
    scripted("expect \"$ \"\nsend \"\\4\\4\"").1.ok();
}

#[test]
fn a_script_fails_if_its_last_command_has_not_run() {
    for (lines, message) in [
        ("timeout 20\nsend \"sleep 30\\r\"", "line 2: send \"sleep 30\\r\": it was still running after 20"),
        (
            "timeout 20\nsend \"sleep 30\\r\"\nsend \"date\\r\"",
            "line 3: send \"date\\r\": nothing has read this",
        ),
        ("send \"\\4\"\nsleep 9\nsend \"date\\r\"", "line 3: send \"date\\r\": the system ended before"),
        ("send \"\\4date\\r\"", "the system ended before"),
        ("send \"date\"", "the line has no \\r at its end"),
    ] {
        let ran = scripted(lines).1;
        assert!(ran.status == 1 && ran.err.contains(message), "{lines}: {ran:?}");
    }
}

#[test]
fn an_attached_system_is_left_when_it_has_done_its_work() {
    let scratch = Scratch::new();
    scratch.shellmound(&["disk", "export", "pdp11", "system"]).ok();
    let words = ["boot", "--attach", "rp0=system", "--scratch"];
    assert!(Ran::from(scratch.raw(&words, b"sleep 20; expr 6 + 36")).ok().contains("42"));
}

#[test]
#[ignore = "needs v7.dsk in SHELLMOUND_MEDIA"]
fn the_seventh_editions_ed_saves_too() {
    let scratch = Scratch::new();
    let disk = crate::support::media("v7.dsk");
    scratch.shellmound(&["systems", "add", "v7", disk.to_str().unwrap(), "--yes"]).ok();
    let many = "echo one more line >>many\n".repeat(50);
    for (keys, text) in
        [(format!("{many}ed\na\nfirst"), "first\n"), ("ed\na\nsecond\n\x1dq".into(), "second\n")]
    {
        Ran::from(scratch.raw(&["boot", "v7"], keys.as_bytes())).ok();
        let shown = Ran::from(scratch.raw(&["boot", "v7"], b"cat ed.hup; grep -c line many\n")).ok();
        assert!(shown.replace('\r', "").contains(&format!("{text}50\n")), "{shown}");
    }
}
