//! Addressing and the integer instructions, where p50em cannot be the judge or might not be at hand.

use shellmound_isa::prime::{INSTRUCTIONS, Mode, decode, disassemble};

use crate::bench::*;

fn after(keys: u16, (a, b): (u16, u16), program: &str) -> (u16, u16, u16) {
    let registers = Bench::new(keys, program).set(|r| (r.a, r.b) = (a, b)).steps(1);
    (registers.a, registers.b, registers.keys & FLAGS)
}

#[test]
fn every_row_of_the_table_decodes_to_its_operation() {
    for (row, mode) in INSTRUCTIONS.iter().flat_map(|row| Mode::ALL.map(|mode| (row, mode))) {
        let is_long = row.opcode & 0o36000 != 0 && row.opcode & 0o14 != 0;
        let found = decode(row.opcode | if is_long { 0o1400 } else { 0 }, mode).map(|found| found.op);
        assert!(!row.modes.contains(mode) || found == Some(row.op), "{} in {mode:?}", row.mnemonic);
    }
}

#[test]
fn the_disassembler_shows_each_modes_forms() {
    for (mode, words, text) in [
        (Mode::V64, "061432 442", "pcl [lb+0442]"),
        (Mode::V64, "lda|x|402", "lda lb+0402+x"),
        (Mode::V64, "sta|i|y|sb 12", "sta [sb+012]+y"),
        (Mode::V64, "jmp|s|777", "jmp 02100"),
        (Mode::V64, "rsav 4400 12", "rsav [sb+012]"),
        (Mode::V64, "all|75", "all 3"),
        (Mode::V64, "beq", ".word 0140612"),
        (Mode::R64, "sta|1403", "sta --s"),
        (Mode::R32, "lda|i|x|1403 5", "lda [s+5]+x"),
        (Mode::S16, "lda|i|x|s|777", "lda [02777+x]"),
        (Mode::S32, "ota|1726", "ota 01726"),
    ] {
        assert_eq!(disassemble(mode, 0o2100, &code(words)).text, text);
    }
}

#[test]
fn overflow_sets_c_and_lt_keeps_the_true_sign() {
    assert_eq!(after(V64, (0x7fff, 0), "a1a"), (0x8000, 0, C));
    assert_eq!(after(V64, (0x8000, 0x8000), "add|2"), (0, 0x8000, C | LINK | LT | EQ));
    assert_eq!(after(V64, (0x8000, 0), "tcl"), (0x8000, 0, C));
}

#[test]
fn comparisons_set_the_flags_of_a_subtraction_and_skip_by_the_order() {
    for (a, flags, skipped) in [(6, LINK, 0), (5, LINK | EQ, 1), (4, LT, 2)] {
        let registers = Bench::new(V64, "cls|pb 2000").put(0o2000, "0 5").set(|r| r.b = a).steps(1);
        assert_eq!((registers.keys & FLAGS, registers.pb), (flags, 0o1002 + skipped));
    }
    assert_eq!(after(V64 | C, (1, 0), "caz"), (1, 0, C | LINK));
}

#[test]
fn a_zero_divisor_changes_only_c_and_the_largest_quotient_overflows() {
    assert_eq!(after(V64, (1, 2), "div|0"), (1, 2, C));
    assert_eq!(after(V64, (0x8000, 0), "div|s|0 177777").2, C);
    assert_eq!(after(V64, (0xffff, -7_i16 as u16), "div|s|0 2"), (-3_i16 as u16, 0xffff, 0));
}

#[test]
fn s_and_r_modes_multiply_and_subtract_in_31_bits() {
    assert_eq!(after(R64, (0x4000, 0), "mpy|s|0 3"), (1, 0x4000, 0));
    assert_eq!(after(R64 | 0o40000, (1, 0), "dsb|s|0 0 1"), (0, 0x7fff, LINK));
    assert_eq!(after(R64, (0, 1), "nrm"), (0x4000, 0, 0));
}

#[test]
fn a_shift_by_the_whole_width_leaves_only_the_last_bit_out() {
    assert_eq!(after(V64, (0x8000, 1), "lrl|40"), (0, 0, C | LINK));
    assert_eq!(after(V64, (0x8000, 1), "lll|40"), (0, 0, C | LINK));
    assert_eq!(after(V64, (0x8000, 0), "ars"), (0xffff, 0, C | LINK));
}

