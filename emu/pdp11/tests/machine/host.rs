//! What the host can configure, and the serial lines.

use shellmound_core::{Disk, MILLISECOND, Machine, SECOND, Stop};
use shellmound_pdp11::{Config, ConfigError, Pdp11, ROM_ADDRESS};

use crate::bench::*;

const CONSOLE: u16 = 0o177560;
const LINE_2: u16 = 0o176510;
/// Copies the input of the line at R0 to its output.
const ECHO: &[u16] = &[0o105710, 0o100376, 0o105760, 4, 0o100375, 0o116060, 2, 6, 0o000767];

fn refusal(change: impl FnOnce(&mut Config)) -> Option<ConfigError> {
    let mut config = Config::default();
    change(&mut config);
    Pdp11::new(config).err()
}

#[test]
fn impossible_machines_are_refused() {
    assert_eq!(refusal(|config| config.memory_bytes = 4 << 20), Some(ConfigError::MemorySize(4 << 20)));
    assert_eq!(refusal(|config| config.memory_bytes = 0), Some(ConfigError::MemorySize(0)));
    assert_eq!(refusal(|config| config.rom = vec![0; 513]), Some(ConfigError::RomSize(513)));
    assert_eq!(refusal(|config| config.extra_lines = 17), Some(ConfigError::TooManyLines(17)));
}

#[test]
fn a_disk_needs_an_empty_drive() {
    let mut machine = Bench::new(&[]).0;
    let mut attach = |drive| machine.attach(drive, Disk::from_bytes(Vec::new()));
    assert_eq!(attach("rp8"), Err(ConfigError::UnknownDrive("rp8".into())));
    assert_eq!(attach("rp7"), Ok(()));
    assert_eq!(attach("rp7"), Err(ConfigError::DriveInUse("rp7".into())));
}

#[test]
fn the_rom_reads_the_switches_and_cannot_be_written() {
    let mut config = Config::with_rom([0o013700, 0o177570, HALT].map(u16::to_le_bytes).concat());
    config.switches = 0o123;
    let mut machine = Pdp11::new(config).unwrap();
    assert_eq!((machine.run(SECOND), machine.registers()[0]), (Stop::Halted, 0o123));
    assert!(!machine.deposit(0o17600000 + u32::from(ROM_ADDRESS), 0));
}

#[test]
fn every_byte_passes_in_order_however_slow_the_guest() {
    let bytes: Vec<u8> = (0..=255).collect();
    let mut bench = Bench::new(&[&[0o077101], ECHO].concat());
    bench.set(0, LINE_2).0.line(2).unwrap().send(&bytes);
    bench.run_for(100 * MILLISECOND);
    assert_eq!(bench.0.line(2).unwrap().take_output(), bytes);
}

#[test]
fn a_slow_line_takes_ten_bit_times_a_character() {
    let mut bench = Bench::new(ECHO);
    let console = bench.set(0, CONSOLE).0.line(0).unwrap();
    console.set_baud(1000.try_into().unwrap());
    console.send(b"abcdef");
    bench.run_for(35 * MILLISECOND);
    assert_eq!(bench.0.line(0).unwrap().take_output(), b"abc");
}

#[test]
fn a_break_interrupts_and_reads_as_a_framing_error() {
    let mut bench = Bench::new(&[WAIT]);
    bench.put(LINE_2, 0o100).0.line(2).unwrap().send_break();
    assert_eq!((bench.finish(), bench.get(LINE_2 + 2)), (Some(0o310), 0o120000));
}

#[test]
fn a_line_wants_input_only_while_enabled_and_drained() {
    let wants = |bench: &mut Bench| bench.0.line(0).unwrap().wants_input();
    let mut bench = Bench::new(&[WAIT]);
    assert!(!wants(&mut bench));
    assert!(wants(bench.put(CONSOLE, 0o100)));
    bench.0.line(0).unwrap().send(b"x");
    assert_eq!((bench.finish(), wants(&mut bench)), (Some(0o60), false));
    assert_eq!((bench.get(CONSOLE + 2), wants(&mut bench)), (u16::from(b'x'), true));
}

#[test]
fn reset_loses_no_input() {
    let mut bench = Bench::new(&[&[0o105710, 0o100376, 5], ECHO].concat());
    bench.set(0, CONSOLE).0.line(0).unwrap().send(b"ab");
    bench.run_for(20 * MILLISECOND);
    assert_eq!(bench.0.line(0).unwrap().take_output(), b"ab");
}

#[test]
fn a_watched_line_stops_the_run_after_the_writing_instruction() {
    let mut bench = Bench::new(&[NOP, 0o110037, LINE_2 + 6, SPIN]);
    bench.0.line(2).unwrap().watch(true);
    assert_eq!((bench.0.run(SECOND), bench.0.instructions()), (Stop::Output { line: 2 }, 2));
    assert_eq!(bench.0.run(MILLISECOND), Stop::TimeReached);
}

#[test]
fn a_halted_machine_stays_so_until_resumed() {
    let mut bench = Bench::new(&[HALT, HALT]);
    assert_eq!((bench.finish(), bench.finish(), bench.register(PC)), (None, None, START + 2));
    bench.0.resume();
    assert_eq!((bench.finish(), bench.register(PC)), (None, START + 4));
}
