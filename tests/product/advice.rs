//! What `run` says about a command that was not found must be true.

use crate::support::Scratch;

/// Shellmound's own lines.
fn advice(scratch: &Scratch, shell: &str, options: &[&str], text: &str) -> Vec<String> {
    let ran = scratch.shellmound(&[&["run", "--shell", shell], options, &["-c", text]].concat());
    ran.err.lines().filter_map(|line| line.strip_prefix("shellmound: -c, ")).map(str::to_owned).collect()
}

#[test]
fn an_original_is_named_only_if_it_has_the_command() {
    let said = |shell, text| advice(&Scratch::new(), shell, &[], text).concat();
    assert!(said("thompson", "cc x.c").ends_with("--tools v6, after `shellmound systems add v6`"));
    assert!(said("thompson", "awk x").contains("--tools v7"));
    assert!(said("bourne", "admin x").contains("--tools pwb1"));
    assert!(!said("bourne", "frobnicate").contains("systems add"));
    assert!(said("bourne", "/usr/lib/pass2 x").contains("--put-at /usr/lib/pass2 FILE"));
}

#[test]
fn tools_are_not_asked_for_twice() {
    let scratch = Scratch::new();
    scratch.write("tree/bin/greet", "echo hello\n");
    let said = advice(&scratch, "bourne", &["--tools", "tree"], "greet; cc x.c");
    assert_eq!(
        said,
        ["line 1: the guest has no `cc`, even with Seventh Edition Unix. Supply it with --put FILE"]
    );
}

#[test]
fn language_is_not_taken_for_a_missing_program() {
    let said = |shell, text| advice(&Scratch::new(), shell, &[], text);
    let remarks = said("bourne", "echo a\n# one\n#two");
    assert_eq!(remarks, ["line 2: the bourne shell has no `#` remarks, so it ran this line as a command"]);
    assert!(said("bourne", "goto end")[0].contains("language of the mashey shell"));
    assert!(said("thompson", "n=1")[0].contains("language of the bourne shell"));
    assert!(said("mashey", "cd /")[0].contains("`chdir`"));
}

#[test]
fn a_file_that_only_lacks_permission_is_not_called_missing() {
    let scratch = Scratch::new();
    scratch.write_with_mode("step", "echo ran\n", 0o644);
    assert!(advice(&scratch, "thompson", &["--put", "step"], "step")[0].contains("lacks execute permission"));
}

#[test]
fn nothing_is_said_where_supplying_a_program_would_not_help() {
    for text in
        ["echo data: not found; echo data", "PATH=/tmp; cat x", "a.out", "mv absent tool; tool", ". settings"]
    {
        assert_eq!(advice(&Scratch::new(), "bourne", &[], text), [""; 0], "{text}");
    }
}
