//! The KW11-L's rate, and the KW11-P.

use shellmound_core::{MICROSECOND, MILLISECOND, Machine, SECOND};
use shellmound_pdp11::Mains;

use crate::bench::*;

const LINE_CLOCK: u16 = 0o177546;
const CONTROL: u16 = 0o172540;
const BUFFER: u16 = 0o172542;
const COUNTER: u16 = 0o172544;

fn with_counter(program: &[u16]) -> Bench {
    let mut bench = Bench::new(program);
    bench.0.fit("pclk").unwrap();
    bench
}

#[test]
fn the_line_clock_ticks_with_the_mains() {
    let mut bench = Bench::new(&[WAIT]);
    bench.0.set_mains(Mains::Hz50);
    assert_eq!((bench.put(LINE_CLOCK, 0o100).finish(), bench.0.now() / MILLISECOND), (Some(0o100), 20));
}

#[test]
fn the_counter_interrupts_at_zero_at_each_rate() {
    for (rate, microseconds) in [(0, 30), (2, 300), (4, 50_000)] {
        let mut bench = with_counter(&[WAIT]);
        assert_eq!(bench.put(BUFFER, 3).put(CONTROL, 0o101 | rate).finish(), Some(0o104));
        assert!((microseconds..microseconds + 10).contains(&(bench.0.now() / MICROSECOND)), "{rate}");
        assert_eq!([CONTROL, CONTROL, COUNTER].map(|at| bench.get(at)), [0o300 | rate, 0o100 | rate, 0]);
    }
}

#[test]
fn a_repeating_counter_keeps_its_pace_and_notes_an_overrun() {
    let mut bench = with_counter(&[SPIN]);
    bench.put(BUFFER, 7u16.wrapping_neg()).put(CONTROL, 0o31).run_for(SECOND);
    assert_eq!([CONTROL, COUNTER].map(|at| bench.get(at)), [0o100231, (100_000 % 7 - 7) as u16]);
}

#[test]
fn a_stopped_counter_is_stepped_by_hand() {
    let mut bench = with_counter(&[SPIN]);
    bench.put(BUFFER, 2).put(CONTROL, 0o40).run_for(SECOND);
    assert_eq!((bench.get(COUNTER), bench.put(CONTROL, 0o40).get(CONTROL)), (1, 0o200));
}
