//! The screen editor, typed at through `boot --script`.

use crate::support::{MACHINES, Scratch};

const SAVE_AND_LEAVE: &str = r"\x18\x13\x18\x03";

/// Runs `command` beside `files`, follows `steps` once the editor is up, and then runs `check`.
/// Returns what the editor sent, and what `check` printed.
fn session(
    machine: &str,
    files: &[(&str, &str)],
    command: &str,
    steps: &str,
    check: &str,
) -> (String, String) {
    let scratch = Scratch::new();
    std::fs::create_dir(scratch.path("work")).unwrap();
    for (name, text) in files {
        scratch.write(&format!("work/{name}"), text);
    }
    let script = format!(
        "expect \"$ \"\nsend \"{command}\\r\"\nexpect \"JOVE\"\n{steps}\nexpect \"\\x1b[24H\\x1b[K\"\nexpect \"$ \"\n\
         send \"echo BEGIN''S; {check}; echo END''S\\r\"\nexpect \"ENDS\"\n"
    );
    scratch.write("keys", script);
    let words = ["boot", machine, "--shell", "bourne", "--scratch", "--put", "work", "--script", "keys"];
    let out = scratch.shellmound(&words).ok();
    let (screen, rest) = out.split_once("BEGINS\r\n").expect(&out);
    assert!(screen.contains("echo BEGIN''S"), "the terminal echoes again: {out}");
    (screen.to_owned(), rest.split_once("ENDS").unwrap().0.replace("\r\n", "\n"))
}

#[track_caller]
fn edits(before: &str, command: &str, keys: &str, after: &str) {
    for machine in MACHINES {
        let steps = format!("send \"{keys}{SAVE_AND_LEAVE}\"");
        assert_eq!(session(machine, &[("f", before)], command, &steps, "cat f").1, after, "{machine}");
    }
}

#[test]
fn a_command_file_can_be_written_and_run() {
    for machine in MACHINES {
        let steps = r#"send "echo helo\x02l\x05\rexpr 6 + 7\x7f8\r\x18\x13new\r\x18\x03""#;
        assert_eq!(session(machine, &[], "jove", steps, "sh new").1, "hello\n14\n");
    }
}

#[test]
fn arrows_keep_their_column() {
    edits(
        "abcd\nx\nefgh\n",
        "jove f",
        r"\x1b[C\x1bOC\x1b[B\x1b[B1\x1b[A\x1b[A\x1b[D\x1b[3~",
        "abd\nx\nef1gh\n",
    );
}

#[test]
fn kills_join_and_are_yanked() {
    edits("a\nb\nc\n", "jove f", r"\x0b\x0b\x0b\x0b\x1b>\x19\x19", "c\na\nb\na\nb\n");
    edits("one two three\n", "jove f", r"\x1bf\x1b \x1bf\x17\x05\x19\x14", "one three tow\n");
}

#[test]
fn text_is_found_and_replaced() {
    edits("ab ab ab\n", "jove f", r"\x13ab\r\x13\x131\x12a\r2\x13zz\r3", "ab 23ab1 ab\n");
    edits("a a a a\n", "jove f", r"\x1b%a\raa\ryn!", "aa a aa aa\n");
}

#[test]
fn utf_8_is_edited_by_characters() {
    edits("é日本x\n", "jove f", r"\x06\x04ü\x06\x7f\x02→\x1b%ü\rö\r!", "é→öx\n");
}

