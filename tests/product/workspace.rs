//! Where a command file runs and as whom, and what `run` makes of a file that is not one.

use crate::support::{MACHINES, Scratch};

#[test]
fn files_go_where_they_are_put_and_the_working_directory_comes_back() {
    for machine in MACHINES {
        let scratch = Scratch::new();
        scratch.write("src/sub/a", "deep\n");
        scratch.write("note", "noted\n");
        scratch.write_with_mode("tool", "echo tool ran\n", 0o755);
        scratch.write("job", "pwd\ncat sub/a /usr/lib/renamed /tmp/note\ntool\necho made >b\n");
        let places = ["--put-at", "/usr/src/p", "src", "--put-at", "/usr/lib/renamed", "note"];
        let more = [
            "--put-at",
            "/tmp",
            "note",
            "--put-at",
            "/bin/",
            "tool",
            "--in",
            "/usr/src/p",
            "--get",
            "out",
            "job",
        ];
        let printed = scratch.run(machine, &[&places[..], &more].concat()).ok();
        assert_eq!(printed, "/usr/src/p\ndeep\nnoted\nnoted\ntool ran\n");
        assert_eq!((scratch.read("out/b"), scratch.read("out/sub/a")), (b"made\n".into(), b"deep\n".into()));
    }
}

#[test]
fn only_root_may_change_the_system_and_the_next_run_does_not_see_it() {
    let scratch = Scratch::new();
    let install = "echo echo new >/bin/fresh; chmod 755 /bin/fresh; fresh";
    assert_eq!(scratch.run("pdp11", &["--root", "-c", install]).ok(), "new\n");
    assert!(scratch.run("pdp11", &["-c", install]).err.contains("cannot create"));
    assert!(scratch.run("pdp11", &["--root", "-c", "fresh"]).err.contains("not found"));
}

#[test]
fn a_directory_above_the_home_disk_is_copied_out_with_it() {
    let scratch = Scratch::new();
    scratch
        .run("pdp11", &["--root", "--in", "/usr", "--get", "out", "-c", "echo a >x; echo b >guest/y"])
        .ok();
    assert_eq!((scratch.read("out/x"), scratch.read("out/guest/y")), (b"a\n".into(), b"b\n".into()));
}

#[test]
fn a_place_that_cannot_be_is_refused() {
    let scratch = Scratch::new();
    scratch.write("folder/a", "a\n");
    let run = |words: &[&str]| scratch.run("pdp11", &[words, &["-c", "pwd"]].concat());
    run(&["--in", "/usr/nowhere"]).refused("no directory /usr/nowhere");
    run(&["--put-at", "/usr/a-name-of-fifteen", "folder"]).refused("14 characters");
    run(&["--put-at", "/etc/passwd", "folder"]).refused("not a directory");
    run(&["--put-at", "/tmp/a", "absent"]).refused("absent");
}

#[test]
fn there_is_room_for_ten_thousand_files_on_either_disk() {
    let scratch = Scratch::new();
    for number in 0..10_000 {
        scratch.write(&format!("tree/d{}/f{number}.c", number / 100), format!("int n{number};\n"));
    }
    let job = ["--shell", "bourne", "-c", "cp d99/f9999.c new; cat new d0/f0.c"];
    for place in ["/usr/guest/work", "/usr/src"] {
        let ran = scratch.shellmound(&[&["run", "--in", place, "--put", "tree"], &job[..]].concat());
        assert_eq!(ran.ok(), "int n9999;\nint n0;\n");
    }
}

#[test]
fn a_guest_program_is_run_on_its_own_machine() {
    let scratch = Scratch::new();
    scratch.write("a.c", "#include <stdio.h>\nint main(int n, char **words) { puts(words[1]); return n; }\n");
    for (machine, other) in [("pdp11", "prime"), ("prime", "pdp11")] {
        scratch.shellmound(&["cc", "--machine", machine, "a.c", "-o", "program"]).ok();
        let ran = scratch.shellmound(&["run", "program", "a * $b", "c"]);
        assert_eq!((ran.status, &*ran.out, &*ran.err), (3, "a * $b\n", ""));
        scratch.shellmound(&["run", "--machine", other, "program"]).refused("is a program for the");
    }
}

#[test]
fn any_other_binary_is_named_and_not_run() {
    let scratch = Scratch::new();
    scratch.run("pdp11", &["--get", ".", "-c", "echo echo a >a; tar cf all.tar a; ar r all.a a"]).ok();
    scratch.write("host", b"\x7fELF\x02\x01\x01\0\0\0\0\0\0\0\0\0");
    scratch.write("data", Vec::from_iter((0..=255).map(|byte: u8| byte.wrapping_mul(37))));
    for (name, kind) in [
        ("all.tar", "a tar archive"),
        ("all.a", "disk ls"),
        ("host", "an ELF program"),
        ("data", "binary data"),
    ] {
        scratch.shellmound(&["run", name]).refused(kind);
    }
}
