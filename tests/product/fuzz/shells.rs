//! Damaged conformance cases, through each shell. It may complain, but it must not meet a fault.

use super::{keep, mutated, survives};
use crate::case::{bytes, latin1, parse};
use crate::effort::cases;
use crate::support::{MACHINES, Scratch, files_in};
use fastrand::Rng;
use shellmound_guest::WORLDS;

const FILES_A_BOOT: usize = 50;
const TOKENS: &str =
    "( ) { } [ ] < > << >> | ^ & && ; ;; $ ${ $1 ` ' \" \\ * ? = : , % # ! - \n \t \0 é 32768 -1";
/// An illegal instruction, a trap, an arithmetic fault, a bus error, a bad address and a bad call.
const FAULTS: [&str; 8] = ["4", "5", "6", "7", "8", "10", "11", "12"];

/// Cases that send signals could fake a fault.
fn samples(shell: &str) -> Vec<Vec<u8>> {
    let files = files_in(format!("tests/conformance/{shell}"), "cases");
    let cases = files.iter().flat_map(|path| parse(&latin1(&std::fs::read(path).unwrap())));
    let scripts = cases.map(|case| case.section("script").to_owned());
    scripts.filter(|script| !script.is_empty() && !script.contains("kill")).map(|text| bytes(&text)).collect()
}

fn try_one_boot(machine: &str, shell: &str, samples: &[Vec<u8>], seed: u64) {
    let (scratch, mut rng, tokens) =
        (Scratch::new(), Rng::with_seed(seed), TOKENS.split(' ').collect::<Vec<_>>());
    for number in 0..FILES_A_BOOT {
        scratch.write(&format!("work/case{number}"), mutated(&mut rng, samples, &tokens));
    }
    std::fs::create_dir(scratch.path("work/room")).unwrap();
    let driver = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/guest/try_each.c");
    scratch.shellmound(&["cc", "--machine", machine, driver, "-o", "work/try_each"]).ok();
    let line = format!("exec try_each /bin/{shell} {FILES_A_BOOT}");
    let words = ["run", "--machine", machine, "--shell", "bourne", "--date", "1979-01-01", "--exact"];
    let words = [&words[..], &["--limit", "600", "--put", "work", "-c", &line]].concat();
    let report = survives(&scratch, &words, &[0], seed).out;
    let signals: Vec<_> = report.lines().collect();
    let fault = signals.iter().position(|signal| FAULTS.contains(signal));
    assert!(
        signals.len() == FILES_A_BOOT && fault.is_none(),
        "{shell} on {machine}, seed {seed}, case {fault:?}: {signals:?}\n{}",
        keep(&scratch)
    );
}

#[test]
fn no_command_file_makes_a_shell_fault() {
    for (shell, first_machine) in WORLDS.iter().zip(0..) {
        let samples = samples(shell);
        for seed in 0..cases(1) {
            try_one_boot(MACHINES[(first_machine + seed as usize) % 2], shell, &samples, seed);
        }
    }
}
