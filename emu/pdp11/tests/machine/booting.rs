//! The boot ROMs, on the oldest model and the newest.

use shellmound_core::Disk;
use shellmound_pdp11::Model;

use crate::bench::*;

/// A block that puts `mark` in R5 and halts.
fn block(mark: u16) -> Vec<u8> {
    bytes_of(&[&[NOP, 0o012705, mark][..], &[HALT; 253]].concat())
}

fn booted(model: Model, kind: &str, drive: &str, image: Vec<u8>) -> Bench {
    let mut bench = Bench::on(model, &[]);
    bench.0.attach(drive, Disk::from_bytes(image)).unwrap();
    bench.boot(kind, drive[2..].parse().unwrap());
    bench
}

fn on_track_1(sector_bytes: usize) -> Vec<u8> {
    let mut image = [vec![0; 26 * sector_bytes], block(7)].concat();
    image.resize(77 * 26 * sector_bytes, 0);
    image
}

#[test]
fn every_device_starts_its_block_with_the_unit_the_controller_and_its_name() {
    let labelled = tape_of(&[b"a label", &block(7)]);
    let cases = [
        ("rk5", block(7), 0o177404, b"KD"),
        ("hk4", block(7), 0o177440, b"MD"),
        ("hk0", [block(7), vec![1; 28_000 * 512]].concat(), 0o177440, b"MD"),
        ("ts0", labelled.clone(), 0o172522, b"SM"),
        ("rl2", block(7), 0o174400, b"LD"),
        ("rp3", block(7), 0o176700, b"BD"),
        ("rq3", block(7), 0o172150, b"UD"),
        ("rf0", block(7), 0o177460, b"FD"),
        ("rx1", on_track_1(128), 0o177170, b"XD"),
        ("ry0", on_track_1(128), 0o177170, b"YD"),
        ("ry1", on_track_1(256), 0o177170, b"YD"),
        ("tc6", block(7), 0o177342, b"TD"),
        ("tm1", labelled.clone(), 0o172522, b"TM"),
        ("tq2", labelled, 0o174500, b"UM"),
    ];
    for (drive, image, controller, name) in cases {
        for model in [Model::Pdp20, Model::Pdp70] {
            let mut bench = booted(model, &drive[..2], drive, image.clone());
            let [unit, address, _, _, past_name, mark, ..] = bench.0.registers();
            assert_eq!(
                (unit.to_string(), address, mark),
                (drive[2..].into(), controller, 7),
                "{drive} on {model}"
            );
            assert_eq!(&bench.get(past_name - 16).to_le_bytes(), name, "{drive}");
        }
    }
}

#[test]
fn a_tape_starts_its_first_record_if_told_to_or_if_that_is_a_unix_program() {
    let program = bytes_of(&[&[0o407][..], &[0; 7], &[0o012705, 1, HALT]].concat());
    let started =
        |kind, first: &[u8]| booted(Model::Pdp45, kind, "tm0", tape_of(&[first, &block(2)])).register(5);
    assert_eq!(
        [started("tm", &block(1)), started("tm-first", &block(1)), started("tm", &program)],
        [2, 1, 1]
    );
}

/// PWB's loader tells a TM11 from a TU16 by it.
#[test]
fn the_tape_rom_leaves_the_read_function_in_the_controller() {
    assert_eq!(booted(Model::Pdp70, "tm", "tm0", tape_of(&[b"label", &block(1)])).get(0o172522), 0o60202);
}

#[test]
fn the_first_editions_loader_comes_from_the_end_of_the_platter() {
    let bench = booted(Model::Pdp20, "rf-unix", "rf0", [vec![0; 2 * 0o740000], block(7)].concat());
    assert_eq!((bench.register(5), bench.register(PC)), (7, 0o54010));
}