#[test]
fn sixteen_s_indexes_at_every_level_of_a_chain() {
    let mut bench = Bench::new(S16, "lda|i|x|200");
    bench.put(0o201, "i|x|300").put(0o301, "x|400").put(0o401, "7").set(|r| r.x = 1);
    assert_eq!(bench.steps(1).a, 7);
}

#[test]
fn thirty_two_s_indexes_first_only_in_the_lowest_64_words() {
    let mut bench = Bench::new(S32, "lda|i|x|50 tab lda|i|x|200");
    let registers = bench.put(0o51, "400").put(0o200, "400").put(0o400, "6 7").set(|r| r.x = 1).steps(3);
    assert_eq!((registers.b, registers.a), (6, 7));
}

#[test]
fn an_endless_chain_of_indirection_or_xec_is_a_restricted_instruction() {
    for program in ["lda|i|777", "xec|1402"] {
        let mut bench = Bench::new(R32, program);
        bench
            .put(0o777, "i|777")
            .put(0o2000, &"xec|1402 ".repeat(20))
            .put(0o62, "3000")
            .set(|r| r.y = 0o2000);
        let registers = bench.finish();
        assert_eq!((registers.pb, registers.y, bench.words(0o3000)), (0o3002, 0o2000, [START]));
    }
}

#[test]
fn r_mode_frames_are_made_by_entr_and_left_by_rtn() {
    let mut bench = Bench::new(R64, "crep|pb 1100");
    let registers = bench.put(0o1100, "entr|pb 4 lda|3 rtn").set(|r| r.y = 0o3000).finish();
    assert_eq!((registers.a, registers.y, registers.pb), (0o2774, 0o3000, 0o1003));
}

#[test]
fn low_addresses_reach_the_dma_channels_while_segmentation_is_off() {
    let mut bench = Bench::new(S16, "sta|22 a1a sta|23 sta|40");
    bench.set(|r| r.a = 5).finish();
    assert_eq!((bench.cell(0o62), bench.words(0o22), bench.words(0o40)), (pointer(5, 6), [0], [6]));
}

#[test]
fn xec_runs_an_instruction_in_place_of_itself() {
    let registers =
        Bench::new(V64, "xec|x|pb 2000 a1a").put(0o2000, "nop all|76").set(|r| (r.a, r.x) = (1, 1)).finish();
    assert_eq!(registers.a, 5);
}

#[test]
fn characters_are_copied_between_fields_until_one_is_empty() {
    let mut bench = Bench::new(
        V64,
        "eafa0 100000 2000 eafa1 0 2100 lfli0 3 lfli1 7 ldc0 bceq 1017 stc1 jmp|s|773 tfll1 stfa1 0 2200",
    );
    let registers = bench.put(0o2000, "40502 41504 42506").finish();
    assert_eq!((bench.words(0o2100), registers.b), ([0o41103, 0o42000], 4));
    assert_eq!(bench.words(0o2200), [0o10000, 0o2101, 0o100000]);
}

#[test]
fn a_queue_keeps_one_slot_free_and_works_at_both_ends() {
    let mut bench = Bench::new(
        V64,
        "abq 0 2000 a1a abq 0 2000 a1a atq 0 2000 abq 0 2000 rbq 0 2000 rtq 0 2000 tstq 0 2000",
    );
    assert_eq!(bench.put(0o2000, "2100 2100 0 3").set(|r| r.a = 5).steps(5).keys & EQ, 0);
    assert_eq!(bench.steps(1).keys & EQ, EQ);
    assert_eq!([(); 3].map(|()| bench.steps(1).a), [6, 7, 1]);
}

#[test]
fn rsav_skips_zero_cells_and_rrst_clears_them() {
    let mut bench = Bench::new(V64, "rsav 0 2000 tay crl rrst 0 2000");
    let registers = bench.put(0o2015, "7").set(|r| r.a = 5).finish();
    assert_eq!((bench.words(0o2000), bench.words(0o2015), registers.a, registers.y), ([4], [7], 5, 0));
}
