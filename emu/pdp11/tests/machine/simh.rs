//! Random programs leave the same registers, flags and memory here as under SIMH.
//!
//! Each program is cut short where SIMH is known to differ from a real 11/70; `docs/pdp11.md` lists where.

use std::collections::HashSet;
use std::fmt::Write;
use std::process::{Command, Stdio};

use fastrand::Rng;
use shellmound_core::{Machine, Stop};
use shellmound_isa::pdp11::{Format, INSTRUCTIONS, Op, decode};

use crate::bench::*;
use crate::random_case::{Case, MEMORY_END, MODES, banks, image, memory, page_descriptors};

const CASES: usize = 4000;
const MOST_STEPS: usize = 30;
const REGISTERS: [&str; 15] =
    ["R00", "R01", "R02", "R03", "R04", "R05", "KSP", "R10", "R11", "R12", "R13", "R14", "R15", "SSP", "USP"];
/// Loaded at 0 after each case: sums the rest of memory into R1, and the running sums into R2.
const CHECKSUM: [u16; 4] = [0o062001, 0o060102, 0o077303, HALT];
const SUMMED_WORDS: u16 = MEMORY_END / 2 - CHECKSUM.len() as u16;

fn word_at_pc(bench: &mut Bench) -> Option<u16> {
    let (pc, mode) = (bench.register(PC), usize::from(bench.get(PSW) >> 14).min(2));
    let pdr = MODES[mode] + 2 * (pc >> 13);
    let usable = pc & 1 == 0 && bench.get(pdr) & !0o100 == FULL_PAGE;
    usable.then(|| bench.get(pdr + PAR) * 64 + pc % 0o20000).map(|address| bench.get(address))
}

/// Executes one instruction. Gives its first word and whether it trapped, if SIMH is an oracle for it.
///
/// Mapping may refuse one access at most, since SIMH adds later errors to a frozen MMR0.
fn comparable_step(bench: &mut Bench, may_refuse: &mut bool) -> Option<(u16, bool)> {
    use Op::*;
    let word = word_at_pc(bench)?;
    let op = decode(word).map(|instruction| instruction.op);
    let (count, old_psw, old_sp) = (bench.0.instructions(), bench.get(PSW), bench.register(SP));
    bench.put(CPU_ERROR, 0).put(MMR0, 1);
    let ran = bench.0.step() == Stop::TimeReached && bench.0.instructions() > count;
    let (psw, error, mmr0) = (bench.get(PSW), bench.get(CPU_ERROR), bench.get(MMR0));
    let (refused, trapped) = (mmr0 >> 13 != 0, mmr0 & 0o200 != 0);
    let aborts_alike = !matches!(
        op,
        Some(Mov | Movb | Clr | Clrb | Sxt | Mfpi | Mfpd | Mtpi | Mtpd | Rts | Rti | Rtt | Mark)
    );
    let near_limit = |psw: u16, sp: u16| psw >> 14 == 0 && (sp & 1 != 0 || !(0o1000..0o20000).contains(&sp));
    let comparable = ran
        && !matches!(op, Some(Wait | Reset))
        && (op != Some(Div) || psw & 3 != 2) // Overflow.
        && word < 0o170000 // Floating point has its own cross-check.
        && word & 0o177700 != 0o004600 // JSR SP
        && word & 0o177000 != 0o007000 // CSM, which SIMH 3.8 can run on any model
        && (aborts_alike || !refused && error == 0)
        && (!refused || std::mem::take(may_refuse))
        && error & 0o14 == 0
        && !near_limit(old_psw, old_sp)
        && !near_limit(psw, bench.register(SP))
        && psw & 0o20 == 0
        && psw >> 14 != 2
        && psw >> 12 & 3 != 2;
    comparable.then_some((word, trapped || refused))
}

