//! Memory management.

use crate::bench::*;

const PAGE_1: u16 = 0o20000;
const KERNEL_PDR_1: u16 = KERNEL_PDR + 2;
const LOAD_R1: u16 = 0o011001; // mov (r0), r1
const STORE_R1: u16 = 0o010110; // mov r1, (r0)

fn mapped(program: &[u16]) -> Bench {
    let mut bench = Bench::new(program);
    bench.map_identically().set(0, PAGE_1);
    bench
}

#[test]
fn addresses_have_18_bits_until_mmr3_allows_22() {
    for (mmr3, physical) in [(0, 0o100000), (0o20, 0o1100000)] {
        let mut bench = mapped(&[STORE_R1, HALT]);
        bench.put(MMR3, mmr3).put(KERNEL_PDR_1 + PAR, 0o11000).set(1, 7).finish();
        assert_eq!(bench.0.examine(physical), Some(7));
    }
}

#[test]
fn a_page_that_runs_off_the_end_of_memory_fails_there() {
    let mut bench = mapped(&[0o005720, 0o000776]); // tst (r0)+, for ever
    assert_eq!(bench.put(MMR3, 0o20).put(KERNEL_PDR_1 + PAR, 0o37777).finish(), Some(4));
    assert_eq!((bench.register(0), bench.get(CPU_ERROR)), (PAGE_1 + 0o102, 0o40));
}

#[test]
fn mmr0_names_the_fault_and_the_page() {
    let (read_only, short, short_downward, absent) = (0o77402, 0o00006, 0o77416, 0o77400);
    for (pdr, error) in
        [(read_only, 0o020000), (short, 0o040000), (short_downward, 0o040000), (absent, 0o100000)]
    {
        let mut bench = mapped(&[STORE_R1]);
        assert_eq!(bench.put(KERNEL_PDR_1, pdr).set(0, PAGE_1 + 0o100).finish(), Some(0o250));
        assert_eq!((bench.get(MMR0), bench.get(MMR2)), (error | 3, START));
    }
}

#[test]
fn an_abort_logs_register_changes_and_leaves_the_codes() {
    let mut bench = mapped(&[NOP, 0o112140]); // movb (r1)+, -(r0)
    bench.put(KERNEL_PDR_1, 0).set(0, PAGE_1 + 1).put(PSW, 0o12).finish();
    assert_eq!((bench.get(MMR1), bench.get(MMR2)), (0o370 << 8 | 0o011, START + 2));
    assert_eq!((bench.register(0), bench.register(1), bench.frame().1), (PAGE_1, 1, 0o12));
}

#[test]
fn a_second_abort_leaves_the_frozen_registers() {
    let mut bench = mapped(&[STORE_R1]);
    bench
        .put(KERNEL_PDR_1, 0o77402)
        .load(0o250, &[0o2000])
        .load(0o2000, &[0o012737, 0o2100, 0o250, 0o005020]);
    bench.finish();
    assert_eq!((bench.register(PC), bench.get(MMR1), bench.get(MMR2)), (0o2102, 0, START));
}

#[test]
fn data_space_serves_operands_but_not_immediates() {
    let mut bench = mapped(&[0o012701, 5, 0o013702, START + 2, HALT]);
    bench.put(KERNEL_PDR + DATA + PAR, 0o200).put(PAGE_1 + START + 2, 6).put(MMR3, 4).finish();
    assert_eq!((bench.register(1), bench.register(2)), (5, 6));
}

#[test]
fn changing_a_par_takes_effect_at_once() {
    let mut bench = mapped(&[LOAD_R1, 0o012737, 0o400, KERNEL_PDR_1 + PAR, LOAD_R1, HALT]);
    bench.put(0o40000, 9).finish();
    assert_eq!(bench.register(1), 9);
}

#[test]
fn turning_mapping_off_takes_effect_at_once() {
    let mut bench = mapped(&[LOAD_R1, 0o005037, MMR0, LOAD_R1, HALT]);
    bench.put(KERNEL_PDR_1 + PAR, 0o400).put(PAGE_1, 9).finish();
    assert_eq!(bench.register(1), 9);
}

#[test]
fn the_written_bit_is_set_again_after_software_clears_it() {
    let (clear, copy_to_r2) = ([0o012737, FULL_PAGE, KERNEL_PDR_1], [0o013702, KERNEL_PDR_1]);
    let mut bench = mapped(&[&[STORE_R1][..], &clear, &[LOAD_R1], &copy_to_r2, &[STORE_R1, HALT]].concat());
    bench.finish();
    assert_eq!((bench.register(2), bench.get(KERNEL_PDR_1)), (FULL_PAGE, FULL_PAGE | 0o100));
}

#[test]
fn a_watched_page_traps_after_the_access() {
    let mut bench = mapped(&[STORE_R1]);
    assert_eq!(bench.put(KERNEL_PDR_1, 0o77405).put(MMR0, 0o1001).set(1, 7).finish(), Some(0o250));
    assert_eq!((bench.get(PAGE_1), bench.get(KERNEL_PDR_1), bench.get(MMR0) >> 12), (7, 0o77705, 1));
}

#[test]
fn mfpi_and_mtpi_reach_the_previous_modes_memory_and_stack_pointer() {
    let mut bench = mapped(&[0o006510, 0o006606, HALT]); // mfpi (r0); mtpi sp
    bench.put(USER_PDR + 2 + PAR, 0o400).put(0o40000, 0o1234).put(PSW, 0o030000).finish();
    assert_eq!((bench.register(SP), bench.put(PSW, 0o140000).register(SP)), (STACK, 0o1234));
}

#[test]
fn a_machine_that_cannot_read_its_vectors_halts() {
    let mut bench = Bench::new(&[]);
    assert_eq!((bench.put(MMR0, 1).finish(), bench.register(PC)), (None, START));
}
