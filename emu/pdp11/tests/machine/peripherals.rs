//! The RL11, TM11, PC11, LP11 and DZ11.

use shellmound_core::{Machine, SECOND};

use crate::bench::*;

const RLCS: u16 = 0o174400;
const RLBA: u16 = 0o174402;
const RLDA: u16 = 0o174404;
const RLMP: u16 = 0o174406;
const MTS: u16 = 0o172520;
const MTC: u16 = 0o172522;
const MTBRC: u16 = 0o172524;
const MTCMA: u16 = 0o172526;
const READER: u16 = 0o177550;
const PUNCH: u16 = 0o177554;
const PRINTER: u16 = 0o177514;
const DZ: u16 = 0o160100;

// Functions, with interrupts enabled.
const RL_STATUS: u16 = 0o104;
const RL_SEEK: u16 = 0o106;
const RL_HEADER: u16 = 0o110;
const RL_WRITE: u16 = 0o112;
const RL_READ: u16 = 0o114;
const TM_READ: u16 = 0o103;
const TM_WRITE: u16 = 0o105;
const TM_MARK: u16 = 0o107;
const TM_BACK: u16 = 0o113;

const BUFFER: u16 = 0o10000;
const ERROR: u16 = 0o100000;
const END_OF_FILE: u16 = 0o40000;

fn rl(bench: &mut Bench, function: u16, address: u16, words: u16) -> u16 {
    bench.put(RLBA, BUFFER).put(RLDA, address).put(RLMP, words.wrapping_neg()).put(RLCS, function);
    assert_eq!(interrupt(bench), Some(0o160));
    bench.get(RLCS) & 0o176000
}

/// Every word of the first six tracks holds its sector's number.
fn with_rl() -> Bench {
    with("rl0", (0..240u16).flat_map(|sector| sector.to_le_bytes().repeat(128)).collect())
}

#[test]
fn an_rl_seeks_by_a_distance_and_reads_only_where_its_heads_are() {
    let mut bench = with_rl();
    let cylinder_2_lower_head = 2 << 7 | 0o100;
    assert_eq!(rl(&mut bench, RL_READ, cylinder_2_lower_head, 1), ERROR | 0o12000);
    assert_eq!(rl(&mut bench, RL_SEEK, 2 << 7 | 0o25, 0), 0);
    rl(&mut bench, RL_HEADER, 0, 0);
    assert_eq!((bench.get(RLMP) & !0o77, bench.get(RLMP)), (cylinder_2_lower_head, 0));
    assert_eq!(rl(&mut bench, RL_READ, cylinder_2_lower_head | 3, 129), 0);
    assert_eq!([BUFFER, BUFFER + 256, BUFFER + 258].map(|at| bench.get(at)), [203, 204, 0]);
}

#[test]
fn an_rl_transfer_stops_at_the_end_of_its_track() {
    let mut bench = with_rl();
    assert_eq!(rl(&mut bench, RL_WRITE, 39, 256), ERROR | 0o12000);
    assert_eq!((bench.get(RLMP), bench.get(RLDA)), (128u16.wrapping_neg(), 40));
    assert_eq!(contents(&mut bench, "rl0")[40 * 256 - 2..][..4], [0, 0, 40, 0]);
}

#[test]
fn padding_does_not_make_an_rl01_an_rl02() {
    for (bytes, last, status) in [(5_300_000, 0, 0o35), (5_300_000, 1, 0o235), (10_854_400, 0, 0o235)] {
        let mut bench = with("rl0", [vec![0; bytes - 1], vec![last]].concat());
        rl(&mut bench, RL_STATUS, 0o13, 0);
        assert_eq!(bench.get(RLMP), status);
    }
}

fn tm(bench: &mut Bench, function: u16, count: u16) -> u16 {
    bench.put(MTCMA, BUFFER).put(MTBRC, count.wrapping_neg()).put(MTC, function);
    assert_eq!(interrupt(bench), Some(0o224));
    bench.get(MTS) & 0o177600
}

#[test]
fn a_tape_is_written_in_simhs_format_and_read_back() {
    let mut bench = with("tm0", Vec::new());
    assert_eq!(tm(bench.load(BUFFER, &[0x6261, 0x6463]), TM_WRITE, 3), 0);
    tm(&mut bench, TM_MARK, 0);
    assert_eq!(contents(&mut bench, "tm0"), b"\x03\0\0\0abc\0\x03\0\0\0\0\0\0\0");
    assert_eq!((tm(&mut bench, TM_BACK, 5), tm(&mut bench, TM_BACK, 5)), (END_OF_FILE, 0));
    assert_eq!(tm(bench.load(BUFFER, &[0, 0]), TM_READ, 2), 0o1000, "the record is too long");
    assert_eq!((bench.get(BUFFER), bench.get(BUFFER + 2)), (0x6261, 0));
    assert_eq!((tm(&mut bench, TM_READ, 9), tm(&mut bench, TM_READ, 9)), (END_OF_FILE, 0o400));
}

#[test]
fn a_tape_without_its_ring_refuses_to_be_written() {
    let mut bench = with("tm0", Vec::new());
    bench.0.disk("tm0").unwrap().set_write_protected(true);
    assert_eq!((tm(&mut bench, TM_WRITE, 2), contents(&mut bench, "tm0")), (ERROR, Vec::new()));
}

#[test]
fn the_reader_gives_each_frame_and_then_runs_out() {
    let mut bench = with("ptr", vec![0o351]);
    assert_eq!((interrupt(bench.put(READER, 0o101)), bench.get(READER + 2)), (Some(0o70), 0o351));
    assert_eq!((interrupt(bench.put(READER, 0o101)), bench.get(READER)), (Some(0o70), ERROR | 0o100));
}

#[test]
fn the_punch_adds_to_its_tape() {
    let mut bench = with("ptp", vec![1]);
    assert_eq!(interrupt(bench.put(PUNCH + 2, 0o377).put(PUNCH, 0o100)), Some(0o74));
    assert_eq!(contents(&mut bench, "ptp"), [1, 0o377]);
}

#[test]
fn the_printer_takes_a_fifth_of_a_second_over_a_line() {
    let mut bench = Bench::new(&[WAIT]);
    assert_eq!(interrupt(bench.put(PRINTER + 2, 0o212).put(PRINTER, 0o100)), Some(0o200));
    assert_eq!((bench.0.take_printed(), bench.0.now() * 5 / SECOND), (b"\n".to_vec(), 1));
}

#[test]
fn the_multiplexer_names_the_line_of_each_character() {
    // The bench has two further DL11s, which come first among lines and vectors.
    let (mut bench, line_5) = (Bench::new(&[WAIT]), 3 + 5);
    bench.0.line(line_5).unwrap().send(b"x");
    bench.0.set_carrier(line_5, true);
    assert_eq!(interrupt(bench.put(DZ + 2, 0o10005).put(DZ, 0o40140)), Some(0o320));
    assert_eq!([DZ + 2, DZ + 2, DZ + 6].map(|at| bench.get(at)), [0o102570, 0, 0o20000]);
    assert_eq!((interrupt(bench.put(DZ + 4, 1 << 5)), bench.get(DZ) & 0o103400), (Some(0o324), 0o102400));
    assert_eq!(bench.put(DZ + 6, 0o171).0.line(line_5).unwrap().take_output(), b"y");
}