/// The instructions of a case that can be compared.
fn comparable_words(case: &Case, image: &[u16]) -> Vec<u16> {
    let mut bench = case.set_up(image);
    if !case.is_mapped {
        // A rehearsal without an I/O page shows where the case would touch devices.
        for first in MODES {
            bench.load(first, &[FULL_PAGE; 7]).put(first + 14, 0).put(MMR3, 0);
            bench.load(first + PAR, &[0, 0o200, 0o400, 0o600, 0o1000, 0o1200, 0o1400]);
        }
    }
    let (mut steps, mut visited, mut may_refuse) = (Vec::new(), HashSet::new(), case.is_mapped);
    while steps.len() < MOST_STEPS
        && visited.insert(bench.register(PC))
        && let Some(step) = comparable_step(&mut bench, &mut may_refuse)
    {
        steps.push(step);
    }
    // A yellow stack trap shows one step late, and SIMH stops before taking the last step's trap.
    if bench.get(CPU_ERROR) & 0o10 != 0 {
        steps.pop();
    }
    while steps.pop_if(|(_, trapped)| *trapped).is_some() {}
    steps.into_iter().map(|(word, _)| word).collect()
}

fn io(address: u16) -> String {
    format!("{:o}", 0o17600000 + u32::from(address))
}

fn script(case: &Case, steps: usize) -> String {
    let mut lines = vec!["reset".to_owned(), "load image.lda".to_owned(), "d CPUERR 0".to_owned()];
    for &(address, value) in &case.deposits {
        let place = if address < MEMORY_END { format!("{address:o}") } else { io(address) };
        lines.push(format!("d {place} {value:o}"));
    }
    let values = case.banks[0].iter().chain(&case.banks[1]).chain(&case.banks[2][SP..]);
    lines.extend(REGISTERS.iter().zip(values).map(|(name, value)| format!("d {name} {value:o}")));
    lines.push(format!("d PSW {:o}\nd PC {:o}\nstep {steps}", case.psw, case.pc));
    lines.push(format!("e MMR0,MMR1,MMR2,PSW,CPUERR,PC,{}", REGISTERS.join(",")));
    lines.extend(MODES.map(|first| format!("e {}-{}", io(first), io(first + PAR - 2))));
    lines.extend(CHECKSUM.iter().enumerate().map(|(index, word)| format!("d {} {word:o}", 2 * index)));
    lines.push(format!(
        "d MMR0 0\nd PSW 340\nd R00 10\nd R01 0\nd R02 0\nd R03 {SUMMED_WORDS:o}\ngo 0\ne R01,R02\n"
    ));
    lines.join("\n")
}

/// What `script` prints, from our machine.
fn outcome(case: &Case, image: &[u16], steps: usize) -> Vec<u16> {
    let mut bench = case.set_up(image);
    for _ in 0..steps {
        bench.step();
    }
    let mut values = [MMR0, MMR1, MMR2, PSW, CPU_ERROR].map(|address| bench.get(address)).to_vec();
    let [kernel, supervisor, user] = banks(&mut bench);
    values.extend([&kernel[PC..], &kernel[..PC], &supervisor[..PC], &user[SP..PC]].concat());
    values.extend(page_descriptors().map(|address| bench.get(address)));
    let add = |[sum, sums]: [u16; 2], word: &u16| {
        [sum.wrapping_add(*word), sums.wrapping_add(sum).wrapping_add(*word)]
    };
    values.extend(memory(&mut bench)[CHECKSUM.len()..].iter().fold([0, 0], add));
    values
}

/// Drops what SIMH does not keep as an 11/70 does from MMR0 to MMR2, and the PDRs' A bits.
fn normalised(values: &[u16]) -> String {
    let [mmr0, mmr1, mmr2, rest @ ..] = values else { unreachable!() };
    let changes: Vec<u8> =
        mmr1.to_le_bytes().into_iter().filter(|&change| change != 0 && change & 7 != 7).collect();
    let fault =
        if mmr0 >> 13 == 0 { String::new() } else { format!("{:o} {changes:?} {mmr2:o}:", mmr0 & 0o160177) };
    let (registers, rest) = rest.split_at(3 + REGISTERS.len());
    let (descriptors, sums) = rest.split_at(page_descriptors().count());
    let descriptors: Vec<u16> = descriptors.iter().map(|pdr| pdr & !0o200).collect();
    [registers, sums, &descriptors].concat().iter().fold(fault, |mut text, value| {
        write!(text, " {value:o}").unwrap();
        text
    })
}

