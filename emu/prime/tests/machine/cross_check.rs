//! Runs the same random programs here and under p50em.

use std::collections::HashSet;
use std::fs;
use std::time::Duration;

use fastrand::Rng;
use shellmound_core::{Machine, NEVER, Stop};
use shellmound_isa::prime::{Format, Instruction, Mode, Op, decode, disassemble, is_indexable};
use shellmound_prime::Registers;

use crate::bench::{Bench, EQ, RING_3, code, pointer};
use crate::monitor::{self, Case, FAULTS, NEXT_FAULT, PAGE, PAGE_WORDS, SAVED};
use crate::peer::{FIRST_DISK, HALTED, Peer};
use crate::random_case::{MODES, call, exact_arithmetic, scramble};

const CASES_PER_MODE: usize = 2500;
const LONGEST_CASE: usize = 12;

/// An instruction that a case has executed.
struct Step {
    mode: Mode,
    pc: u16,
    words: [u16; 3],
    before: Registers,
    /// The word number that a memory reference names, and what is there.
    operand: (u16, u16),
}

impl Step {
    /// Its mode, and the bits that choose its form of address.
    fn form(&self) -> Option<(u8, u16)> {
        let word = self.words[0];
        let bits = match (self.mode, self.mode.is_long(word)) {
            (Mode::V64, true) => 0o141423,
            (_, true) => 0o141403,
            (_, false) => 0o141000,
        };
        let is_reference = decode(word, self.mode)?.format == Format::Memory && is_indexable(word);
        is_reference.then_some((self.mode as u8, word & bits))
    }

    /// In 32R a long form's first address has 16 bits, and 100000 to 100007 are other names for the registers.
    fn may_chain_through_a_high_alias(&self) -> bool {
        let ([word, second, _], Registers { x, y, .. }) = (self.words, self.before);
        let places = [y, y.wrapping_sub(1), second, second.wrapping_add(y)];
        let is_alias = |place: u16| [place, place.wrapping_add(x)].iter().any(|place| place & !7 == 0x8000);
        self.mode == Mode::R32 && self.mode.is_long(word) && places.into_iter().any(is_alias)
    }

    /// False for what meets one of the differences in docs/prime.md, or has cases of its own.
    fn is_comparable(&self) -> bool {
        use Op::*;
        let Self { mode, words: [word, second, _], before: registers, operand: (address, content), .. } =
            *self;
        let Some(instruction) = decode(word, mode) else { return false };
        let (is_v, count) = (mode == Mode::V64, 64 - word % 64);
        let is_double = !is_v && registers.keys & 0o40000 != 0;
        match instruction.op {
            _ if instruction.format == Format::Memory && self.may_chain_through_a_high_alias() => false,
            Cgt => self.pc.checked_add(second).is_some_and(|end| end < 0xfff0),
            Jst => address >= 8,
            Eio => registers.keys & EQ == 0,
            Fad | Fsb | Fmp | Fdv | Dfad | Dfsb | Dfmp | Dfdv | Fcm | Inta | Intl | Int | Pcl | Prtn
            | Argt | Stex => false,
            Frn | Fcs | Dfcs | Cls | Caz | Rsav | Rrst | Calf | Unimplemented => false,
            Eafa => word & 0o10 == 0 && second & 0o4000 == 0,
            Alfa | Stfa | Lfli | Tlfl | Tfll | Ldc | Stc => word & 0o10 == 0,
            Ldlr | Stlr => !matches!(address & 0o37, 0o10..=0o17),
            Fld | Fst | Dfld | Dfst | Flx | Entr => is_v || address >= 8,
            Lda | Sta | Add => !is_double || (8..mode.address_mask()).contains(&address),
            Sub => !is_double,
            Lrl | Lll => count != 32,
            Lls => is_v || count < 31,
            Nrm | Flot => registers.b < 0x8000,
            Tak | Otk => registers.a & 0o470 == 0 && MODES.iter().any(|mode| mode.1 == registers.a & 0o16000),
            Xec => {
                let is_plain = |row: &Instruction| matches!(row.format, Format::None | Format::Shift);
                let inner = Self { words: [content, 0, 0], ..*self };
                address >= 8 && decode(content, mode).is_some_and(is_plain) && inner.is_comparable()
            }
            _ => true,
        }
    }
}

fn page_word(bench: &Bench, address: u16) -> u16 {
    bench.words::<1>(PAGE + address % 1024)[0]
}

/// Finds the next instruction's effective address by running a JMP of the same form in its place.
fn operand(bench: &mut Bench, word: u16) -> (u16, u16) {
    let (before, next_fault) = (bench.registers(), bench.words::<1>(NEXT_FAULT));
    let place = PAGE + before.pb as u16 % 1024;
    let extension = if MODES.iter().any(|mode| mode.1 == before.keys & 0o16000 && mode.0.is_long(word)) {
        0o14
    } else {
        0
    };
    let kept = if is_indexable(word) { 0o141777 } else { 0o101777 } & !extension;
    let address = bench.load(place, &[word & kept | 0o2000]).steps(1).pb as u16;
    bench.load(place, &[word]).load(NEXT_FAULT, &next_fault).set_registers(before);
    (address, page_word(bench, address))
}

