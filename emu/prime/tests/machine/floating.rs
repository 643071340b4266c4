//! Floating point.

use crate::bench::*;

/// Runs `program` with doubles at 2000 and 2004, and gives the accumulator and the flags.
fn result(left: &str, right: &str, program: &str) -> ([u16; 4], u16) {
    let mut bench = Bench::new(V64 | 0o1000, &format!("dfld|pb 2000 {program} dfst|pb 2010"));
    let keys = bench.put(0o2000, left).put(0o2004, right).finish().keys;
    (bench.words(0o2010), keys & FLAGS)
}

fn number([high, middle, low, exponent]: [u16; 4]) -> f64 {
    let fraction = f64::from(high as i16) + f64::from(middle) / 65536.0 + f64::from(low) / 65536.0 / 65536.0;
    fraction * 2_f64.powi(i32::from(exponent as i16) - 128 - 15)
}

const ONE: &str = "40000 0 0 201";
const THREE: &str = "60000 0 0 202";

#[test]
fn quotients_are_cut_to_47_bits_or_32() {
    assert_eq!(result(ONE, THREE, "dfdv|pb 2004").0, [0o52525, 0o52525, 0o52524, 0o177]);
    assert_eq!(result(ONE, "60000 202", "fdv|pb 2004").0, [0o52525, 0o52525, 0, 0o177]);
}

#[test]
fn a_negative_power_of_two_is_normal_with_a_smaller_exponent() {
    assert_eq!(result(ONE, "", "dfcm").0, [0o100000, 0, 0, 0o200]);
    assert_eq!(result(ONE, "", "dfcm dfcm").0, [0o40000, 0, 0, 0o201]);
}

#[test]
fn double_arithmetic_is_right_to_its_last_bits() {
    let mut rng = fastrand::Rng::with_seed(1);
    type Exact = fn(f64, f64) -> f64;
    let operations: [(_, Exact); 4] =
        [("dfad", |a, b| a + b), ("dfsb", |a, b| a - b), ("dfmp", |a, b| a * b), ("dfdv", |a, b| a / b)];
    for (name, exact) in operations.repeat(100) {
        let [left, right] = [(); 2].map(|()| [rng.u16(..), rng.u16(..), rng.u16(..), rng.u16(90..170)]);
        let [left_text, right_text] =
            [left, right].map(|words| words.map(|word| format!("{word:o} ")).concat());
        let ours = number(result(&left_text, &right_text, &format!("{name}|pb 2004")).0);
        let exact = exact(number(left), number(right));
        assert!((ours - exact).abs() <= exact.abs() / 2_f64.powi(44), "{name} {left:?} {right:?}");
    }
}

#[test]
fn negatives_compare_by_value() {
    assert_eq!(result("100000 0 0 200", "100000 0 0 202", "dfcs|pb 2004 nop nop").1, 0);
    assert_eq!(result("100000 0 0 202", "100000 200", "fcs|pb 2004 hlt hlt").1, LT);
}

#[test]
fn frn_rounds_to_the_nearest_single() {
    assert_eq!(result("77777 177600 0 201", "", "frn").0, [0o40000, 0, 0, 0o202]);
    assert_eq!(result("40000 577 177777 201", "", "frn").0, [0o40000, 0o400, 0, 0o201]);
}

#[test]
fn exceptions_set_c_or_fault_after_the_instruction_with_their_code() {
    let huge = "40000 0 0 70000";
    for (program, code) in
        [("dfmp|pb 2000", 0o1000), ("fdv|pb 2004", 0o401), ("fst|pb 2004", 0o402), ("nop inta", 0o403)]
    {
        assert_eq!(result(huge, "", program).1, C);
        let mut bench = Bench::new(V64, &format!("dfld|pb 2000 {program}"));
        bench.put(0o2000, huge).put(0o74, "3000").finish();
        assert_eq!((bench.words(0o3000), bench.cell(0o126) >> 16), ([0o1004], code));
    }
}
