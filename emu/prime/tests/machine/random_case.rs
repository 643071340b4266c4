//! Seeded random programs for the monitor.

use fastrand::Rng;
use shellmound_isa::prime::{Format, INSTRUCTIONS, Mode, is_indexable};

use crate::bench::{FLAGS, R32, R64, RING_3, S16, S32, V64, code};
use crate::monitor::{BASES, Case, PAGE_WORDS, SAVED, STATUS};

pub const MODES: [(Mode, u16); 5] =
    [(Mode::S16, S16), (Mode::S32, S32), (Mode::R32, R32), (Mode::R64, R64), (Mode::V64, V64)];

/// Any word, but often one at the edge of a range.
pub fn value(rng: &mut Rng) -> u16 {
    const EDGES: [u16; 8] = [0, 1, 2, 0xffff, 0x8000, 0x7fff, 0x8001, 0x4000];
    if rng.u8(..4) == 0 { EDGES[rng.usize(..8)] } else { rng.u16(..) }
}

/// The first word of an instruction that `mode` has. Half are memory references, in any form.
pub fn instruction(rng: &mut Rng, mode: Mode) -> u16 {
    let wants_memory = rng.bool();
    let row = std::iter::repeat_with(|| &INSTRUCTIONS[rng.usize(..INSTRUCTIONS.len())])
        .find(|row| row.modes.contains(mode) && (row.format == Format::Memory) == wants_memory)
        .unwrap();
    let top = rng.u16(..) & if is_indexable(row.opcode) { 0o140000 } else { 0o100000 };
    let long_bits = if mode == Mode::V64 { 0o23 } else { 3 };
    row.opcode
        | match row.format {
            Format::Memory if !row.has_short_form() || rng.u8(..3) == 0 => {
                top | 0o1400 | rng.u16(..) & long_bits
            }
            Format::Memory if rng.u8(..8) == 0 => top | rng.u16(..7),
            Format::Memory => top | rng.u16(..0o2000),
            Format::Shift => rng.u16(..64),
            Format::Bit => rng.u16(..16),
            _ => 0,
        }
}

/// Random registers around `page`. Cell 13's halves are alike, since p50em has them the other way round.
fn with_registers(rng: &mut Rng, page: Vec<u16>, pc: u16, keys: u16) -> Case {
    let mut case = Case::new(page);
    case.control[SAVED..STATUS].fill_with(|| value(rng));
    (case.control[SAVED], case.control[SAVED + 2]) = (0o7777, case.control[SAVED + 1]);
    // Field address 0, XB, SB and LB.
    for high in [SAVED + 7, BASES - 2, BASES, BASES + 2] {
        case.control[high] = RING_3 | rng.u16(0o10..0o10000);
    }
    case.control[SAVED + 6] &= 0o170037;
    case.control[STATUS..][..4].copy_from_slice(&[RING_3, pc, keys, 0o14]);
    case
}

/// A page that is mostly instructions.
pub fn scramble(rng: &mut Rng, (mode, keys): (Mode, u16)) -> Case {
    let page =
        (0..PAGE_WORDS).map(|_| if rng.u8(..8) == 0 { value(rng) } else { instruction(rng, mode) }).collect();
    let (pc, flags) = (rng.u16(0o100..mode.address_mask() - 0o100), rng.u16(..) & (FLAGS | 0o41000));
    with_registers(rng, page, pc, keys | flags)
}

fn place(page: &mut [u16], address: usize, text: &str) {
    let words = code(text);
    page[address..][..words.len()].copy_from_slice(&words);
}

/// Floating arithmetic on small whole numbers and powers of two, whose results are exact.
pub fn exact_arithmetic(rng: &mut Rng) -> Case {
    let (size, mut text) = (if rng.bool() { "f" } else { "df" }, String::new());
    let mut page = vec![0; PAGE_WORDS];
    for slot in 0..4 {
        let number = if slot == 3 { [1, -1][rng.usize(..2)] << rng.u8(..6) } else { rng.i16(-90..90) };
        page[0o100 + slot] = number as u16;
        text += &format!("lda|pb {:o} flta {size}st|pb {:o} ", 0o100 + slot, 0o200 + 4 * slot);
    }
    text += &format!("{size}ld|pb 200 ");
    for slot in ["204", "210"] {
        text += &format!("{size}{}|pb {slot} ", ["ad", "sb", "mp"][rng.usize(..3)]);
    }
    text +=
        &format!("{size}dv|pb 214 {size}st|pb 220 {size}cm {} svc", ["inta", "intl", "int"][rng.usize(..3)]);
    place(&mut page, 0o1000, &text);
    with_registers(rng, page, 0o1000, V64 | 0o1000)
}

/// A PCL with up to five address pointers, to a procedure that may want more or fewer, and may return.
pub fn call(rng: &mut Rng) -> Case {
    let mut page: Vec<_> = (0..PAGE_WORDS).map(|_| value(rng) & 0o77777).collect();
    let (wanted, given) = (rng.u16(..5), rng.u16(1..6));
    let mut text = "pcl|pb 1200 ".to_owned();
    for number in (1..=given).filter(|_| wanted > 0) {
        let (last, store) = (u16::from(number == given) << 7, u16::from(rng.u8(..4) > 0) << 6);
        text += &format!("{:o} {:o} ", rng.u16(..) & 0o105400 | last | store, rng.u16(..));
    }
    place(&mut page, 0o1000, &(text + "svc"));
    let (size, link, keys) = (rng.u16(40..80), rng.u16(..), V64 | rng.u16(..) & FLAGS);
    place(&mut page, 0, "4000 400 0 0");
    place(&mut page, 0o1200, &format!("60000 1300 {size:o} 4000 12 {wanted:o} 4001 {link:o} {keys:o}"));
    let (first, rest) =
        (if wanted > 0 { "argt" } else { "nop" }, ["svc", "prtn", "crl a2a xca stex svc"][rng.usize(..3)]);
    place(&mut page, 0o1300, &format!("{first} {rest}"));
    let flags = rng.u16(..) & FLAGS;
    with_registers(rng, page, 0o1000, V64 | flags)
}
