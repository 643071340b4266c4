//! The forms of a tape's image, as a TM11 reads them.

use crate::bench::*;

const MTS: u16 = 0o172520;
const BUFFER: u16 = 0o10000;
const READ: u16 = 0o103;
const WRITE: u16 = 0o105;
const FORWARD: u16 = 0o111;
const BACK: u16 = 0o113;
const END_OF_FILE: u16 = 0o40000;

/// Each holds `one`, `four`, a mark, and `x`.
const FORMS: [(&str, &[u8]); 3] = [
    ("simh", b"\x03\0\0\0one\0\x03\0\0\0\x04\0\0\0four\x04\0\0\0\0\0\0\0\x01\0\0\0x\0\x01\0\0\0\0\0\0\0"),
    ("e11", b"\x03\0\0\0one\x03\0\0\0\x04\0\0\0four\x04\0\0\0\0\0\0\0\x01\0\0\0x\x01\0\0\0\0\0\0\0"),
    ("tpc", b"\x03\0one\0\x04\0four\0\0\x01\0x\0\0\0"),
];

/// Gives the error bits.
fn tm(bench: &mut Bench, function: u16, count: u16) -> u16 {
    assert_eq!(
        interrupt(bench.load(MTS + 4, &[count.wrapping_neg(), BUFFER]).put(MTS + 2, function)),
        Some(0o224)
    );
    bench.get(MTS) & 0o177600
}

fn read(bench: &mut Bench) -> String {
    let errors = tm(bench.load(BUFFER, &[0, 0]), READ, 4);
    let text = String::from_utf8(bytes_of(&[bench.get(BUFFER), bench.get(BUFFER + 2)])).unwrap();
    if errors == END_OF_FILE { "mark".into() } else { text.replace('\0', "") }
}

#[test]
fn every_form_is_recognised_and_read_in_both_directions() {
    for (form, image) in FORMS {
        let mut bench = with("tm0", image.to_vec());
        assert_eq!(bench.0.drive_type("tm0"), Some(form));
        assert_eq!([(); 4].map(|()| read(&mut bench)), ["one", "four", "mark", "x"], "{form}");
        assert_eq!([tm(&mut bench, BACK, 5), tm(&mut bench, BACK, 1)], [END_OF_FILE, 0], "{form}");
        assert_eq!(read(&mut bench), "four", "{form}");
        tm(&mut bench, BACK, 5);
        assert_eq!(read(&mut bench), "one", "{form}");
    }
}

#[test]
fn a_tape_is_written_in_its_own_form() {
    for (form, image) in FORMS {
        let mut bench = with("tm0", Vec::new());
        bench.0.set_drive_type("tm0", form).unwrap();
        for text in ["one", "four", "", "x", ""] {
            let padded = format!("{text:4}").into_bytes();
            bench.load(BUFFER, &[0, 2].map(|at| u16::from_le_bytes([padded[at], padded[at + 1]])));
            tm(&mut bench, if text.is_empty() { 0o107 } else { WRITE }, text.len() as u16);
        }
        assert_eq!(contents(&mut bench, "tm0"), image, "{form}");
    }
}

#[test]
fn gaps_and_half_gaps_are_passed_in_both_directions() {
    let gap = b"\xfe\xff\xff\xff";
    let mut bench =
        with("tm0", [gap, &tape_of(&[b"one"])[..], &gap[2..], gap, gap, &tape_of(&[b"two"])].concat());
    assert_eq!([(); 2].map(|()| read(&mut bench)), ["one", "two"]);
    assert_eq!((tm(&mut bench, BACK, 2), read(&mut bench)), (0, "one".into()));
    assert_eq!(tm(&mut bench, FORWARD, 2), 0o400, "the tape ends");
}
