//! A guest program that runs cases from a disk and writes each one back with its results.
//!
//! A case runs in ring 3 until it faults. Its one page appears at every address of nearly every segment,
//! so any address that it forms is good, and it cannot harm the monitor.

use shellmound_core::Disk;

use crate::bench::{Bench, START, code};

pub const PAGE_WORDS: usize = 1024;
const RECORD_WORDS: usize = 1040;

/// Places in a case's control record.
const CONTROL_WORDS: usize = 0o200;
const MORE: usize = 0;
/// An RSAV block, SB and LB; the case starts with them and leaves its own.
pub const SAVED: usize = 1;
pub const BASES: usize = 28;
pub const STATUS: usize = 32;
/// Where ring 0's fault table was entered, then two entries of the concealed stack.
pub const ENTRY: usize = 36;
pub const FAULTS: usize = 37;
const PROGRAM: usize = 0o100;

/// Physical addresses, which are also word numbers in the monitor's segment.
const CONSTANTS: u16 = 0o1400;
const RING_0_TABLE: u16 = 0o1500;
const RING_3_TABLE: u16 = 0o1600;
const PCB: u16 = 0o1700;
pub const NEXT_FAULT: u16 = PCB + 0o75;
const CONTROL: u16 = 0o2000;
const CASE_MAP: u16 = 0o3000;
const MONITOR_MAP: u16 = 0o3100;
const DESCRIPTORS: u16 = 0o4000;
pub const PAGE: u16 = 0o10000;
const LOOP: u16 = 0o1100;
const CAUGHT: u16 = 0o1200;

#[derive(Clone)]
pub struct Case {
    pub control: Vec<u16>,
    pub page: Vec<u16>,
}

impl Case {
    pub fn new(page: Vec<u16>) -> Self {
        let mut control = vec![0; CONTROL_WORDS];
        control[MORE] = 1;
        Self { control, page }
    }
}

fn control(place: usize) -> u16 {
    CONTROL + place as u16
}

fn constants() -> String {
    let channel =
        |words: usize, address: u16| format!("{:o} {address:o}", (words as u16).wrapping_neg() << 4);
    let (page, record) = (channel(PAGE_WORDS, PAGE), channel(CONTROL_WORDS, CONTROL));
    format!(
        "0 {:o}  4 {PCB:o}  4 {LOOP:o} 14000 14  {page} {record}  {:o} {:o}",
        DESCRIPTORS / 2,
        control(PROGRAM),
        control(FAULTS)
    )
}

/// Memory from address 0, to be entered at 1000.
pub fn image() -> Vec<u16> {
    let mut memory = vec![0; usize::from(PAGE)];
    let mut put = |address: u16, text: &str| {
        let words = code(text);
        memory[usize::from(address)..][..words.len()].copy_from_slice(&words);
    };
    let [more, saved, sb, lb, status, entry, faults] =
        [MORE, SAVED, BASES, BASES + 2, STATUS, ENTRY, FAULTS].map(control);
    put(CONSTANTS, &constants());
    put(
        START,
        "e64v ldl|pb 1400 stlr|pb 20 stlr|pb 21 stlr|pb 22 stlr|pb 23 ldl|pb 1402 stlr|pb 25 lpsw 0 1404",
    );
    put(
        LOOP,
        &format!(
            "ldl|pb 1410 stlr|pb 40060 stlr|pb 40064  ldl|pb 1412 stlr|pb 40062 stlr|pb 40066
             lda|pb 1414 eio|pb ota|1726  eio|pb ina|1726 bcne 1120  lda|pb {more:o} bne 1131 hlt
             lda|pb 1415 sta|pb {NEXT_FAULT:o}  ldl|pb {sb:o} stlr|pb 15 ldl|pb {lb:o} stlr|pb 16
             rrst 0 {saved:o} lpsw 0 {status:o}"
        ),
    );
    put(
        CAUGHT + 1,
        &format!(
            "rsav 0 {saved:o} ldlr|pb 15 stl|pb {sb:o} ldlr|pb 16 stl|pb {lb:o}
             lda|pb {CAUGHT:o} sta|pb {entry:o} jmp|pb {LOOP:o}"
        ),
    );
    // Ring 3's table reaches ring 0's by touching an absent page.
    put(RING_0_TABLE, &format!("jst|pb {CAUGHT:o} 0 0 ").repeat(16));
    put(RING_3_TABLE, &"lda|pb 177000 0 0 ".repeat(16));
    put(PCB + 0o62, &format!("4 {RING_0_TABLE:o} 0 0 0 0 5 {RING_3_TABLE:o} 4 {RING_0_TABLE:o}"));
    put(PCB + 0o74, &format!("{faults:o} {faults:o} {:o}", faults + 6));
    put(CASE_MAP, &format!("100000|{:o} ", PAGE >> 10).repeat(64));
    put(MONITOR_MAP, "100000 100001");
    put(DESCRIPTORS, &format!("{CASE_MAP:o} 700 ").repeat(1024));
    put(DESCRIPTORS + 8, &format!("{MONITOR_MAP:o} 0 {MONITOR_MAP:o} 600"));
    put(control(PROGRAM), &channel_program(0));
    memory
}

