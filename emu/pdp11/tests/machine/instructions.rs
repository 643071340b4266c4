//! Results and condition codes.

use crate::bench::*;

const N: u16 = 8;
const Z: u16 = 4;
const V: u16 = 2;
const C: u16 = 1;

/// Executes `word` on R0 to R2 and the given codes, and gives R0, R1 and the new codes.
fn execute(word: u16, [r0, r1, r2]: [u16; 3], codes: u16) -> (u16, u16, u16) {
    let mut bench = Bench::new(&[word]);
    bench.set(0, r0).set(1, r1).set(2, r2).put(PSW, codes).step();
    (bench.register(0), bench.register(1), bench.get(PSW))
}

#[test]
fn add_overflows_between_like_signs_and_carries_out_of_bit_15() {
    assert_eq!(execute(0o060100, [0o077777, 1, 0], 0), (0o100000, 1, N | V));
    assert_eq!(execute(0o060100, [0o177777, 1, 0], 0), (0, 1, Z | C));
}

#[test]
fn cmp_subtracts_the_other_way_from_sub() {
    assert_eq!(execute(0o160100, [1, 2, 0], 0), (0o177777, 2, N | C));
    assert_eq!(execute(0o020100, [1, 2, 0], 0), (1, 2, 0));
}

#[test]
fn inc_and_dec_keep_the_carry() {
    assert_eq!(execute(0o005200, [0o077777, 0, 0], C), (0o100000, 0, N | V | C));
    assert_eq!(execute(0o005300, [0, 0, 0], 0), (0o177777, 0, N));
}

#[test]
fn only_movb_changes_a_registers_high_byte() {
    assert_eq!(execute(0o110100, [0, 0o200, 0], 0), (0o177600, 0o200, N));
    assert_eq!(execute(0o105200, [0o001377, 0, 0], 0), (0o001000, 0, Z));
}

#[test]
fn swab_sets_codes_from_the_low_byte() {
    assert_eq!(execute(0o000300, [0o377, 0, 0], V | C), (0o177400, 0, Z));
}

#[test]
fn shifts_set_v_to_n_xor_c() {
    assert_eq!(execute(0o006000, [1, 0, 0], 0), (0, 0, Z | V | C));
    assert_eq!(execute(0o106200, [0o201, 0, 0], 0), (0o300, 0, N | C));
}

#[test]
fn mul_into_an_odd_register_keeps_the_low_half() {
    assert_eq!(execute(0o070002, [0o400, 0, 0o401], 0), (1, 0o400, C));
    assert_eq!(execute(0o070102, [0, 0o400, 0o401], 0), (0, 0o400, C));
}

#[test]
fn div_gives_the_remainder_the_dividends_sign() {
    assert_eq!(execute(0o071002, [0o177777, -7i16 as u16, 2], 0), (-3i16 as u16, 0o177777, N));
}

#[test]
fn div_without_a_quotient_keeps_the_registers() {
    assert_eq!(execute(0o071002, [1, 2, 0], 0), (1, 2, Z | V | C));
    assert_eq!(execute(0o071002, [0o100000, 0, 0o177777], 0), (0o100000, 0, N | Z | V));
}

#[test]
fn ash_overflows_if_the_sign_changes_on_the_way() {
    assert_eq!(execute(0o072002, [0o040001, 0, 2], 0), (4, 0, V | C));
    assert_eq!(execute(0o072002, [0o100000, 0, 0o40], 0), (0o177777, 0, N | C));
}

#[test]
fn ashc_on_an_odd_register_rotates() {
    assert_eq!(execute(0o073102, [0, 1, 0o77], 0), (0, 0o100000, C));
}

#[test]
fn byte_operands_step_sp_by_two_and_other_registers_by_one() {
    let mut bench = Bench::new(&[0o112046]); // movb (r0)+, -(sp)
    bench.step();
    assert_eq!((bench.register(0), bench.register(SP)), (1, STACK - 2));
}

#[test]
fn a_source_register_is_read_before_the_destination_steps_it() {
    let mut bench = Bench::new(&[0o010020]); // mov r0, (r0)+
    assert_eq!(bench.set(0, 0o2000).step().get(0o2000), 0o2000);
}

#[test]
fn jsr_sp_pushes_the_old_stack_pointer() {
    let mut bench = Bench::new(&[0o004610]); // jsr sp, (r0)
    assert_eq!(bench.step().get(STACK - 2), STACK);
}

#[test]
fn mark_drops_arguments_and_returns_through_r5() {
    let mut bench = Bench::new(&[0o006402, 11, 22, 0o123]);
    bench.set(5, 0o2000).step();
    assert_eq!(bench.0.registers()[5..], [0o123, START + 8, 0o2000]);
}

#[test]
fn writing_the_status_word_overrides_the_codes_but_not_the_trace_bit() {
    let mut bench = Bench::new(&[0o012737, 0o37, PSW]);
    assert_eq!(bench.step().get(PSW), 0o17);
}

#[test]
fn register_sets_share_a_stack_pointer_and_modes_do_not() {
    let mut bench = Bench::new(&[]);
    bench.set(0, 1).put(PSW, 0o004000);
    assert_eq!((bench.register(0), bench.register(SP)), (0, STACK));
    bench.put(PSW, 0o140000);
    assert_eq!((bench.register(0), bench.register(SP)), (1, 0));
}

#[test]
fn a_program_may_rewrite_its_next_instruction() {
    // Three times: mov r1, next; next: nop; inc r1. R1 starts as `inc r2`.
    let mut bench = Bench::new(&[0o010167, 0, NOP, 0o005201, 0o077005, HALT]);
    bench.set(0, 3).set(1, 0o005202).finish();
    assert_eq!(bench.0.registers()[2..5], [1, 1, 1]);
}
