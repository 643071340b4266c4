//! The intent shell at its limits, and its line editor.

use crate::support::{MACHINES, Ran, Scratch};

fn run(scratch: &Scratch, machine: &str, words: &[&str]) -> Ran {
    let start = ["run", "--machine", machine, "--shell", "intent", "--limit", "3000"];
    scratch.shellmound(&[&start, words].concat())
}

const MEMORY: [&str; 2] = ["shell.err.memory", "out of memory"];
const DEPTH: [&str; 2] = ["shell.err.depth", "nested too deeply"];

/// Each is a line that asks for too much, with the exception's identifier and message.
fn excesses() -> [(String, [&'static str; 2]); 9] {
    [
        ("set x x; while true {set x $x$x}".into(), MEMORY),
        ("set x x; while true {set x $x $x}".into(), MEMORY),
        ("set x 1 2 3 4 5 6 7 8; echo $x$x$x$x$x$x$x".into(), MEMORY),
        ("echo ${!o {while true {echo line after line}}}".into(), MEMORY),
        ("set shell.func.f f; f".into(), DEPTH),
        ("set x {eval $x}; eval $x".into(), DEPTH),
        ("echo source self >self; source self".into(), DEPTH),
        (format!("eval {{echo {}{}}}", "${!j ".repeat(1000), "}".repeat(1000)), DEPTH),
        (format!("case {} {{&[ab]'}} true", "a".repeat(1500)), DEPTH),
    ]
}

#[test]
fn an_excess_is_an_exception_that_the_shell_survives() {
    for (machine, (line, [identifier, message])) in
        MACHINES.iter().flat_map(|machine| excesses().map(|excess| (machine, excess)))
    {
        let scratch = Scratch::new();
        scratch.write("caught", format!("catch {{{line}}} e s {{echo $e}}\n{line}\necho wrong\n"));
        let ran = run(&scratch, machine, &["caught"]);
        let wanted = (1, format!("{identifier}!{message}\n"), format!("shell: {message}\n"));
        assert_eq!((ran.status, ran.out, ran.err), wanted, "{machine} {line:.40}");

        scratch.write("typed", format!("{line}\n{line}\nunset x; echo alive ${{!o {{echo and well}}}}\n"));
        let ran = run(&scratch, machine, &["--put", "typed", "-c", "shell <typed"]);
        assert_eq!(ran.err.matches(message).count(), 2, "{machine} {line:.40}: {}", ran.err);
        assert_eq!(ran.ok(), "alive and well\n");
    }
}

#[test]
fn memory_full_of_variables_can_be_emptied_again() {
    let typed = "set i 0; while true {set v$i some text to fill the memory; set i ${i ! add 1}}\n\
                 if {test $i gt 600} {echo hundreds}\n\
                 while {test $i gt 0} {set i ${i ! sub 1}; unset v$i}\n\
                 echo again | cat\n";
    for machine in MACHINES {
        let scratch = Scratch::new();
        scratch.write("typed", typed);
        let ran = run(&scratch, machine, &["--put", "typed", "-c", "shell <typed"]);
        assert_eq!(ran.err.matches("out of memory").count(), 1, "{machine}: {}", ran.err);
        assert_eq!(ran.ok(), "hundreds\nagain\n");
    }
}

#[test]
fn running_out_of_processes_or_descriptors_is_an_exception() {
    let script = "set shell.func.g {g >/dev/null}; catch g e s {echo ${e ! k {*.redir}}}\n\
                  for i 1 2 3 4 5 6 7 8 {catch {for j 1 2 3 4 5 6 7 8 {sub -b {sleep 99}}} e s {}}\n\
                  echo ${e ! k {*.sub}}\n";
    for machine in MACHINES {
        assert_eq!(run(&Scratch::new(), machine, &["-c", script]).ok(), "shell.err.redir\nshell.err.sub\n");
    }
}

#[test]
fn a_script_may_be_larger_than_memory_and_hold_many_functions() {
    let body = "  if {test $n ge 0} {set n ${n ! add 1}} {echo this is never reached}\n".repeat(5);
    let functions: String = (0..60).map(|n| format!("set shell.func.f{n} {{\n{body}}}\n")).collect();
    let calls: String = (0..300).map(|n| format!("f{} # {}\n", n % 60, "remark ".repeat(30))).collect();
    for machine in MACHINES {
        let scratch = Scratch::new();
        scratch.write("big", format!("set n 0\n{functions}{calls}echo $n | cat\n"));
        assert_eq!(run(&scratch, machine, &["big"]).ok(), "1500\n");
    }
}

/// What the screen shows after each of `bursts` has been typed, with a pause between them.
fn screen_after(machine: &str, bursts: &[&str]) -> Vec<String> {
    let scratch = Scratch::new();
    scratch.write("work/two words", "spaced\n");
    scratch.write("work/folder/inner", "nested\n");
    scratch.write("work/shell.rc", "set user.prompt {% }\n");
    let send = |keys: &&str| {
        format!(
            "send \"{}\"\nsleep 10\n",
            keys.bytes().map(|key| format!("\\x{key:02x}")).collect::<String>()
        )
    };
    scratch.write("keys", format!("expect \"% \"\n{}", bursts.iter().map(send).collect::<String>()));
    let words = ["boot", machine, "--shell", "intent", "--scratch", "--put", "work", "--script", "keys"];
    scratch.shellmound(&words).ok().lines().map(as_displayed).collect()
}

fn as_displayed(row: &str) -> String {
    let (mut cells, mut column) = (Vec::new(), 0);
    for character in row.chars() {
        match character {
            '\r' => column = 0,
            '\x08' => column -= 1,
            _ => {
                cells.resize(cells.len().max(column + 1), ' ');
                cells[column] = character;
                column += 1;
            }
        }
    }
    cells.into_iter().collect::<String>().trim_end().to_owned()
}

#[track_caller]
fn assert_shows(bursts: &[&str], rows: &[&str]) {
    for machine in MACHINES {
        let screen = screen_after(machine, bursts);
        let mut rest = screen.iter();
        for row in rows {
            assert!(rest.any(|shown| shown == row), "{machine}: {row:?} is not in its place in {screen:#?}");
        }
    }
}

#[test]
fn the_screen_follows_the_edits() {
    assert_shows(
        &["cho añb junk\x02\x02\x02\x02\x02\x0b\x02\x02\x04é\x1b[He\x1b[Fü\x08!\x1b[D\x1b[3~\r"],
        &["% echo aéb", "aéb"],
    );
    assert_shows(&["echo a\x16\x01b\x12\x02\x08\r"], &["% echo a^Ab", "% echo ab", "ab"]);
}

#[test]
fn a_long_line_scrolls_within_its_row() {
    let digits = "0123456789".repeat(20);
    for machine in MACHINES {
        let screen = screen_after(machine, &[&format!("cho {digits}\x01e\x05!\x08\r")]);
        let output = screen.iter().position(|row| *row == digits).expect("the line is run whole");
        assert!(screen[output - 1].len() < 80 && screen[output - 1].ends_with("789"), "{screen:#?}");
    }
}

#[test]
fn history_has_two_ends_and_keeps_the_line_being_typed() {
    assert_shows(
        &[
            "echo 1\r",
            "\r",
            "echo 2\r",
            "\x1b[5~\x10a\r",
            "echo new\x1b[5~\x1b[6~er\r",
            "echo d\x10\x0e\x0e\r",
        ],
        &["1", "2", "1a", "newer", "d"],
    );
}

#[test]
fn completion_knows_files_directories_and_commands() {
    assert_shows(
        &[
            "cat tw\t\r",
            "cat fo\t\t\r",
            "set shell.func.zebra {echo z}\r",
            "true; zeb\t| basen\tx\r",
            "unse\tv\r",
        ],
        &[
            "% cat two\\ words",
            "spaced",
            "% cat folder/inner",
            "nested",
            "% true; zebra | basename x",
            "% unset v",
        ],
    );
}

#[test]
fn escape_and_control_keys_depend_on_the_keymap() {
    assert_shows(
        &[
            "junk\x1b",
            "[ ]\x15echo elate\r",
            "set sle.keymap emacs\r",
            "echo em\x1b",
            "acs\r",
            "set sle.keymap doskey\r",
            "echo \x01\x04 | tr \x01\x04 12\r",
            "set sle.keymap none\r",
            "cho safe\x01e\r",
        ],
        &["elate", "emacs", "12", "safe"],
    );
}

#[test]
fn an_interrupt_ends_the_line_but_not_the_shell() {
    assert_shows(
        &[
            "while true {catch {sleep 1} e s {}}; echo wrong\r",
            "\x03",
            "read x; echo wrong\r",
            "\x03",
            "echo ok\r",
        ],
        &["% read x; echo wrong", "% echo ok", "ok"],
    );
    assert!(!screen_after("pdp11", &["cat; echo wrong\r", "\x03"]).contains(&"wrong".to_owned()));
}
