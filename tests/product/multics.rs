//! The Multics Shell at a terminal, and at the limits of its memory and stack.

use crate::support::{MACHINES, Ran, Scratch};

fn run(machine: &str, script: &str) -> Ran {
    let scratch = Scratch::new();
    scratch.write("script", script);
    scratch.shellmound(&["run", "--machine", machine, "--shell", "multics", "--limit", "900", "script"])
}

#[test]
fn a_session_has_ready_lines_and_survives_an_interrupt() {
    let script = r#"
        expect "r "
        send "echo `two\rlines' {times 6 7}\r"
        expect "lines 42\r\nr "
        send "write loop `while `plus 1' `'' `echo not %`reached%''\r"
        expect "\nr "
        send "runcom loop; echo {plus 600 66}\r"
        sleep 1
        send "\x03"
        expect "\nr "
        send "echo `unfinished\r"
        sleep 1
        send "\x03"
        expect "\nr "
        send "return; nowhere\r"
        expect "\nr "
        send "option brief on; echo {plus 10 1}\r"
        expect "11\r\n"
        send "echo {plus 10 2}\r"
        expect "12\r\n"
        sleep 1
    "#;
    for machine in MACHINES {
        let scratch = Scratch::new();
        scratch.write("keys", script);
        let out = scratch
            .shellmound(&["boot", machine, "--shell", "multics", "--scratch", "--script", "keys"])
            .ok();
        for absent in ["not reached", "666", "not found", "Syntax"] {
            assert!(!out.contains(absent), "{out}");
        }
        assert!(out.ends_with("11\r\necho {plus 10 2}\r\n12\r\n"), "{out}");
    }
}

const DEPTH: &str = "write f `entry f (n integer) integer' \
    `if {arg n} `return {plus 1 {f {minus {arg n} 1}}}'' `return 0'\n";

#[test]
fn running_out_of_stack_is_survived() {
    let nested = format!("echo {}{}", "(".repeat(3000), ")".repeat(3000));
    let script =
        format!("{DEPTH}f -1\nsetval t `do {{getval t}}'; do {{getval t}}\n{nested}\necho {{f 40}}\n");
    for machine in MACHINES {
        let ran = run(machine, &script);
        assert_eq!((ran.status, &*ran.out, ran.err), (1, "40\n", "shell: Out of stack.\n".repeat(3)));
    }
}

#[test]
fn running_out_of_memory_is_survived() {
    let double = "setval s x; while `plus 1' `setval s {concat {getval s} {getval s}}'";
    let long_line = format!("echo `{}'", "\necho not a command".repeat(4000));
    let fill = "setval i 0; while `plus 1' \
        `setval i {plus {getval i} 1}; setval {getval i} {concat {getval i} {contents f}}'";
    let empty = "while `minus {getval i} 1' `setval i {minus {getval i} 1}; setval {getval i} {}'";
    let script = format!(
        "{DEPTH}{double}\necho {{length {{getval s}}}}; setval s {{}}\n{long_line}\n\
         {fill}\necho {{less 250 {{getval i}}}}\n{empty}\necho {{f 40}}\n"
    );
    for machine in MACHINES {
        let ran = run(machine, &script);
        assert_eq!(
            (ran.status, &*ran.out, ran.err),
            (1, "16384\n1\n40\n", "shell: Out of memory.\n".repeat(3))
        );
    }
}

#[test]
fn a_long_procedure_fits() {
    let lines = "setval total {plus {getval total} {times 2 {arg n}}} \"and a comment after it\n".repeat(300);
    let script = "setval total 0; big 1; big 2; echo {getval total}";
    for machine in MACHINES {
        let scratch = Scratch::new();
        scratch.write("big", format!("entry big (n integer)\n{lines}"));
        let words = ["run", "--machine", machine, "--shell", "multics", "--put", "big", "-c", script];
        assert_eq!(scratch.shellmound(&words).ok(), "1800\n");
    }
}
