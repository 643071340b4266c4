//! `run` without `--shell`.

use crate::case::{bytes, latin1, parse};
use crate::support::{Scratch, files_in};

#[test]
fn the_choice_and_its_reason_take_one_line() {
    let ran = Scratch::new().shellmound(&["run", "-c", "echo start\nn=2\necho $n"]);
    assert_eq!(ran.err, "shellmound: using the bourne shell, because line 2 has \"n=2\"\n");
    assert_eq!(ran.ok(), "start\n2\n");
}

#[test]
fn a_plain_file_goes_to_mashey() {
    let ran = Scratch::new().shellmound(&["run", "-c", ": greet\necho hello $1 | cat", "you"]);
    assert!(ran.err.starts_with("shellmound: using the mashey shell, because nothing"), "{}", ran.err);
    assert_eq!(ran.ok(), "hello you\n");
}

#[test]
fn a_later_heading_is_passed_over_unless_the_text_must_be_exact() {
    let scratch = Scratch::new();
    scratch.write("new", "#!/bin/sh\n# it's (only) a heading\necho ran\nfi\n");
    let ran = scratch.shellmound(&["run", "new"]);
    assert_eq!(
        (&*ran.out, ran.err.lines().nth(1)),
        ("ran\n", Some("new: syntax error at line 5: `fi' unexpected"))
    );
    assert!(
        scratch
            .shellmound(&["run", "--shell", "bourne", "--exact", "new"])
            .err
            .contains("#!/bin/sh: not found")
    );
}

#[test]
fn whole_programs_print_what_they_should() {
    for shell in ["pwb", "bourne"] {
        let files = files_in(format!("tests/conformance/{shell}"), "cases");
        let programs = files.iter().find(|path| path.ends_with("programs.cases")).unwrap();
        for case in parse(&latin1(&std::fs::read(programs).unwrap())) {
            let scratch = Scratch::new();
            case.place_files(&scratch);
            scratch.write("script", bytes(case.section("script")));
            let mut words = vec!["run", "--limit", "3000", "--put", "work", "script"];
            words.extend(case.arguments.iter().map(String::as_str));
            let output = scratch.raw(&words, &bytes(case.section("stdin")));
            assert_eq!(latin1(&output.stdout), case.section("stdout"), "{}", latin1(&output.stderr));
        }
    }
}