#[test]
fn options_choose_the_place() {
    edits("a\nb\nc\n", "jove +2 f", "X", "a\nXb\nc\n");
    edits("a\nb\n", "jove + f", r"X\r", "a\nb\nX\n");
    let files = [
        ("d/f", "xmain()\nmain()\nc\n"),
        ("d/g", "g\n"),
        ("d/tags", "other\tg\t1\nmain\tf\t/^main()$/\n"),
        ("d/errors", "noise\nf:3: one\n\"f\", line 1: two\nf(2): three\n"),
    ];
    for machine in MACHINES {
        let edited = |command: &str, keys: &str| {
            session(machine, &files, command, &format!("send \"{keys}{SAVE_AND_LEAVE}\""), "cat d/f d/g").1
        };
        assert_eq!(edited("jove -d d -tmain", "T"), "xmain()\nTmain()\nc\ng\n");
        assert_eq!(edited("jove -d d -p errors", r"1\x18\x0e2\x18\x0e3"), "2xmain()\n3main()\n1c\ng\n");
        assert_eq!(edited("jove -w d/f d/g", r"\x18oW"), "xmain()\nmain()\nc\nWg\n");
        assert_eq!(edited("jove d/f d/g", r"\x18\x06\x0e\x0e\rN"), "xmain()\nmain()\nc\nNg\n");
    }
}

#[test]
fn it_asks_before_losing_changes() {
    let steps = r#"
        send "\x1b?yank\r"
        expect "what was last killed"
        send "x\x18\x17g\r"
        expect "replace it?"
        send "n\x18\x03"
        expect "leave anyway?"
        send "n\x18\x03y"
    "#;
    for machine in MACHINES {
        assert_eq!(session(machine, &[("f", "f\n"), ("g", "g\n")], "jove f", steps, "cat f g").1, "f\ng\n");
    }
}

#[test]
fn large_files_take_turns_and_a_larger_one_is_refused() {
    let (large, huge) = ("123456789\n".repeat(3400), "123456789\n".repeat(7000));
    let files = [("a", &*large), ("b", &large), ("huge", &huge)];
    let steps = r#"
        send "\x18\x06huge\r"
        expect "too large: the limit"
        send "\x1b>A\x18\x06b\r"
        expect "the other buffers"
        send "\x18\x13\x18\x06b\rBB\x18\x13\x18\x03"
    "#;
    for machine in MACHINES {
        let (_, out) = session(machine, &files, "jove a", steps, "cat a b huge | wc -c; jove huge");
        assert!(out.contains("138003\njove: huge: too large"), "{out}");
    }
}

#[test]
fn a_signal_restores_the_terminal_and_rescues_the_text() {
    for machine in MACHINES {
        let command = "sh -c '(sleep 5; kill $$) & exec jove f'";
        assert_eq!(
            session(machine, &[("f", "f\n")], command, "send \"new \"", "cat f jove.hup").1,
            "f\nnew f\n"
        );
    }
}

#[test]
fn redisplay_sends_little() {
    let text: String = (0..60).map(|n| format!("line {n} of a file that fills most of each row\n")).collect();
    let sent = |keys: &str| {
        let steps = format!("send \"x{keys}{SAVE_AND_LEAVE}\"");
        session("pdp11", &[("f", &text)], "jove f", &steps, "true").0.len()
    };
    let base = sent("");
    assert!(sent("0123456789") - base < 60);
    assert!(sent(r"\r") - base < 120);
}

#[test]
fn a_full_disk_loses_neither_the_file_nor_the_buffer() {
    let script = r#"
        expect "$ "
        send "echo old >f; cat /bin/* >filler; jove f\r"
        expect "JOVE"
        send "LONG\x1b<\x1brx\rLONG\r\x18\x13"
        expect "NOT saved"
        send "\x18\x17/tmp/kept\r\x18\x03"
        expect "$ "
        send "cat f; ls; wc -c </tmp/kept\r"
        expect "old\r\nf\r\nfiller\r\n"
        expect "10004\r\n"
    "#;
    for machine in MACHINES {
        let scratch = Scratch::new();
        scratch.write("keys", script.replace("LONG", &"x".repeat(100)));
        scratch.shellmound(&["disk", "new", "disk", "--blocks", "200"]).ok();
        scratch
            .shellmound(&["boot", machine, "--shell", "bourne", "--home", "disk", "--script", "keys"])
            .ok();
    }
}
