//! DEC's floating point numbers, and arithmetic on them before rounding.
//!
//! In memory a number is a sign, an exponent in excess 200, and a fraction from 1/2 to 1 whose first bit
//! is not stored. Here it is *packed* into a `u64`, first word highest, whatever its precision.

pub const SIGN: u64 = 1 << 63;
pub const EXPONENT: u64 = 0xff << STORED_BITS;
pub const STORED_BITS: u32 = 55;
pub const BIAS: i32 = 0o200;

/// The arithmetic unit keeps three guard bits beyond a double's 56, and loses what falls below them.
const KEPT: u64 = !0 << (64 - 59);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Precision {
    Single,
    Double,
}

impl Precision {
    pub fn words(self) -> u16 {
        if self == Self::Double { 4 } else { 2 }
    }

    /// The fraction's length, with its hidden bit.
    pub fn bits(self) -> u32 {
        if self == Self::Double { 56 } else { 24 }
    }

    /// The part of a packed number that it uses.
    pub fn mask(self) -> u64 {
        !0 << (64 - 16 * self.words())
    }

    pub fn other(self) -> Self {
        if self == Self::Double { Self::Single } else { Self::Double }
    }
}

/// Any number with a zero exponent counts as zero.
pub fn is_zero(packed: u64) -> bool {
    packed & EXPONENT == 0
}

/// An integer that orders numbers as their values do.
pub fn rank(packed: u64) -> i64 {
    let magnitude = if is_zero(packed) { 0 } else { (packed & !SIGN) as i64 };
    if packed & SIGN == 0 { magnitude } else { -magnitude }
}

/// `fraction` / 2^64 × 2^`exponent`, with no limit on the exponent.
#[derive(Clone, Copy, Default)]
pub struct Number {
    pub negative: bool,
    pub exponent: i32,
    /// Zero, or with its top bit set.
    pub fraction: u64,
}

impl Number {
    fn normalised(negative: bool, exponent: i32, fraction: u64) -> Self {
        let shift = fraction.leading_zeros();
        match fraction.checked_shl(shift) {
            Some(fraction) => Self { negative, exponent: exponent - shift as i32, fraction },
            None => Self::default(),
        }
    }

    pub fn unpack(packed: u64) -> Self {
        if is_zero(packed) {
            return Self::default();
        }
        let exponent = ((packed & EXPONENT) >> STORED_BITS) as i32 - BIAS;
        Self { negative: packed & SIGN != 0, exponent, fraction: 1 << 63 | packed << 8 }
    }

    /// An exponent that is out of range keeps its low eight bits.
    pub fn pack(self) -> u64 {
        if self.fraction == 0 {
            return 0;
        }
        let exponent = u64::from((self.exponent + BIAS) as u8);
        u64::from(self.negative) << 63 | exponent << STORED_BITS | self.fraction << 1 >> 9
    }

    pub fn overflows(self) -> bool {
        self.exponent >= BIAS
    }

    pub fn underflows(self) -> bool {
        self.exponent <= -BIAS
    }

    pub fn from_integer(value: i32) -> Self {
        Self::normalised(value < 0, 64, u64::from(value.unsigned_abs()))
    }

    /// The whole part, if it fits in 32 bits.
    pub fn to_integer(self) -> Option<i32> {
        let magnitude = match self.exponent {
            ..=0 => 0,
            1..=32 => (self.fraction >> (64 - self.exponent)) as i64,
            _ => return None,
        };
        i32::try_from(if self.negative { -magnitude } else { magnitude }).ok()
    }

    pub fn chopped(self, precision: Precision) -> Self {
        Self { fraction: self.fraction & !0 << (64 - precision.bits()), ..self }
    }

    /// A half rounds away from zero.
    pub fn rounded(self, precision: Precision) -> Self {
        match self.fraction.checked_add(1 << (63 - precision.bits())) {
            Some(fraction) => Self { fraction, ..self }.chopped(precision),
            None => Self { exponent: self.exponent + 1, fraction: 1 << 63, ..self },
        }
    }

    pub fn negated(self) -> Self {
        Self { negative: !self.negative, ..self }
    }

    pub fn plus(self, other: Self) -> Self {
        let size = |number: Self| (number.fraction != 0, number.exponent, number.fraction);
        let (large, small) = if size(self) < size(other) { (other, self) } else { (self, other) };
        let aligned = small.fraction.checked_shr(large.exponent.abs_diff(small.exponent)).unwrap_or(0) & KEPT;
        // Halving both leaves room for a carry.
        let (left, right) = (large.fraction >> 1, aligned >> 1);
        let sum = if large.negative == small.negative { left + right } else { left - right };
        Self::normalised(large.negative, large.exponent + 1, sum)
    }

    pub fn times(self, other: Self) -> Self {
        let product = ((u128::from(self.fraction) * u128::from(other.fraction)) >> 64) as u64;
        Self::normalised(self.negative != other.negative, self.exponent + other.exponent, product & KEPT)
    }

    /// `None` if the divisor is zero.
    pub fn over(self, divisor: Self) -> Option<Self> {
        let quotient = (u128::from(self.fraction) << 63).checked_div(u128::from(divisor.fraction))?;
        let exponent = self.exponent - divisor.exponent + 1;
        Some(Self::normalised(self.negative != divisor.negative, exponent, quotient as u64))
    }

    /// The whole part and the rest, which is zero if `precision` cannot hold all of the whole part.
    pub fn split(self, precision: Precision) -> (Self, Self) {
        match u32::try_from(self.exponent) {
            Err(_) | Ok(0) => (Self::default(), self),
            Ok(whole_bits) if whole_bits > precision.bits() => (self.chopped(precision), Self::default()),
            Ok(whole_bits) => (
                Self { fraction: self.fraction & !(!0 >> whole_bits), ..self },
                Self::normalised(self.negative, 0, self.fraction << whole_bits),
            ),
        }
    }
}
