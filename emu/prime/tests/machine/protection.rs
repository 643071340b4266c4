//! Segments, pages, rings and their faults.

use crate::bench::*;

const USER: u16 = RING_3 | TEXT;

#[test]
fn ring_3_cannot_use_privileged_instructions_or_registers() {
    for program in [
        "hlt",
        "enb",
        "inh",
        "lpsw 0 0",
        "eio|pb 0",
        "itlb",
        "irtn",
        "wait 0 0",
        "stlr|pb 23",
        "ldlr|pb 40030",
        "e32i",
    ] {
        assert_eq!(Bench::protected(program).fault(), (outer(0), [USER, START, V64, 0, 0, 0]), "{program}");
    }
}

#[test]
fn rights_are_checked_for_reading_writing_and_executing() {
    for (program, segment) in [
        ("lda|x|y|pb 1002 4 0", KERNEL),
        ("lda|x|y|pb 1002 5 0", GATES),
        ("sta|pb 0", TEXT),
        ("jmp|lb 400", DATA),
    ] {
        let (entry, [.., high, word]) = Bench::protected(program).fault();
        assert_eq!((entry, high, word), (inner(0o44), RING_3 | segment, 0), "{program}");
    }
}

#[test]
fn a_pointer_of_ring_3_weakens_ring_0() {
    assert_eq!(Bench::protected("lda|x|y|pb 1002 60004 0").in_ring_0().fault().0, inner(0o44));
}

#[test]
fn storing_to_pb_gains_no_privilege() {
    assert_eq!(Bench::protected("crl stlr|pb 14").steps(2).pb, pointer(USER, 0o1003));
}

#[test]
fn each_fault_enters_its_table_with_its_code_and_address() {
    for (program, entry, concealed) in [
        ("lda|pb 10000", inner(0o10), [USER, START, V64, 0, USER, 0o10000]),
        ("svc", outer(0o14), [USER, START + 1, V64, 0, 0, 0]),
        ("zmv", outer(0o20), [USER, START, V64, START + 1, USER, START + 1]),
        ("lda|x|y|pb 1002 10 5", inner(0o60), [USER, START, V64, 1, RING_3 | 0o10, 5]),
        ("lda|x|y|pb 1002 100007 5", outer(0o64), [USER, START, V64, 0o100007, USER, 0o1002]),
        ("lda|s|1 tak 16000", outer(0o40), [USER, START + 1, V64, START + 2, USER, START + 2]),
        ("lda|s|2 tak div|0 14400", outer(0o50), [USER, START + 3, C | V64 | 0o400, 0o1401, 0, 0]),
    ] {
        assert_eq!(Bench::protected(program).fault(), (entry, concealed), "{program}");
    }
}

#[test]
fn a_store_that_runs_into_an_absent_page_stores_nothing() {
    let mut bench = Bench::protected("lt stl|lb 10377");
    assert_eq!((bench.fault().0, bench.words(at(DATA, 0o7777))), (inner(0o10), [0]));
}

#[test]
fn the_page_map_records_use_and_modification() {
    let mut bench = Bench::protected("lda|lb 2400 lda|lb 4400 sta|lb 4400");
    bench.steps(3);
    assert_eq!(
        bench.words(page_map(DATA)).map(|entry| entry & 0o60000),
        [0o20000, 0o60000, 0o40000, 0o20000]
    );
}

#[test]
fn a_translation_lasts_until_itlb() {
    let mut bench = Bench::protected("lda|lb 2400 lda|lb 2400 eal|lb 2400 itlb lda|lb 2400");
    bench.put(at(DATA, 0o2000), "1").put(at(DATA, 0o4000), "2").in_ring_0().steps(1);
    bench.load(page_map(DATA) + 1, &[0o100000 | (4 * DATA + 2)]);
    assert_eq!(bench.translate(pointer(DATA, 0o2000)), Some(u32::from(at(DATA, 0o4000))));
    assert_eq!((bench.steps(1).a, bench.steps(3).a), (1, 2));
}

#[test]
fn without_process_exchange_a_fault_is_a_jst_into_ring_0() {
    let mut bench = Bench::protected("svc");
    let registers = bench.put(0o65, "2000").set(|r| r.modals = 4).steps(1);
    assert_eq!((registers.pb, bench.words(0o2000)), (0o2001, [START + 1]));
}

#[test]
fn a_zero_vector_halts_at_the_fault() {
    assert_eq!(Bench::new(V64, "nop zmv").finish().pb, 0o1001);
}

#[test]
fn missing_memory_is_a_machine_check() {
    assert_eq!(Bench::new(V64, "lda|x|y|pb 1002 2 0").put(0o71, "2000").steps(1).pb, 0o2001);
    let mut bench = Bench::protected("lda|lb 2400");
    let registers = bench.put(page_map(DATA) + 1, "107777").steps(1);
    assert_eq!(
        (registers.pb, bench.words(at(KERNEL, 0o310))),
        (pointer(4, 0o314), [USER, START, V64, 0o40014])
    );
}
