//! Whatever a user's program does ends that process and nothing else.

use crate::support::{MACHINES, Scratch};

/// Runs programs whose `main` is each piece of assembly in turn, and returns the signal that ended each.
fn signals(machine: &str, bodies: &[String]) -> Vec<String> {
    let scratch = Scratch::new();
    let entry = if machine == "prime" {
        ".word TEXT_SEGMENT, . + 8, 64, 0, 0, 0, DATA_SEGMENT, 0177400, 014000"
    } else {
        ""
    };
    let mut assembly = ".data\n.globl _bodies\n_bodies:\n".to_owned();
    assembly.extend((0..bodies.len()).map(|number| format!(".word body{number}\n")));
    assembly.extend(
        bodies
            .iter()
            .enumerate()
            .map(|(number, body)| format!(".text\nbody{number}: {entry}\n{}\n", body.replace(';', "\n"))),
    );
    scratch.write("bodies.s", assembly);
    let driver =
        "#include <stdio.h>\n#include <sys/wait.h>\n#include <unistd.h>\nextern void (*bodies[])(void);
        int main(void) {
            for (int i = 0, status; i < COUNT; i++) {
                int child = fork();
                if (child == 0) { close(0); close(1); close(2); alarm(1); bodies[i](); _exit(0); }
                while (wait(&status) != child) continue;
                dprintf(1, \"%d\\n\", WTERMSIG(status));
            }
        }";
    scratch.write("driver.c", driver);
    scratch
        .shellmound(&[
            "cc",
            "--machine",
            machine,
            &format!("-DCOUNT={}", bodies.len()),
            "driver.c",
            "bodies.s",
            "-o",
            "try",
        ])
        .ok();
    let output = scratch.run(machine, &["--limit", "2000", "--put", "try", "-c", "try; echo alive"]).ok();
    output.strip_suffix("alive\n").expect("the system carries on").lines().map(str::to_owned).collect()
}

fn check(machine: &str, cases: &[(&str, u8)]) {
    let bodies: Vec<String> = cases.iter().map(|case| case.0.to_owned()).collect();
    for ((body, wanted), signal) in cases.iter().zip(signals(machine, &bodies)) {
        assert_eq!(signal, wanted.to_string(), "{body}");
    }
}

const SIGILL: u8 = 4;
const SIGBUS: u8 = 10;
const SIGSEGV: u8 = 11;
const SIGALRM: u8 = 14;

#[test]
fn on_the_pdp11() {
    let cases = [
        ("halt", SIGBUS),
        (".word 0107000", SIGILL),
        ("tst @#1", SIGBUS),
        ("clr @#0130000", SIGSEGV),
        ("spl 7; reset; br .", SIGALRM),
    ];
    check("pdp11", &cases);
}

#[test]
fn on_the_prime() {
    let cases = [
        ("hlt", SIGILL),
        ("inh", SIGILL),
        ("eio 0170004", SIGILL),
        ("stlr 021", SIGILL),
        ("lpsw sb+012", SIGILL),
        ("svc", SIGILL),
        (".word 001100", SIGILL),
        ("sta [1f]; 1: .word 5, 0", SIGSEGV),
        ("lda [1f]; 1: .word 0100, 0", SIGSEGV),
        ("lda [1f]; 1: .word 0100000, 0", SIGSEGV),
        ("lda [1f]; 1: .word 04002, 0", SIGSEGV),
        ("sta pb+010", SIGSEGV),
        ("jmp [1f]; 1: .word 4, 0", SIGSEGV),
        ("pcl [1f]; 1: .word 6, 1", SIGSEGV),
        ("pcl [1f]; 1: .word 4, 0", SIGSEGV),
        ("lda =4; sta sb+2; prtn", SIGSEGV),
        ("cra; sta lb+0400; sta lb+0401; pcl _main", SIGSEGV),
        ("1: jmp 1b", SIGALRM),
    ];
    check("prime", &cases);
}

#[test]
fn programs_of_random_words_leave_the_system_running() {
    for (machine, seed) in (0..crate::effort::cases(1)).flat_map(|seed| MACHINES.map(|name| (name, seed))) {
        let mut rng = fastrand::Rng::with_seed(1976 + seed);
        // On the PDP-11 a trap is a system call, and one of those could kill the others by right.
        let mut word =
            || std::iter::repeat_with(|| rng.u16(..)).find(|word| word >> 8 != 0o211).unwrap().to_string();
        let bodies: Vec<_> =
            (0..300).map(|_| format!(".word {}", [(); 30].map(|()| word()).join(", "))).collect();
        assert_eq!(signals(machine, &bodies).len(), bodies.len());
    }
}