/// Memory as a paper tape for the absolute loader.
fn tape(image: &[u16]) -> Vec<u8> {
    let block = |address: u16, words: &[u16]| {
        let header = [1, 6 + 2 * words.len() as u16, address];
        let mut bytes: Vec<u8> = header.iter().chain(words).flat_map(|word| word.to_le_bytes()).collect();
        bytes.push(bytes.iter().fold(0, |sum: u8, byte| sum.wrapping_sub(*byte)));
        bytes
    };
    [block(0, image), block(1, &[])].concat()
}

/// Runs `commands` and gives every value that they examine.
pub fn run_simh(commands: &str, image: &[u16]) -> Vec<u16> {
    let folder = tempfile::tempdir().unwrap();
    // SIMH ignores deposits in the page registers until it has run once.
    let setup = "set cpu 11/70\nset cpu 1M\nset cpu nofpp\nd STOP_TRAPS 0\nd STOP_VECA 0\nd STOP_SPA 0\nstep";
    std::fs::write(folder.path().join("image.lda"), tape(image)).unwrap();
    std::fs::write(folder.path().join("cases.ini"), format!("{setup}\n{commands}quit\n")).unwrap();
    let output = Command::new("pdp11").arg("cases.ini").current_dir(&folder).stdin(Stdio::null()).output();
    let text = String::from_utf8(output.expect("SIMH's pdp11 should be on the PATH").stdout).unwrap();
    text.lines().filter_map(|line| u16::from_str_radix(line.split_once(":\t")?.1.trim(), 8).ok()).collect()
}

fn assert_all_covered(words: &[u16]) {
    let seen: HashSet<Op> = words.iter().filter_map(|&word| Some(decode(word)?.op)).collect();
    for row in
        INSTRUCTIONS.iter().filter(|row| row.opcode < 0o170000 && !matches!(row.op, Op::Wait | Op::Reset))
    {
        assert!(seen.contains(&row.op), "no case compared {}", row.mnemonic);
    }
    let is_double = |word: &&u16| decode(**word).is_some_and(|row| row.format == Format::Double);
    let mode_pairs: HashSet<u16> = words.iter().filter(is_double).map(|word| word & 0o7070).collect();
    assert_eq!(mode_pairs.len(), 64);
}

#[test]
#[ignore = "needs SIMH's pdp11 on the PATH"]
fn random_programs_agree_with_simh() {
    let mut rng = Rng::with_seed(3);
    let image = image(&mut rng);
    let cases: Vec<(Case, Vec<u16>)> = std::iter::repeat_with(|| Case::new(&mut rng))
        .map(|case| (case.clone(), comparable_words(&case, &image)))
        .filter(|(_, words)| !words.is_empty())
        .take(CASES)
        .collect();
    let theirs =
        run_simh(&cases.iter().map(|(case, words)| script(case, words.len())).collect::<String>(), &image);
    let ours: Vec<_> = cases.iter().map(|(case, words)| outcome(case, &image, words.len())).collect();
    assert_eq!(theirs.len(), CASES * ours[0].len(), "SIMH did not finish");
    let mut differences = 0;
    for ((ours, theirs), (_, words)) in ours.iter().zip(theirs.chunks(ours[0].len())).zip(&cases) {
        if normalised(ours) != normalised(theirs) {
            let words: Vec<_> = words.iter().map(|word| format!("{word:06o}")).collect();
            println!("after {}\n  ours {}\n  SIMH {}", words.join(" "), normalised(ours), normalised(theirs));
            differences += 1;
        }
    }
    let words: Vec<u16> = cases.into_iter().flat_map(|(_, words)| words).collect();
    println!("compared {} instructions", words.len());
    assert_eq!(differences, 0);
    assert_all_covered(&words);
}
