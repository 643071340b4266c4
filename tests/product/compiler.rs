//! The compiler, through `shellmound cc`. Each program in tests/guest/compiler prints its `.out` file,
//! whether we compile it for a guest or gcc compiles it for the host.

use crate::support::{MACHINES, Ran, Scratch, files_in};
use std::path::Path;
use std::process::Command;

pub fn run_with_gcc(scratch: &Scratch, source: &Path) -> String {
    let program = scratch.path("host");
    let gcc = Command::new("gcc")
        .args(["-std=c11", "-w", "-fwrapv", "-fsigned-char", "-o"])
        .args([&program, source])
        .output();
    Ran::from(gcc.expect("gcc runs")).ok();
    Ran::from(Command::new(program).output().unwrap()).ok()
}

fn expected(source: &Path) -> String {
    std::fs::read_to_string(source.with_extension("out")).unwrap()
}

#[test]
fn programs_print_what_they_should() {
    for machine in MACHINES {
        for source in files_in("tests/guest/compiler", "c") {
            let output = Scratch::new().compile_and_run(machine, &source).ok();
            assert_eq!(output, expected(&source), "{machine} {}", source.display());
        }
    }
}

#[test]
#[ignore = "needs the host's gcc"]
fn gcc_agrees_on_what_they_should_print() {
    for source in files_in("tests/guest/compiler", "c") {
        assert_eq!(run_with_gcc(&Scratch::new(), &source), expected(&source), "{}", source.display());
    }
}

fn rejection(source: &str) -> String {
    let scratch = Scratch::new();
    scratch.write("bad.c", source);
    let ran = scratch.shellmound(&["cc", "bad.c", "-o", "out"]);
    assert_eq!(ran.status, 1, "{source}: {}", ran.err);
    assert!(!scratch.path("out").exists());
    ran.err
}

#[test]
fn an_error_shows_its_file_line_and_place() {
    let message = rejection("int main(void)\n{\n    return 1 + nothing;\n}\n");
    for part in ["`nothing` is not declared", "bad.c:3:16", "return 1 + nothing;", "           ^^^^^^^"] {
        assert!(message.contains(part), "{part:?} is not in:\n{message}");
    }
}

#[test]
fn faults_are_named() {
    let deep = format!("int x = {}1{};", "(".repeat(5000), ")".repeat(5000));
    let cases = [
        ("int main(void) { return 0 }", "expected `;`"),
        ("int f(int); int main(void) { return f(1, 2); }", "takes 1 arguments, not 2"),
        ("int main(void) { int *p = 5; }", "expected `int *`, found `int`"),
        ("int main(void) { const int c = 1; c = 2; }", "`const`"),
        ("struct s { int a; } v; int main(void) { return v.b; }", "`struct s` has no member `b`"),
        ("int main(void) { goto away; }", "never defined"),
        ("int main(void) { switch (1) { case 1: case 1: ; } }", "appears twice"),
        ("int a[2] = {1, 2, 3};", "too many initializers"),
        ("#include <absent.h>", "cannot find the header `absent.h`"),
        ("#include \"bad.c\"", "without end"),
        ("#if 1\n", "no `#endif`"),
        ("/* open", "never ends"),
        ("long long x;", "not supported"),
        ("int f(void); int main(void) { return f(); }", "`f` is used in bad.c, but defined nowhere"),
        (
            "char a[40000], b[40000]; int main(void) { return a[0] + b[0]; }",
            "data overflows the address space",
        ),
        (&deep, "nested too deeply"),
    ];
    for (source, cause) in cases {
        let message = rejection(source);
        assert!(message.contains(cause), "{cause:?} is not in:\n{message}");
    }
}

#[test]
fn unused_functions_are_dropped_and_the_rest_have_symbols() {
    let scratch = Scratch::new();
    scratch.write("a.c", "int kept(void); int dropped(void) { return 1; } int main(void) { return kept(); }");
    scratch
        .write("b.c", "int absent(void); int unused(void) { return absent(); } int kept(void) { return 7; }");
    scratch.shellmound(&["cc", "a.c", "b.c", "-o", "program"]).ok();
    let program = scratch.read("program");
    let has = |name: &[u8]| program.windows(name.len()).any(|bytes| bytes == name);
    assert_eq!(program[..2], 0o411u16.to_le_bytes());
    assert!(has(b"_kept\0") && has(b"_main\0") && !has(b"_dropped") && !has(b"_printf"));
    assert_eq!(scratch.run("pdp11", &["--put", "program", "-c", "program"]).status, 7);
}