/// Writes the results of case `number`, counted from 1, and reads the next over itself.
fn channel_program(number: usize) -> String {
    let transfer = |order: &str, channel: &str, record: usize| {
        let (cylinder, place) = (record / 45, (record % 9) << 8 | (record / 9 % 5));
        format!("30000 {cylinder:o} 150000 {channel} {order} {cylinder:o} {place:o} ")
    };
    let orders = [("60000", "20"), ("60000", "22"), ("50000", "24"), ("50000", "26")];
    let transfers =
        (2 * number..).zip(orders).map(|(record, (order, channel))| transfer(order, channel, record));
    format!("40000 1 {} 0 0", transfers.collect::<String>())
}

pub fn bytes(words: &[u16]) -> Vec<u8> {
    words.iter().flat_map(|word| word.to_be_bytes()).collect()
}

pub fn pack(cases: &[Case]) -> Vec<u8> {
    let mut disk = vec![0; 2 * (cases.len() + 2) * RECORD_WORDS];
    for (number, case) in (1..).zip(cases) {
        let (page, control) = disk[2 * number * RECORD_WORDS..].split_at_mut(RECORD_WORDS);
        let program = code(&channel_program(number));
        page[..PAGE_WORDS].copy_from_slice(&case.page);
        control[..CONTROL_WORDS].copy_from_slice(&case.control);
        control[PROGRAM..][..program.len()].copy_from_slice(&program);
    }
    bytes(&disk)
}

pub fn unpack(disk: &[u8]) -> Vec<Case> {
    let words: Vec<_> = disk.as_chunks().0.iter().map(|&pair| u16::from_be_bytes(pair)).collect();
    let case = |pair: &[u16]| Case {
        page: pair[..PAGE_WORDS].to_vec(),
        control: pair[RECORD_WORDS..][..PROGRAM].to_vec(),
    };
    words.chunks(2 * RECORD_WORDS).skip(1).map(case).collect()
}

/// The monitor on our machine.
pub fn machine(disk: Vec<u8>) -> Bench {
    let mut bench = Bench::new(0, "");
    bench.load(0, &image()).attach("dp0", Disk::from_bytes(disk)).unwrap();
    bench
}

/// Puts a machine whose monitor has turned segmentation on at the start of a case, without the disk.
pub fn enter(bench: &mut Bench, case: &Case) {
    const AFTER_READING: u16 = 0o1131;
    bench.load(PAGE, &case.page).load(CONTROL, &case.control).resume();
    bench.set(|r| (r.pb, r.keys) = (4 << 16 | u32::from(AFTER_READING), 0o14000)).steps(8);
}

/// The image as a .SAVE file, which p50em can boot.
pub fn save_file() -> Vec<u8> {
    let memory = image();
    bytes(
        &[&[START, memory.len() as u16 - 1, START, 0, 0, 0, 0, 0, 0], &memory[usize::from(START)..]].concat(),
    )
}