/// Runs a case here. `Err` has the address of the first instruction that it should not reach.
fn trace(bench: &mut Bench, case: &Case) -> Result<Vec<Step>, u16> {
    monitor::enter(bench, case);
    let mut steps = Vec::new();
    loop {
        let registers = bench.registers();
        if registers.pb & pointer(0o7776, 0) == pointer(4, 0) {
            return Ok(steps);
        }
        let pc = registers.pb as u16;
        let mode = MODES.iter().find(|mode| mode.1 == registers.keys & 0o16000).unwrap().0;
        let words = [0, 1, 2].map(|offset| page_word(bench, pc.wrapping_add(offset)));
        let step = Step { mode, pc, words, before: registers, operand: operand(bench, words[0]) };
        let is_end = words[0] == code("svc")[0];
        if !(8..0xfff0).contains(&pc) || !is_end && (steps.len() == LONGEST_CASE || !step.is_comparable()) {
            return Err(pc);
        }
        // Where these fault, p50em uses a physical queue, loops for ever or leaves S changed.
        let faults_otherwise =
            code("atq rbq cea").contains(&words[0]) || mode == Mode::R32 && mode.is_long(words[0]);
        steps.push(step);
        if bench.steps(1).pb >> 16 == 0o60005 && faults_otherwise {
            return Err(pc);
        }
    }
}

/// Ends a random program with an SVC before it goes too far.
fn tamed(bench: &mut Bench, mut case: Case) -> Option<(Case, Vec<Step>)> {
    if let Err(pc) = trace(bench, &case) {
        case.page[usize::from(pc) % PAGE_WORDS] = code("svc")[0];
    }
    trace(bench, &case).ok().filter(|steps| steps.len() > 1).map(|steps| (case, steps))
}

fn run_here(disk: Vec<u8>) -> Vec<Case> {
    let mut result = vec![0; disk.len()];
    let mut bench = monitor::machine(disk);
    assert_eq!(bench.run(NEVER), Stop::Halted);
    bench.disk("dp0").unwrap().read_at(0, &mut result).unwrap();
    monitor::unpack(&result)
}

fn run_there(disk: &[u8]) -> Vec<Case> {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join(FIRST_DISK), disk).unwrap();
    fs::write(folder.path().join("monitor"), monitor::save_file()).unwrap();
    // If it never halts, the comparison shows the case that it stuck in.
    Peer::p50em(folder.path(), "monitor").wait_for(HALTED, Duration::from_secs(60));
    monitor::unpack(&fs::read(folder.path().join(FIRST_DISK)).unwrap())
}

/// A case's results as one list of words, with the RSAV block's stale cells cleared.
fn results(mut case: Case, is_p50em: bool) -> Vec<u16> {
    for cell in (0..12).filter(|cell| case.control[SAVED] & 1 << cell == 0).collect::<Vec<_>>() {
        case.control[SAVED + 23 - 2 * cell..][..2].fill(0);
    }
    // A fault's address has, or lacks, other bits of the pointer that led to it.
    case.control[FAULTS + 4] &= 0o7777;
    if is_p50em {
        case.control.swap(SAVED + 1, SAVED + 2);
    }
    [case.control, case.page].concat()
}

fn report(steps: &[Step], ours: &[u16], theirs: &[u16]) -> String {
    let line = |&Step { mode, pc, words, before: Registers { a, b, x, y, keys, .. }, .. }: &Step| {
        let text = disassemble(mode, pc, &words).text;
        format!("  {mode:?} {pc:o}: {text:24} a={a:o} b={b:o} x={x:o} y={y:o} keys={keys:o}\n")
    };
    let differences = (0..ours.len()).filter(|&place| ours[place] != theirs[place]).take(5);
    let differences = differences
        .map(|place| format!("  word {place}: {:o} here, {:o} there\n", ours[place], theirs[place]));
    steps.iter().map(line).chain(differences).collect()
}

fn compare(cases: Vec<(Case, Vec<Step>)>) {
    let (cases, traces): (Vec<_>, Vec<_>) = cases.into_iter().unzip();
    let disk = monitor::pack(&cases);
    let (theirs, ours) = (run_there(&disk), run_here(disk));
    let mut failures = Vec::new();
    for ((ours, theirs), steps) in ours.into_iter().zip(theirs).zip(&traces) {
        assert_eq!(ours.control[FAULTS] & RING_3, RING_3, "the case did not run");
        let (ours, theirs) = (results(ours, false), results(theirs, true));
        if ours != theirs {
            failures.push(report(steps, &ours, &theirs));
        }
        if theirs[FAULTS] == 0 {
            break;
        }
    }
    assert!(
        failures.is_empty(),
        "{} cases differ:\n{}",
        failures.len(),
        failures[..failures.len().min(25)].join("\n")
    );
}

#[test]
#[ignore = "needs p50em in SHELLMOUND_MEDIA"]
fn random_instructions_in_every_mode_and_form_agree_with_p50em() {
    let (mut rng, mut bench, mut cases) = (Rng::with_seed(400), monitor::machine(Vec::new()), Vec::new());
    bench.finish();
    for mode in MODES {
        let candidates = std::iter::repeat_with(|| scramble(&mut rng, mode));
        cases.extend(candidates.filter_map(|case| tamed(&mut bench, case)).take(CASES_PER_MODE));
    }
    let forms: HashSet<_> = cases.iter().flat_map(|(_, steps)| steps).filter_map(Step::form).collect();
    // Eight short forms in each mode, 16 long ones in each R mode and 32 in V mode.
    assert_eq!(forms.len(), 5 * 8 + 2 * 16 + 32);
    println!("{} instructions", cases.iter().map(|(_, steps)| steps.len()).sum::<usize>());
    compare(cases);
}

#[test]
#[ignore = "needs p50em in SHELLMOUND_MEDIA"]
fn exact_floating_arithmetic_agrees_with_p50em() {
    let mut rng = Rng::with_seed(401);
    compare((0..1000).map(|_| (exact_arithmetic(&mut rng), Vec::new())).collect());
}

#[test]
#[ignore = "needs p50em in SHELLMOUND_MEDIA"]
fn calls_with_random_arguments_agree_with_p50em() {
    let mut rng = Rng::with_seed(402);
    compare((0..1000).map(|_| (call(&mut rng), Vec::new())).collect());
}
