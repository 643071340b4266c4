//! Traps, interrupts and their order.

use shellmound_core::{MILLISECOND, Machine, SECOND, Stop};

use crate::bench::*;

const PIRQ: u16 = 0o177772;
const STACK_LIMIT: u16 = 0o177774;
const CLOCK: u16 = 0o177546;
const CONSOLE_TRANSMITTER: u16 = 0o177564;
const RTI: u16 = 2;
const RTT: u16 = 6;
const PUSH_R0: u16 = 0o010046;

#[test]
fn each_trapping_instruction_has_its_vector() {
    let (jmp_r0, fadd) = (0o000100, 0o075000);
    for (word, vector) in
        [(3, 0o14), (4, 0o20), (0o104001, 0o30), (0o104401, 0o34), (jmp_r0, 0o10), (fadd, 0o10)]
    {
        let mut bench = Bench::new(&[word]);
        assert_eq!((bench.finish(), bench.frame()), (Some(vector), (START + 2, 0)));
    }
}

#[test]
fn the_cpu_error_register_names_the_cause() {
    for (program, psw, cause) in
        [([0o005737, 1], 0, 0o100), ([0o005737, 0o160000], 0, 0o20), ([HALT; 2], 0o140000, 0o200)]
    {
        let mut bench = Bench::new(&program);
        assert_eq!((bench.put(PSW, psw).finish(), bench.get(CPU_ERROR)), (Some(4), cause));
    }
}

#[test]
fn a_trap_records_the_previous_mode() {
    let mut bench = Bench::new(&[0o104400]);
    bench.put(PSW, 0o140001).finish();
    assert_eq!((bench.get(PSW), bench.frame().1), (0o030340, 0o140001));
}

#[test]
fn a_user_cannot_gain_privilege_through_rti_spl_or_reset() {
    let mut bench = Bench::new(&[RTI, 0o000237, 5]);
    bench.put(CLOCK, 0o100).put(PSW, 0o170000).set(SP, 0o2000).load(0o2000, &[START + 2, 0o341]);
    assert_eq!((bench.step().step().step().get(PSW), bench.get(CLOCK)), (0o170001, 0o100));
}

#[test]
fn rti_traces_at_once_and_rtt_after_one_instruction() {
    for (word, saved_pc) in [(RTI, START + 2), (RTT, START + 4)] {
        let mut bench = Bench::new(&[word, NOP, NOP]);
        assert_eq!(bench.load(STACK, &[START + 2, 0o20]).finish(), Some(0o14));
        assert_eq!(bench.frame(), (saved_pc, 0o20));
    }
}

#[test]
fn an_interrupt_comes_before_a_trace_trap() {
    let mut bench = Bench::new(&[RTI]);
    assert_eq!(bench.put(PSW, 0o340).put(PIRQ, 0o1000).load(STACK, &[START, 0o20]).finish(), Some(0o240));
}

#[test]
fn the_instruction_after_spl_always_runs() {
    let mut bench = Bench::new(&[0o000230, NOP, NOP]);
    assert_eq!(bench.put(PSW, 0o340).put(PIRQ, 0o1000).finish(), Some(0o240));
    assert_eq!(bench.frame().0, START + 4);
}

#[test]
fn a_push_into_the_yellow_zone_completes_and_then_traps() {
    let mut bench = Bench::new(&[PUSH_R0]);
    assert_eq!(bench.put(STACK_LIMIT, 0o2000).set(SP, 0o2400).set(0, 7).finish(), Some(4));
    assert_eq!((bench.get(0o2376), bench.get(CPU_ERROR), bench.register(SP)), (7, 0o10, 0o2372));
}

#[test]
fn a_push_into_the_red_zone_is_refused_and_traps_on_the_emergency_stack() {
    let mut bench = Bench::new(&[PUSH_R0]);
    assert_eq!(bench.put(STACK_LIMIT, 0o2000).set(SP, 0o2340).set(0, 7).finish(), Some(4));
    assert_eq!((bench.get(0o2336), bench.get(CPU_ERROR), bench.register(SP)), (0, 0o4, 0));
}

#[test]
fn reads_through_sp_ignore_the_stack_limit() {
    assert_eq!(Bench::new(&[0o005746, HALT]).set(SP, 0o100).finish(), None);
}

#[test]
fn a_trap_with_an_odd_kernel_stack_uses_the_emergency_stack() {
    let mut bench = Bench::new(&[0o104400]);
    assert_eq!(bench.set(SP, 0o701).finish(), Some(4));
    assert_eq!((bench.register(SP), bench.frame()), (0, (START + 2, 0)));
}

#[test]
fn pirq_shows_its_highest_level_twice() {
    assert_eq!(Bench::new(&[]).put(PIRQ, 0o022000).get(PIRQ), 0o022252);
}

#[test]
fn only_a_level_above_the_processors_interrupts() {
    for (priority, vector) in [(0o140, Some(0o64)), (0o200, None)] {
        assert_eq!(Bench::new(&[HALT]).put(PSW, priority).put(CONSOLE_TRANSMITTER, 0o100).finish(), vector);
    }
}

#[test]
fn pirq_beats_a_device_of_its_own_level_but_not_a_higher_one() {
    for (request, vector) in [(0o010000, 0o240), (0o004000, 0o64)] {
        assert_eq!(Bench::new(&[]).put(CONSOLE_TRANSMITTER, 0o100).put(PIRQ, request).finish(), Some(vector));
    }
}

#[test]
fn wait_reports_idle_and_the_next_run_skips_to_the_clock_tick() {
    let mut bench = Bench::new(&[WAIT]);
    assert_eq!(bench.put(CLOCK, 0o100).0.run(SECOND), Stop::Idle { until: SECOND / 60 });
    assert!(bench.0.now() < MILLISECOND);
    assert_eq!((bench.finish(), bench.0.instructions()), (Some(0o100), 2));
}

#[test]
fn the_clock_ticks_sixty_times_a_second() {
    let mut bench = Bench::new(&[WAIT, 0o000776, 0o005200, RTI]);
    bench.put(0o100, START + 4).put(CLOCK, 0o100).run_for(10 * SECOND + MILLISECOND);
    assert_eq!(bench.register(0), 600);
}
