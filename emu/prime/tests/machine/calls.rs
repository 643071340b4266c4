//! PCL, its arguments, gates and fault handlers.

use crate::bench::*;

const USER: u16 = RING_3 | TEXT;
const USER_DATA: u16 = RING_3 | DATA;

/// A program, and a procedure at 2100 whose ECB is at 2000.
fn with_procedure(program: &str, arguments: u16, body: &str) -> Bench {
    let mut bench = Bench::protected(program);
    bench
        .put(at(TEXT, 0o2000), &format!("6 2100 37 0 12 {arguments:o} 7 1234 14000"))
        .put(at(TEXT, 0o2100), body);
    bench
}

/// A gate at 5/20 to 4/1000.
fn with_gate(program: &str, arguments: u16, body: &str) -> Bench {
    let mut bench = Bench::protected(program);
    bench
        .put(at(GATES, 0o20), &format!("4 1000 40 4 12 {arguments:o} 4 0 14000"))
        .put(at(KERNEL, START), body);
    bench
}

#[test]
fn pcl_makes_a_frame_and_prtn_frees_it() {
    let mut bench = with_procedure("scb pcl|pb 2000", 0, "lt prtn");
    let (before, inside) = (bench.steps(1), bench.steps(1));
    assert_eq!((inside.sb, inside.lb, inside.keys), (pointer(USER_DATA, 0o200), pointer(DATA, 0o1234), V64));
    assert_eq!(
        bench.words(at(DATA, 0o200)),
        [0, DATA, USER, 0o1003, DATA, 0o100, DATA, 0o177400, C | V64, 0o1003]
    );
    assert_eq!(bench.words(at(DATA, 1)), [0o240]);
    let after = bench.steps(2);
    assert_eq!((after.a, after.sb, after.lb, after.keys), (1, before.sb, before.lb, before.keys));
    assert_eq!((after.pb, bench.words(at(DATA, 1))), (pointer(USER, 0o1003), [0o200]));
}

#[test]
fn arguments_arrive_as_pointers_and_missing_ones_fault_when_used() {
    let mut bench = with_procedure("pcl|pb 2000 500 12 1000 420 101700 1", 3, "argt");
    assert_eq!(bench.steps(1).pb, pointer(USER, 0o2101));
    assert_eq!(
        bench.words(at(DATA, 0o212)),
        [USER_DATA, 0o112, 0, USER_DATA | 0o10000, 0o21, 0o100000, 0o100000, 0]
    );
    assert_eq!(bench.words(at(DATA, 0o203)), [0o1010]);
}

#[test]
fn argt_finishes_a_transfer_that_faulted() {
    let mut bench = with_procedure("pcl|pb 2000 500 12 5300 10400", 2, "argt svc");
    bench
        .put(at(KERNEL, RING_0_TABLE + 0o10), "calf 0 1100")
        .put(at(KERNEL, 0o1100), "4 1000 20 4 0 0 0 0 14000");
    let (entry, [_, resume, ..]) = bench.put(at(KERNEL, START), "prtn").fault();
    assert_eq!((entry, resume), (inner(0o10), 0o2100));
    bench.load(page_map(DATA) + 4, &[0o100000 | (4 * DATA + 1)]).put(at(DATA, 0o2000), "7 55");
    assert_eq!(bench.steps(3).pb, pointer(USER, 0o2101));
    assert_eq!(bench.words(at(DATA, 0o212)), [USER_DATA, 0o112, 0, USER_DATA, 0o55]);
}

#[test]
fn a_full_stack_goes_on_in_its_extension_or_faults() {
    let mut bench = with_procedure("pcl|pb 2000", 0, "");
    assert_eq!(bench.put(at(DATA, 0), "7 177760 7 4000").steps(1).sb, pointer(USER_DATA, 0o4000));
    assert_eq!(with_procedure("pcl|pb 2000", 0, "").put(at(DATA, 1), "177760").fault().0, inner(0o54));
}

#[test]
fn a_gate_enters_ring_0_on_its_own_stack_and_prtn_leaves_it() {
    let mut bench = with_gate("pcl|x|y|pb 1100", 0, "inh prtn");
    let inside = bench.put(at(TEXT, 0o1100), "5 20").steps(2);
    assert_eq!((inside.pb, inside.sb), (pointer(KERNEL, 0o1001), pointer(KERNEL, 0o4000)));
    assert_eq!(bench.steps(1).pb, pointer(USER, 0o1002));
}

#[test]
fn a_gate_must_be_called_on_a_multiple_of_16_words() {
    assert_eq!(with_gate("pcl|x|y|pb 1002 5 21", 0, "").fault().0, inner(0o44));
}

#[test]
fn a_gates_arguments_keep_the_callers_ring() {
    let mut bench = with_gate("pcl|x|y|pb 1100 4300 1102", 1, "argt lda|x|y|sb 12");
    let (entry, [.., high, _]) = bench.put(at(TEXT, 0o1100), "5 20 4 0").fault();
    assert_eq!((entry, high), (inner(0o44), RING_3 | KERNEL));
}

#[test]
fn neither_an_ordinary_ecb_nor_a_forged_frame_gains_privilege() {
    let mut bench = with_procedure("pcl|pb 2000", 0, "cra sta|sb 2 prtn");
    assert_eq!((bench.steps(1).pb >> 29, bench.steps(3).pb >> 29), (3, 3));
}

#[test]
fn calf_moves_the_fault_into_a_frame_from_which_prtn_resumes() {
    let mut bench = with_gate("scb svc", 0, "prtn");
    bench.put(at(TEXT, RING_3_TABLE + 0o14), "calf 4000 1100").put(at(TEXT, 0o1100), "5 20").steps(3);
    assert_eq!(bench.words(at(KERNEL, 0o4000)), [1, KERNEL, USER, 0o1002]);
    let after = bench.steps(1);
    assert_eq!((after.pb, after.keys), (pointer(USER, 0o1002), C | V64));
    assert_eq!(bench.words(at(KERNEL, PCB + 0o75)), [CONCEALED]);
}
