//! The Prime's floating-point numbers, computed with integers.
//!
//! A value is a two's complement fraction times 2 to the power of its exponent less 128. Results are
//! normalised and then truncated, so they lean towards minus infinity. The widths are those that Georgia
//! Tech measured on a P400, in its report GIT-ICS-83/09.

use std::cmp::Ordering;

/// Widths of a fraction, with its sign.
pub const STORED_SINGLE: u32 = 24;
pub const SINGLE: u32 = 32;
pub const DOUBLE_PRODUCT: u32 = 47;
pub const DOUBLE: u32 = 48;
/// The exponent at which a 48-bit fraction reads as an integer.
const INTEGER_EXPONENT: i32 = 128 + 47;

#[derive(Clone, Copy, Debug, Default)]
pub struct Float {
    fraction: i64,
    /// Wider than a register's, so that overflow can be seen afterwards.
    exponent: i32,
}

impl Float {
    /// Three words of fraction, then the exponent.
    pub fn from_double([high, middle, low, exponent]: [u16; 4]) -> Self {
        let fraction = i64::from(high as i16) << 32 | i64::from(middle) << 16 | i64::from(low);
        Self { fraction, exponent: i32::from(exponent as i16) }
    }

    pub fn to_double(self) -> [u16; 4] {
        [
            (self.fraction >> 32) as u16,
            (self.fraction >> 16) as u16,
            self.fraction as u16,
            self.exponent as u16,
        ]
    }

    pub fn from_single([high, low]: [u16; 2]) -> Self {
        Self::from_double([high, low & 0xff00, 0, low & 0xff])
    }

    /// `None` if the exponent needs more than eight bits.
    pub fn to_single(self) -> Option<[u16; 2]> {
        let [high, middle, ..] = self.to_double();
        Some([high, middle & 0xff00 | u16::from(u8::try_from(self.exponent).ok()?)])
    }

    pub fn from_integer(integer: i32) -> Self {
        Self::normal(i128::from(integer), INTEGER_EXPONENT)
    }

    /// Drops the fractional part. `None` if the rest does not fit in `bits`.
    pub fn to_integer(self, bits: u32) -> Option<i32> {
        let shift = (self.exponent - INTEGER_EXPONENT).clamp(-64, 64);
        let integer = (i128::from(self.fraction) << shift.max(0)) / (1 << (-shift).max(0));
        matches!(integer >> (bits - 1), 0 | -1).then_some(integer as i32)
    }

    /// `fraction` may have any width; `exponent` is right for its low 48 bits.
    fn normal(fraction: i128, exponent: i32) -> Self {
        if fraction == 0 {
            return Self::default();
        }
        let spare = (fraction ^ fraction >> 127).leading_zeros() - 1;
        Self { fraction: (fraction << spare >> 80) as i64, exponent: exponent + 80 - spare as i32 }
    }

    fn normalised(self) -> Self {
        Self::normal(i128::from(self.fraction), self.exponent)
    }

    pub fn is_zero(self) -> bool {
        self.fraction == 0
    }

    pub fn is_in_range(self) -> bool {
        i16::try_from(self.exponent).is_ok()
    }

    pub fn truncated(self, bits: u32) -> Self {
        Self { fraction: self.fraction & -1 << (DOUBLE - bits), ..self }
    }

    /// To the nearest single, and upwards from half way.
    pub fn rounded(self) -> Self {
        let Self { fraction, exponent } = self.normalised();
        let nearest = Self { fraction: fraction + (1 << (DOUBLE - STORED_SINGLE - 1)), exponent };
        nearest.truncated(STORED_SINGLE).normalised()
    }

    pub fn negated(self) -> Self {
        Self::normal(-i128::from(self.fraction), self.exponent)
    }

    pub fn plus(self, other: Self) -> Self {
        const GUARD: i32 = 64;
        let (left, right) = (self.normalised(), other.normalised());
        if left.is_zero() || right.is_zero() {
            return if left.is_zero() { right } else { left };
        }
        let exponent = left.exponent.max(right.exponent);
        let aligned = |term: Self| i128::from(term.fraction) << GUARD >> (exponent - term.exponent).min(127);
        Self::normal(aligned(left) + aligned(right), exponent - GUARD)
    }

    pub fn minus(self, other: Self) -> Self {
        self.plus(other.negated())
    }

    pub fn times(self, other: Self) -> Self {
        let product = i128::from(self.fraction) * i128::from(other.fraction);
        Self::normal(product, self.exponent + other.exponent - INTEGER_EXPONENT)
    }

    /// `None` for a zero divisor.
    pub fn over(self, divisor: Self) -> Option<Self> {
        const GUARD: i32 = 72;
        let (dividend, divisor) = (self.normalised(), divisor.normalised());
        let quotient = (i128::from(dividend.fraction) << GUARD).checked_div(i128::from(divisor.fraction))?;
        Some(Self::normal(quotient, dividend.exponent - divisor.exponent + INTEGER_EXPONENT - GUARD))
    }

    pub fn compare(self, other: Self) -> Ordering {
        self.minus(other).fraction.cmp(&0)
    }
}
