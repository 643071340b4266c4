//! No output takes the place of an input, a disk, a pipe or a link.

use crate::support::{Ran, Scratch};
use std::os::unix::fs::{FileTypeExt, symlink};
use std::process::{Command, Stdio};

/// Each writes one file, whose name goes in the place of `OUT`, and has `job` or `a.c` for an input.
const WRITERS: [&str; 7] = [
    "explain --shell bourne --html OUT job",
    "explain --shell bourne --json OUT job",
    "profile --shell bourne --folded OUT job",
    "profile --shell bourne --flame-graph OUT job",
    "run --shell bourne --printer OUT job",
    "cc a.c -o OUT",
    "disk get image job OUT",
];

fn prepared() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("job", "echo printed >/dev/lp\n");
    scratch.write("a.c", "int main(void) { return 0; }\n");
    scratch.shellmound(&["disk", "new", "image", "--blocks", "100"]).ok();
    scratch.shellmound(&["disk", "put", "image", "job"]).ok();
    scratch.shellmound(&["disk", "new", "other", "--blocks", "100"]).ok();
    scratch
}

fn write(scratch: &Scratch, writer: &str, to: &str) -> Ran {
    scratch.shellmound(&Vec::from_iter(writer.split(' ').map(|word| if word == "OUT" { to } else { word })))
}

#[test]
fn an_input_or_a_disk_is_refused_under_any_name() {
    let scratch = prepared();
    for writer in WRITERS {
        let input = [("cc", "a.c"), ("disk", "image")]
            .iter()
            .find(|row| writer.starts_with(row.0))
            .map_or("job", |row| row.1);
        for file in [input, "other"] {
            let before = scratch.read(file);
            std::fs::remove_file(scratch.path("alias")).ok();
            symlink(file, scratch.path("alias")).unwrap();
            for name in [file, "alias"] {
                let ran = write(&scratch, writer, name);
                assert!(ran.status == 125 && scratch.read(file) == before, "{writer} to {name}: {ran:?}");
            }
        }
    }
    scratch.shellmound(&["disk", "export", "pdp11", "other"]).refused("it is a Seventh Edition disk");
    let ran = scratch.shellmound(&["run", "--shell", "bourne", "--get", ".", "-c", "echo x >other"]);
    assert!(
        ran.status == 125
            && scratch.read("other").len() == 51_200
            && scratch.read("other.from-guest") == b"x\n"
    );
}

#[test]
fn a_link_is_followed_even_to_a_file_that_is_yet_to_be() {
    for writer in WRITERS {
        let scratch = prepared();
        symlink("real", scratch.path("link")).unwrap();
        for _ in 0..2 {
            write(&scratch, writer, "link").ok();
            assert!(scratch.path("link").is_symlink() && !scratch.read("real").is_empty(), "{writer}");
        }
    }
}

#[test]
fn a_pipe_is_written_to_and_stays_a_pipe() {
    for writer in WRITERS {
        let scratch = prepared();
        assert!(Command::new("mkfifo").arg(scratch.path("pipe")).status().unwrap().success());
        let reader = Command::new("cat").arg(scratch.path("pipe")).stdout(Stdio::piped()).spawn().unwrap();
        let read = std::thread::spawn(|| reader.wait_with_output().unwrap().stdout);
        write(&scratch, writer, "pipe").ok();
        assert!(read.join().unwrap().len() >= "printed\n".len(), "{writer}");
        assert!(scratch.path("pipe").metadata().unwrap().file_type().is_fifo());
    }
}

#[test]
fn another_name_for_standard_output_adds_to_it() {
    let scratch = prepared();
    scratch.write("log", "earlier\n");
    symlink("log", scratch.path("stdout")).unwrap();
    let log = std::fs::File::options().append(true).open(scratch.path("log")).unwrap();
    assert!(
        scratch.command(&["disk", "get", "image", "job", "stdout"]).stdout(log).status().unwrap().success()
    );
    assert_eq!(scratch.read("log"), b"earlier\necho printed >/dev/lp\n");
}

#[test]
fn an_earlier_output_in_a_folder_that_is_put_may_be_written_again_but_no_other_file_there() {
    let scratch = Scratch::new();
    scratch.write("job", "echo printed >/dev/lp\n");
    scratch.write("notes", "precious\n");
    let writer = "explain --shell bourne --put . --html OUT job";
    for _ in 0..2 {
        write(&scratch, writer, "page.html").ok();
    }
    assert_eq!((write(&scratch, writer, "notes").status, scratch.read("notes")), (125, b"precious\n".into()));
}

#[test]
fn an_export_replaces_only_an_unused_export() {
    let scratch = prepared();
    for _ in 0..2 {
        scratch.shellmound(&["disk", "export", "pdp11", "system"]).ok();
    }
    scratch.shellmound(&["disk", "put", "system", "job"]).ok();
    scratch.shellmound(&["disk", "export", "pdp11", "system"]).refused("disk");
}

#[test]
fn of_two_first_starts_on_one_home_disk_none_that_succeeds_loses_its_file() {
    for _ in 0..5 {
        let scratch = Scratch::new();
        symlink("real.disk", scratch.path("home")).unwrap();
        let start = |name: &'static str| {
            let output = scratch.raw(
                &["boot", "--shell", "bourne", "--home", "home"],
                format!("echo x >{name}\n").as_bytes(),
            );
            output.status.success().then_some(name)
        };
        let (one, other) = std::thread::scope(|scope| {
            let one = scope.spawn(|| start("a"));
            (start("b"), one.join().unwrap())
        });
        assert!(one.or(other).is_some() && scratch.path("home").is_symlink());
        for name in one.into_iter().chain(other) {
            scratch.shellmound(&["disk", "ls", "real.disk", name]).ok();
        }
    }
}
