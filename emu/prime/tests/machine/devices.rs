//! The console, the clocks, the disk controller and the AMLC.

use shellmound_core::{Disk, MICROSECOND, MILLISECOND, Machine, Nanos, SECOND, Stop};

use crate::bench::*;

/// A machine that idles at 1002 between the PIO instructions that a test gives it.
fn idler() -> Bench {
    Bench::new(V64, "nop nop bdx 1002 jmp|s|775")
}

impl Bench {
    /// Executes `EIO word`, and gives A and whether it succeeded.
    fn pio(&mut self, word: &str, a: u16) -> (u16, bool) {
        self.put(START, &format!("eio|pb {word}")).set(|r| (r.pb, r.a) = (u32::from(START), a));
        let registers = self.steps(1);
        (registers.a, registers.keys & EQ != 0)
    }

    fn give(&mut self, commands: &[(&str, u16)]) -> &mut Self {
        for &(word, a) in commands {
            self.pio(word, a);
        }
        self
    }

    fn wait(&mut self, time: Nanos) -> &mut Self {
        let until = self.now() + time;
        while self.run(until) != Stop::TimeReached {}
        self
    }

    /// Enables vectored interrupts and runs into the handler at 3000, which halts.
    fn await_interrupt(&mut self, vector: u16) -> Nanos {
        self.put(vector, "3000").set(|r| r.modals = 0o140000).finish();
        assert_eq!(self.registers().pb, 0o3002);
        self.resume();
        self.now()
    }

    /// Runs a channel program at 2000 that moves `words` words at 10000, and gives its status.
    fn disk_program(&mut self, orders: &str, words: u16) -> u16 {
        self.set_cell(0o60, pointer(words.wrapping_neg() << 4, 0o10000));
        self.put(0o2000, &format!("40000 1 150000 20 {orders} 110000 2100 0 0")).pio("ota|1726", 0o2000);
        assert!(self.is_disk_busy() && !self.pio("ina|1726", 0).1);
        assert!(self.wait(SECOND).pio("ina|1726", 0).1 && !self.is_disk_busy());
        self.words::<1>(0o2100)[0]
    }
}

fn with_disk() -> Bench {
    let mut bench = idler();
    bench.attach("dp0", Disk::from_bytes(Vec::new())).unwrap();
    bench
}

#[test]
fn the_console_passes_eight_bits_and_is_busy_for_a_character_time() {
    let mut bench = idler();
    assert_eq!((bench.pio("ota|4", 0o377).1, bench.pio("ota|4", 1).1), (true, false));
    assert!(bench.wait(30 * MICROSECOND).pio("ota|4", 0).1);
    assert_eq!(bench.line(0).unwrap().take_output(), [0o377, 0]);
}

#[test]
fn console_input_waits_to_be_read_and_is_echoed_until_told_otherwise() {
    let mut bench = idler();
    bench.line(0).unwrap().send(b"\xe9b");
    assert_eq!((bench.wait(SECOND).pio("ina|1004", 7), bench.pio("ina|1004", 7)), ((0xe9, true), (7, false)));
    assert_eq!(bench.give(&[("ocp|1004", 0)]).wait(SECOND).pio("ina|4", 0o400), (0o542, true));
    assert_eq!(bench.line(0).unwrap().take_output(), b"\xe9");
}

#[test]
fn a_break_on_the_console_interrupts_and_shows_as_a_framing_error() {
    let mut bench = idler();
    assert!(!bench.line(0).unwrap().wants_input());
    assert!(bench.give(&[("ota|1604", 0o100), ("ocp|204", 0)]).line(0).unwrap().wants_input());
    bench.line(0).unwrap().send_break();
    bench.await_interrupt(0o100);
    assert_eq!(
        (bench.pio("sks|1704", 0).1, bench.pio("ina|1004", 7), bench.pio("sks|1704", 0).1),
        (true, (0, true), false)
    );
}

#[test]
fn the_interval_clock_ticks_without_drift() {
    let mut bench = idler();
    bench.put(0o63, "3000").put(0o3001, "irs|pb 3100 eio|pb ocp|120 cai enb jmp|i|s|770");
    bench.give(&[("ota|220", 5208_u16.wrapping_neg()), ("ocp|1520", 0)]).set(|r| r.modals = 0o100000);
    assert_eq!(bench.wait(100 * SECOND).words(0o3100), [6000]);
}

#[test]
fn an_interrupt_blocks_others_until_cai_and_enb_holds_it_for_one_instruction() {
    let mut bench = idler();
    bench.give(&[("ota|220", 0xffff), ("ocp|1520", 0)]).wait(MILLISECOND).put(0o63, "3000");
    bench.put(0o2000, "enb nop nop").put(0o3001, "enb nop nop cai").set(|r| r.pb = 0o2000);
    assert_eq!((bench.steps(3).pb, bench.words(0o3000)), (0o3001, [0o2002]));
    assert_eq!((bench.steps(5).pb, bench.words(0o3000)), (0o3001, [0o3005]));
}

