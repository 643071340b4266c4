//! The KE11-A extended arithmetic element, with which an 11/20 multiplies, divides and shifts.
//!
//! Writing an operand to an operation's address does it. The result is there at once.

use serde::{Deserialize, Serialize};
use shellmound_core::registers;

use super::Device;
use crate::bus::{Bus, Write};

pub const FIRST: u16 = 0o177300;
pub const LAST: u16 = 0o177316;

const DIVIDE: u16 = 0o0;
const AC: u16 = 0o2;
const MQ: u16 = 0o4;
const MULTIPLY: u16 = 0o6;
const STATUS: u16 = 0o10;
const NORMALISE: u16 = 0o12;
const LOGICAL_SHIFT: u16 = 0o14;

registers! {
    /// The status register is the high byte, and the step counter the low.
    struct Status {
        /// It differs from `NEGATIVE` after an overflow.
        const TRUE_SIGN = 0o100000;
        const NEGATIVE = 0o40000;
        const AC_ALL_ONES = 0o20000;
        const AC_ZERO = 0o10000;
        const MQ_ZERO = 0o4000;
        const ZERO = 0o2000;
        const FITS_IN_MQ = 0o1000;
        const CARRY = 0o400;
        const STEP_COUNT = 0o77;
        /// The others only describe AC and MQ.
        const STORED = 0o140477;
    }
}

#[derive(Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Ke11 {
    /// AC is its high word and MQ its low.
    #[serde(rename = "ac_and_mq")]
    pair: i32,
    #[serde(rename = "status")]
    status: Status,
}

fn signs(is_negative: bool, overflowed: bool) -> Status {
    Status::NEGATIVE.when(is_negative) | Status::TRUE_SIGN.when(is_negative != overflowed)
}

impl Ke11 {
    fn ac(&self) -> i16 {
        (self.pair >> 16) as i16
    }

    fn mq(&self) -> i16 {
        self.pair as i16
    }

    fn set(&mut self, ac: i16, mq: i16) {
        self.pair = i32::from(ac) << 16 | i32::from(mq as u16);
    }

    fn status(&self) -> Status {
        self.status
            | Status::AC_ALL_ONES.when(self.ac() == -1)
            | Status::AC_ZERO.when(self.ac() == 0)
            | Status::MQ_ZERO.when(self.mq() == 0)
            | Status::ZERO.when(self.pair == 0)
            | Status::FITS_IN_MQ.when(self.pair == self.mq().into())
    }

    fn divide(&mut self, divisor: i16) {
        if self.pair.unsigned_abs() >> 16 >= divisor.unsigned_abs().into() {
            return self.abandon_division(divisor);
        }
        let (quotient, remainder) = (self.pair / i32::from(divisor), self.pair % i32::from(divisor));
        self.set(remainder as i16, quotient as i16);
        self.status = signs(self.mq() < 0, quotient != self.mq().into());
    }

    /// It takes one step of sixteen before it sees that the quotient cannot fit, as SIMH has it.
    fn abandon_division(&mut self, divisor: i16) {
        let agrees = |ac: i16| (ac < 0) == (divisor < 0);
        let subtracts = agrees(self.ac());
        self.pair = self.pair << 1 | i32::from(subtracts);
        let change = if subtracts { divisor.wrapping_neg() } else { divisor };
        self.set(self.ac().wrapping_add(change), self.mq());
        self.status =
            (signs(self.mq() < 0, true) | Status::CARRY.when(agrees(self.ac()))).with(Status::STEP_COUNT, 15);
    }

    /// Shifts left until the top two bits differ, or the number is minus a half.
    fn normalise(&mut self) {
        let mut steps = 0;
        while steps < 31 && self.pair != -1 << 30 && self.pair.checked_mul(2).is_some() {
            (self.pair, steps) = (2 * self.pair, steps + 1);
        }
        self.status = signs(self.pair < 0, false).with(Status::STEP_COUNT, steps);
    }

    /// The count has six bits, and is negative for a shift to the right. An arithmetic shift keeps the sign
    /// even when it goes left, unlike the later processors' ASHC.
    fn shift(&mut self, count: i16, is_arithmetic: bool) {
        let (count, signed) = (count << 10 >> 10, i64::from(self.pair));
        let (result, carry, overflowed) = if count < 0 {
            let all_but_one =
                if is_arithmetic { signed } else { i64::from(self.pair as u32) } >> (-count - 1);
            ((all_but_one >> 1) as i32, all_but_one & 1 != 0, false)
        } else {
            let wide = signed << count;
            let result =
                if is_arithmetic { self.pair & i32::MIN | wide as i32 & i32::MAX } else { wide as i32 };
            (result, count > 0 && wide >> (32 - u8::from(is_arithmetic)) & 1 != 0, wide != result.into())
        };
        (self.pair, self.status) = (result, signs(result < 0, overflowed) | Status::CARRY.when(carry));
    }
}

impl Device for Ke11 {
    fn read(&mut self, offset: u16, _: &mut Bus) -> u16 {
        match offset {
            AC => self.ac() as u16,
            MQ => self.mq() as u16,
            STATUS => self.status().bits(),
            NORMALISE => self.status.get(Status::STEP_COUNT),
            _ => 0,
        }
    }

    /// A low byte is extended by its sign, and so is MQ into AC.
    fn write(&mut self, offset: u16, write: Write, _: &mut Bus) {
        let extension = if write.value as i8 >= 0 { 0 } else { u16::MAX };
        let operand = |old: i16| write.onto(if write.has_low_byte() { extension } else { old as u16 }) as i16;
        match offset {
            AC => self.set(operand(self.ac()), self.mq()),
            MQ => self.pair = operand(self.mq()).into(),
            STATUS if write.is_word() => self.status = Status::from(write.value) & Status::STORED,
            _ if offset == STATUS || !write.has_low_byte() => {}
            DIVIDE => self.divide(operand(0)),
            MULTIPLY => {
                self.pair = i32::from(self.mq()) * i32::from(operand(0));
                self.status = signs(self.pair < 0, false);
            }
            NORMALISE => self.normalise(),
            _ => self.shift(operand(0), offset != LOGICAL_SHIFT),
        }
    }

    fn reset(&mut self, _: &mut Bus) {
        *self = Self::default();
    }
}
