//! Measures this emulator against p50em on a loop in the compiler's style. It asserts no time.

use std::fs;
use std::time::Instant;

use shellmound_core::{Machine, NEVER, Stop};

use crate::bench::{V64, code};
use crate::monitor::{self, BASES, Case, PAGE_WORDS, STATUS};
use crate::peer::{FIRST_DISK, HALTED, Peer};

/// Calls a function 65,536 × `rounds` times, to sum the first three words of a string.
fn workload(rounds: u16) -> Case {
    let mut page = vec![0; PAGE_WORDS];
    let parts = [
        (0, "4000 400 0 0".to_owned()),
        (0o20, format!("{:o} 0", rounds.wrapping_neg())),
        (0o30, "141 142 143".to_owned()),
        (0o101, "4000".to_owned()),
        (
            0o1000,
            "lda|s|77 sta|12 eaxb|sb 12 pcl|pb 1200 sta|lb 422 irs|421 jmp|s|766 irs|420 jmp|s|764 svc"
                .to_owned(),
        ),
        (0o1100, "30".to_owned()),
        (0o1200, "60000 1300 20 0 0 0 64000 177400 14000".to_owned()),
        (0o1300, "lda|xb 0 sta|12 cra sta|13  ldx|12 lda|x|400 beq 1321".to_owned()),
        (0o1311, "add|13 ana|s|10 sta|13 lda|12 a1a sta|12 nop jmp|s|764  lda|13 prtn 77777".to_owned()),
    ];
    for (address, text) in parts {
        let words = code(&text);
        page[address..][..words.len()].copy_from_slice(&words);
    }
    let mut case = Case::new(page);
    case.control[BASES..STATUS + 4]
        .copy_from_slice(&[0o64000, 0o100, 0o64000, 0o177400, 0o60000, 0o1000, V64, 0o14]);
    case
}

#[test]
#[ignore = "needs p50em in SHELLMOUND_MEDIA; run with --release --nocapture for the figures"]
fn speed_against_p50em() {
    let disk = monitor::pack(&[workload(20)]);
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("monitor"), monitor::save_file()).unwrap();
    let (mut here, mut there, mut counts) = (f64::MAX, f64::MAX, (0, 0));
    for _ in 0..7 {
        fs::write(folder.path().join(FIRST_DISK), &disk).unwrap();
        let started = Instant::now();
        Peer::p50em(folder.path(), "monitor").expect(HALTED);
        there = there.min(started.elapsed().as_secs_f64());

        let (started, mut bench) = (Instant::now(), monitor::machine(disk.clone()));
        assert_eq!(bench.run(NEVER), Stop::Halted);
        here = here.min(started.elapsed().as_secs_f64());
        let mut result = disk.clone();
        bench.disk("dp0").unwrap().read_at(0, &mut result).unwrap();
        assert_eq!(monitor::unpack(&result)[0].page[0o22], 0o141 + 0o142 + 0o143);
        counts = (bench.instructions(), bench.now());
    }
    let millions = counts.0 as f64 / 1e6;
    println!(
        "{:.0} MIPS here, {:.0} under p50em: {:.1} times",
        millions / here,
        millions / there,
        there / here
    );
    println!("{:.2} MIPS by the emulated clock", millions / (counts.1 as f64 / 1e9));
}