#[test]
fn the_mains_clock_counts_in_memory_and_interrupts_at_zero() {
    let mut bench = idler();
    bench.put(0o61, "177775").give(&[("ocp|20", 0), ("ocp|1520", 0)]);
    assert_eq!(bench.await_interrupt(0o63) / MILLISECOND, 50);
}

#[test]
fn the_panel_gives_its_switches_without_reporting_success() {
    assert_eq!(idler().pio("ina|1620", 0), (0o14114, false));
    assert_eq!(Bench::new(S16, "sns|3 hlt snr|3").finish().pb, 0o1004);
}

#[test]
fn records_lie_where_p50em_has_them() {
    let mut bench = with_disk();
    assert_eq!(bench.put(0o10000, "40502").disk_program("30000 2 60000 2 1404", 1040), 0o100000);
    let (offset, mut bytes) = (2080 * ((2 * 5 + 4) * 9 + 3), [0; 2]);
    bench.disk("dp0").unwrap().read_at(offset, &mut bytes).unwrap();
    assert_eq!((&bytes, bench.cell(0o60)), (b"AB", 0o10000 + 1040));
    bench.put(0o10000, "7 7 7").disk_program("50000 2 1404", 2);
    assert_eq!(bench.words(0o10000), [0o40502, 0, 7]);
}

#[test]
fn chained_channels_scatter_a_record() {
    let mut bench = idler();
    bench.attach("dp0", Disk::from_bytes(&[0, 1, 0, 2, 0, 3][..])).unwrap();
    bench.set_cell(0o62, pointer(0o177740, 0o11000));
    bench.disk_program("150001 20 50000 0 0", 1);
    assert_eq!((bench.words(0o10000), bench.words(0o11000)), ([1, 0], [2, 3, 0]));
}

#[test]
fn disk_errors_show_in_the_status_and_in_conditions() {
    for (orders, error) in
        [("30000 1500", 4), ("50000 1 0", 0o2000), ("50000 0 5", 0o2000), ("40000 3", 2), ("40000 2", 1)]
    {
        assert_eq!(with_disk().disk_program(orders, 1), 0o100000 | error, "{orders}");
    }
    let mut bench = with_disk();
    bench.disk("dp0").unwrap().set_write_protected(true);
    assert_eq!(
        (bench.disk_program("62000 0 0", 1), bench.disk_program("66000 0 0", 1)),
        (0o100000, 0o120000)
    );
}

#[test]
fn the_disk_interrupts_after_the_seek_and_the_records_turn() {
    let mut bench = with_disk();
    bench.put(0o2000, "40000 1 30000 1466 50000 1466 4000 160000 100 0 0").pio("ota|1726", 0o2000);
    // A 55 ms seek, and the last record of the fourth revolution.
    assert_eq!(bench.await_interrupt(0o100) / MILLISECOND, 66);
    assert!(!bench.pio("sks|426", 0).1 && bench.give(&[("ocp|1626", 0)]).pio("sks|426", 0).1);
}

#[test]
fn amlc_input_fills_two_buffers_by_turns_and_waits_for_room() {
    let mut bench = idler();
    bench.put(0o200, "2000 2001 2100 2100").give(&[
        ("ota|1454", 0o4200),
        ("ota|1654", 0o100),
        ("ocp|1554", 0),
    ]);
    assert!(bench.give(&[("ota|254", 0o20001)]).line(3).unwrap().wants_input());
    bench.line(3).unwrap().send(b"\xff");
    bench.line(3).unwrap().send_break();
    bench.line(3).unwrap().send(b"\0z");
    bench.await_interrupt(0o100);
    assert_eq!(bench.pio("ina|754", 0), (0o140460, true));
    assert_eq!((bench.wait(MILLISECOND).words(0o2000), bench.words(0o2100)), ([0o21377, 0o20001], [0o21000]));
    assert_eq!(bench.put(0o200, "2000").wait(MILLISECOND).words(0o2000), [0o21172]);
}

#[test]
fn amlc_output_leaves_its_queue_at_the_lines_pace() {
    let mut bench = idler();
    bench
        .put(0o404, "2100 2100 0 7")
        .give(&[("ota|1553", 0o400), ("ota|253", 0o10010)])
        .line(18)
        .unwrap()
        .watch(true);
    bench.put(0o2000, "abq 0 404 abq 0 404 jmp|pb 1002").set(|r| (r.pb, r.a) = (0o2000, 0o377));
    let times = [(); 2].map(|()| (bench.run(SECOND), bench.now()));
    assert_eq!(times.map(|(stop, _)| stop), [Stop::Output { line: 18 }; 2]);
    assert_eq!((times[1].1 - times[0].1) / MICROSECOND, 30);
    assert_eq!(bench.line(18).unwrap().take_output(), [0o377; 2]);
}

#[test]
fn an_amlc_line_interrupts_each_character_time_at_its_set_speed() {
    let mut bench = idler();
    bench.give(&[("ota|1654", 0o100), ("ocp|1554", 0), ("ota|154", 0o50200), ("ota|254", 0o50040)]);
    assert_eq!((bench.await_interrupt(0o100) / MILLISECOND, bench.pio("ina|754", 0).0), (33, 0o40265));
}
