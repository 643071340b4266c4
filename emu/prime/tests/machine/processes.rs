//! Process exchange.

use crate::bench::*;

const READY_LIST: u16 = 0o600;
const SEMAPHORE: u16 = 0o700;
const LOG: u16 = 0o710;

/// Processes in the kernel's segment, each with its level from 0 to 2 and its program, all ready.
/// Process n's program is at 1000 + 100 × n, and `jst|pb 740` logs its A.
fn system(processes: &[(u16, &str)]) -> Bench {
    let mut bench = Bench::protected("lpsw 0 1004 0 0 0 14002 40014");
    bench.put(at(KERNEL, READY_LIST), "0 0 0 0 0 0 1");
    bench.put(at(KERNEL, 0o741), "ldx|pb 737 sta|x|pb 710 irs|pb 737 jmp|i|s|770");
    for (number, &(level, program)) in (0..).zip(processes) {
        let (pcb, start, level) = (PCB + 0o100 * number, START + 0o100 * number, READY_LIST + 2 * level);
        bench.furnish_pcb(pcb).load(at(KERNEL, pcb), &[level]).put(at(KERNEL, start), program);
        bench.load(at(KERNEL, pcb + 0o20), &[0o20010, V64, number + 1, 0, KERNEL, start]);
        match bench.words(at(KERNEL, level)) {
            [0, _] => bench.load(at(KERNEL, level), &[pcb, pcb]),
            [first, last] => bench.load(at(KERNEL, level), &[first, pcb]).load(at(KERNEL, last + 1), &[pcb]),
        };
    }
    bench.in_ring_0().set_cell(0o125, pointer(KERNEL, 0));
    bench.set_cell(0o32, pointer(READY_LIST, 0));
    bench
}

fn log(bench: &mut Bench) -> [u16; 4] {
    bench.finish();
    bench.words(at(KERNEL, LOG))
}

const WAITER: &str = "wait 0 700 jst|pb 740 wait 0 702";

#[test]
fn waiters_are_released_by_level_then_in_order_of_arrival() {
    let notifier = "nfye 0 700 nfye 0 700 nfye 0 700 jst|pb 740";
    let mut bench = system(&[(1, WAITER), (1, WAITER), (0, WAITER), (2, notifier)]);
    assert_eq!(log(&mut bench), [3, 1, 2, 4]);
    assert_eq!(
        (bench.words(at(KERNEL, SEMAPHORE)), bench.words(at(KERNEL, 0o702))),
        ([0, 0], [3, PCB + 0o200])
    );
}

#[test]
fn nfyb_gives_way_to_its_own_level_and_nfye_does_not() {
    for (notify, order) in [("nfyb", [1, 2, 0, 0]), ("nfye", [2, 1, 0, 0])] {
        let notifier = format!("{notify} 0 700 jst|pb 740 wait 0 702");
        assert_eq!(log(&mut system(&[(1, WAITER), (1, &notifier)])), order);
    }
}

#[test]
fn a_wait_after_a_notify_does_not_block() {
    assert_eq!(log(&mut system(&[(0, "nfye 0 700 wait 0 700 jst|pb 740"), (1, "")])), [1, 0, 0, 0]);
}

#[test]
fn an_interrupt_wakes_a_process_and_the_interrupted_one_keeps_its_registers() {
    let start_clock = "lda|pb 704 eio|pb ota|1320 lda|pb 705 eio|pb ota|220 eio|pb ocp|1520";
    let sleeper = format!("{start_clock} wait 0 700 lt jst|pb 740 wait 0 702");
    let mut bench = system(&[(0, &sleeper), (2, "bdx 1100 jst|pb 740")]);
    bench.put(at(KERNEL, 0o704), "500 170000");
    bench.put(at(KERNEL, 0o500), "eio|pb ocp|120 inec 0 700");
    assert_eq!(log(&mut bench), [1, 2, 0, 0]);
}

#[test]
fn abort_flags_become_a_process_fault_at_dispatch() {
    let mut bench = system(&[(0, "")]);
    assert_eq!(bench.put(at(KERNEL, PCB + 4), "20").fault(), (inner(4), [KERNEL, START, V64, 0o20, 0, 0]));
    assert_eq!(bench.words(at(KERNEL, PCB + 4)), [0]);
}

#[test]
fn the_end_of_a_time_slice_sets_the_first_abort_flag() {
    let mut bench = system(&[(0, "bdx 1000 wait 0 700"), (0, "")]);
    bench.put(at(KERNEL, PCB + 0o16), "177770").finish();
    assert_eq!(bench.words(at(KERNEL, PCB + 4)), [1]);
}

#[test]
fn a_semaphore_that_overflows_faults() {
    assert_eq!(system(&[(0, "nfye 0 700")]).put(at(KERNEL, SEMAPHORE), "100000").fault().0, inner(0o24));
}
