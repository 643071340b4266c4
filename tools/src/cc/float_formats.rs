//! Each machine's four-word floating-point format.

/// The number as a fraction from 1/2 to just under 1, in 64 bits, and a power of two.
/// `None` for zero, and for what is too small for an exponent of eight bits.
fn split(number: f64) -> Option<(u64, i32)> {
    let bits = number.to_bits();
    let exponent = (bits >> 52 & 0x7ff) as i32 - 1022;
    (exponent > -128).then_some((bits << 11 | 1 << 63, exponent))
}

fn words(bits: u64) -> [u16; 4] {
    [48, 32, 16, 0].map(|shift| (bits >> shift) as u16)
}

/// A sign, an exponent in excess 128, and the fraction without its leading 1.
pub fn pdp11(number: f64) -> [u16; 4] {
    let Some((fraction, exponent)) = split(number) else { return [0; 4] };
    words(u64::from(number < 0.0) << 63 | ((exponent + 128) as u64) << 55 | fraction << 1 >> 9)
}

/// A two's complement fraction of 48 bits whose first two differ, then an exponent in excess 128.
pub fn prime(number: f64) -> [u16; 4] {
    let Some((fraction, mut exponent)) = split(number) else { return [0; 4] };
    let magnitude = (((fraction >> 16) + 1) >> 1) as i64;
    let mut fraction = if number < 0.0 { -magnitude } else { magnitude };
    if fraction == 1 << 47 {
        (fraction, exponent) = (fraction / 2, exponent + 1);
    } else if fraction == -(1 << 46) {
        (fraction, exponent) = (fraction * 2, exponent - 1);
    }
    words((fraction as u64) << 16 | u64::from((exponent + 128) as u16))
}

#[test]
fn one_minus_one_and_three_have_the_documented_bits() {
    assert_eq!([1.0, -1.0, 3.0].map(pdp11), [[0o040200, 0, 0, 0], [0o140200, 0, 0, 0], [0o040500, 0, 0, 0]]);
    assert_eq!(
        [1.0, -1.0, 3.0].map(prime),
        [[0o040000, 0, 0, 0o201], [0o100000, 0, 0, 0o200], [0o060000, 0, 0, 0o202]]
    );
}
