//! Command files of later times: `#!` lines and `#` remarks.

use crate::support::Scratch;

const BODY: &str = "echo one # >data\n# sort x > data\n  # it's gone\necho two\n";

#[test]
fn once_remarks_are_accepted_none_of_them_runs() {
    let named = ["thompson", "mashey", "pwb", "bourne"].map(|shell| ("#!/bin/sh\n", vec!["--shell", shell]));
    let lines = ["#!/bin/sh\n", "#!/usr/bin/env bash\n", "#! /bin/ksh -\n", "# a heading\n", ""];
    for (first, options) in lines.map(|line| (line, Vec::new())).into_iter().chain(named) {
        let scratch = Scratch::new();
        scratch.write("job", [first, BODY].concat());
        scratch.write("data", "precious\n");
        let ran =
            scratch.shellmound(&[&["run", "--put", "data", "--get", "out"], &options[..], &["job"]].concat());
        assert!(ran.err.lines().count() == 1 && ran.err.contains("`#` remarks"), "{first}{}", ran.err);
        assert_eq!(
            (ran.ok(), scratch.read("out/data")),
            ("one\ntwo\n".into(), b"precious\n".into()),
            "{first}"
        );
    }
}

#[test]
fn a_number_sign_that_is_data_stays() {
    let scratch = Scratch::new();
    scratch.write("job", "#!/bin/sh\ncat <<!\n#include\n!\necho $# '# a' b#c # d\n");
    assert_eq!(scratch.shellmound(&["run", "job"]).ok(), "#include\n0 # a b#c\n");
    scratch.write("old", "# a remark\ned -\na\n#define A\n.\np\nw x\nq\n");
    assert_eq!(scratch.shellmound(&["run", "old"]).ok(), "#define A\n");
}

#[test]
fn what_the_first_line_asks_for_and_cannot_have_is_told() {
    let scratch = Scratch::new();
    scratch.write("strict", "#!/bin/sh -eu\necho a\n");
    assert!(scratch.shellmound(&["run", "strict"]).err.contains("so is the `-eu` of its first line"));
    scratch.write("snake", "#!/usr/bin/env python3\nprint(1 > 0)\n");
    scratch.shellmound(&["run", "snake"]).refused("a script for `python3`");
}

#[test]
fn a_hyphen_reads_the_command_file_from_standard_input() {
    let output = Scratch::new().raw(&["run", "--shell", "bourne", "-", "a"], b"echo $1\ncat\necho end\n");
    assert_eq!((output.status.code(), &output.stdout[..]), (Some(0), &b"a\nend\n"[..]));
}
