//! `shellmound boot`, without a terminal.

use crate::support::{MACHINES, Ran, Scratch};

fn typed(scratch: &Scratch, words: &[&str], input: &str) -> String {
    Ran::from(scratch.raw(&[&["boot", "--shell", "mashey"], words].concat(), input.as_bytes())).ok()
}

#[test]
fn the_home_disk_is_kept_between_boots_and_machines() {
    let scratch = Scratch::new();
    typed(&scratch, &[], "expr 6 + 36 >answer\n");
    for machine in MACHINES {
        assert!(typed(&scratch, &[machine], "cat answer\n").contains("42\r\n"));
    }
    assert!(typed(&scratch, &["--scratch"], "cat answer\n").contains("can't open answer"));
}

#[test]
fn a_script_that_ends_at_once_still_keeps_its_files() {
    let scratch = Scratch::new();
    scratch.write(
        "keys",
        "expect \"% \"\nsend \"expr 1 + 98 >late; expr 500 + 55; sleep 1000\\r\"\nexpect \"555\"\n",
    );
    typed(&scratch, &["--home", "disk", "--script", "keys"], "");
    assert!(typed(&scratch, &["--home", "disk"], "cat late\n").contains("99\r\n"));
}

#[test]
fn a_put_that_does_not_fit_changes_nothing() {
    let scratch = Scratch::new();
    typed(&scratch, &["--home", "disk"], "echo old >a\n");
    let before = scratch.read("disk");
    scratch.write("tree/a", "new");
    scratch.write("tree/b", vec![1; 4_900_000]);
    scratch.shellmound(&["boot", "--home", "disk", "--put", "tree"]).refused("the disk is full");
    assert!(scratch.read("disk") == before);
}

#[test]
fn a_file_that_is_no_home_disk_is_refused_untouched() {
    let scratch = Scratch::new();
    scratch.write("notes", "my notes\n");
    scratch
        .shellmound(&["boot", "--home", "notes"])
        .refused("notes: not a Sixth or Seventh Edition file system");
    assert_eq!(scratch.read("notes"), b"my notes\n");
    scratch.write("future", "Shellmound home disk, format 999\n");
    scratch.shellmound(&["boot", "--home", "future"]).refused("needs a newer shellmound");
}

#[test]
fn a_script_names_the_line_that_waited_in_vain() {
    let scratch = Scratch::new();
    scratch.write("keys", "# a comment\nexpect \"% \"\nsleep 0.5\nexpect \"never\"\n");
    let ran = scratch.shellmound(&["boot", "--scratch", "--script", "keys"]);
    assert_eq!((ran.status, &*ran.out), (1, "% "));
    assert!(ran.err.contains("keys, line 4: expect \"never\""), "{}", ran.err);
    scratch.write("keys", "send hello\n");
    scratch
        .shellmound(&["boot", "--scratch", "--script", "keys"])
        .refused("line 1: send hello: expected text in double quotes");
}

#[test]
fn the_exported_disk_boots_by_itself_and_scratch_leaves_it_alone() {
    let scratch = Scratch::new();
    scratch.shellmound(&["disk", "export", "pdp11", "system"]).ok();
    let modified = || scratch.path("system").metadata().unwrap().modified().unwrap();
    let before = modified();
    scratch.write("keys", "expect \"% \"\nsend \"/usr/examples/loopdump x y >f; sync; cat f\\r\"\nexpect \"x y\\r\\ny\\r\\n% \"\n");
    scratch.shellmound(&["boot", "pdp11", "--attach", "rp0=system", "--scratch", "--script", "keys"]).ok();
    assert_eq!(modified(), before);
    scratch.shellmound(&["boot", "--attach", "xy0=system"]).refused("no drive `xy0`");
    scratch.shellmound(&["boot", "--attach", "rk0=absent"]).refused("absent: No such file");
}
