//! Works out word-sized expressions in a register.

use super::code::{Operand, POP, R0, R1, Register, SP, immediate, indirect};
use super::operands::{Item, low_word};
use super::{Generator, other};
use crate::cc::flow::Branching;
use crate::cc::ir::Sign::{Signed, Unsigned};
use crate::cc::ir::{Binary, Expr, Place, Sign, Unary, fold};

const HIGH_BYTE: i16 = !0xff;

impl Generator {
    /// `target` is r0 or r1, or a variable's register if the expression needs only one.
    pub(super) fn load(&mut self, expr: &Expr, target: Register) {
        if let Some((place, sign)) = self.byte_load(expr) {
            return self.load_byte(place, sign, target);
        }
        match expr {
            Expr::Constant(..) | Expr::Address(..) | Expr::Load(_) => match self.frame_offset(expr) {
                Some(offset) => {
                    self.copy(SP.into(), target.into());
                    self.add_constant(offset.wrapping_add(self.depth), target.into());
                }
                None => self.load_source(expr, target),
            },
            Expr::Store(place, _) if self.register_of(place).is_some() => self.load_source(expr, target),
            Expr::Store(place, value) => {
                let destination = self.load_beside(value, Item::Place(place), target);
                self.store(place, target.into(), destination);
            }
            Expr::PostIncrement(place, step) => self.load_then_add(place, *step, target),
            Expr::Unary(op, value) => self.unary(*op, value, target),
            Expr::Binary(op, left, right) => {
                let (left, right) = self.ordered(*op, left, right);
                self.binary(*op, left, right, target);
            }
            Expr::Compare(..) | Expr::Both(..) | Expr::Either(..) => {
                self.choose(expr, &fold::word(1), &fold::word(0), |generator, arm| {
                    generator.load(arm, target)
                });
            }
            Expr::Choose(test, then, otherwise) => {
                self.choose(test, then, otherwise, |generator, arm| generator.load(arm, target));
            }
            Expr::Sequence(first, value) => {
                self.effect(first);
                self.load(value, target);
            }
            Expr::Call(call) => {
                self.call(call);
                self.copy(R0.into(), target.into());
            }
        }
    }

    fn load_source(&mut self, expr: &Expr, target: Register) {
        let source = self.source(expr, target);
        self.copy(source, target.into());
    }

    pub(super) fn copy(&mut self, from: Operand, to: Operand) {
        match from {
            _ if from == immediate(0) => self.emit("clr", [to]),
            Operand::Register(_) if from == to => {}
            _ => self.emit("mov", [from, to]),
        }
    }

    pub(super) fn add_constant(&mut self, number: i16, to: Operand) {
        match number {
            0 => {}
            1 => self.emit("inc", [to]),
            -1 => self.emit("dec", [to]),
            _ => self.emit("add", [immediate(number), to]),
        }
    }

    fn load_byte(&mut self, place: &Place, sign: Sign, target: Register) {
        let byte = self.place(place, target);
        if sign == Unsigned && !byte.uses(target) {
            self.emit("clr", [target.into()]);
            return self.emit("bisb", [byte, target.into()]);
        }
        self.emit("movb", [byte, target.into()]);
        if sign == Unsigned {
            self.emit("bic", [immediate(HIGH_BYTE), target.into()]);
        }
    }

    fn load_then_add(&mut self, place: &Place, step: i16, target: Register) {
        let counter = if place.address.has_effects() {
            self.load(&place.address, other(target));
            indirect(other(target))
        } else {
            self.place(place, other(target))
        };
        self.copy(counter.clone(), target.into());
        self.add_constant(step, counter);
    }

    fn unary(&mut self, op: Unary, value: &Expr, target: Register) {
        match (op, self.low_byte(value)) {
            (Unary::Narrow(sign), Item::Place(place)) => self.load_byte(place, sign, target),
            (Unary::Narrow(Signed), byte) => {
                let byte = self.fetch(byte, target);
                self.emit("movb", [byte, target.into()]);
            }
            (Unary::Narrow(Unsigned), _) => {
                self.load(value, target);
                self.emit("bic", [immediate(HIGH_BYTE), target.into()]);
            }
            (Unary::Truncate, _) => match low_word(value) {
                Some(place) => self.load(&Expr::Load(place), target),
                None => {
                    self.load_long(value);
                    self.copy(R1.into(), target.into());
                }
            },
            _ => {
                self.load(value, target);
                self.emit(if op == Unary::Negate { "neg" } else { "com" }, [target.into()]);
            }
        }
    }

    fn binary(&mut self, op: Binary, left: &Expr, right: &Expr, target: Register) {
        if let (Binary::Add, Some(offset)) = (op, self.frame_offset(right)) {
            self.load(left, target);
            self.emit("add", [SP.into(), target.into()]);
            return self.add_constant(offset.wrapping_add(self.depth), target.into());
        }
        match (op, right.constant()) {
            (Binary::And, Some(0xff)) => self.unary(Unary::Narrow(Unsigned), left, target),
            (Binary::Add, Some(number)) => {
                self.load(left, target);
                self.add_constant(number as i16, target.into());
            }
            (Binary::ShiftLeft | Binary::ShiftRight(_), Some(count)) => {
                self.load(left, target);
                self.shift(op, count.clamp(0, 16) as i16, target);
            }
            (Binary::Add, _) => self.combine("add", left, right, target),
            (Binary::Subtract, _) => self.combine("sub", left, right, target),
            (Binary::Or, _) => self.combine("bis", left, right, target),
            (Binary::And, _) => {
                self.combine("bic", left, &fold::unary(Unary::Complement, right.clone()), target)
            }
            (Binary::ShiftLeft, _) => self.combine("ash", left, right, target),
            (Binary::ShiftRight(Signed), _) => {
                self.combine("ash", left, &fold::unary(Unary::Negate, right.clone()), target);
            }
            (Binary::ShiftRight(Unsigned), _) => {
                let widened = fold::unary(Unary::Extend(Unsigned), left.clone());
                self.unary(
                    Unary::Truncate,
                    &fold::binary(Binary::ShiftRight(Signed), widened, right.clone()),
                    target,
                );
            }
            (Binary::Xor, _) => {
                // Its source can only be a register.
                let source = self.load_beside(left, Item::Word(right), target);
                self.copy(source, other(target).into());
                self.emit("xor", [other(target).into(), target.into()]);
            }
            (Binary::Multiply, _) => {
                // An odd register receives the low word of the product alone.
                self.combine("mul", left, right, R1);
                self.copy(R1.into(), target.into());
            }
            (Binary::Divide(sign) | Binary::Remainder(sign), _) => {
                self.divide(sign, left, right);
                self.copy(if op == Binary::Divide(sign) { R0 } else { R1 }.into(), target.into());
            }
        }
    }

    fn combine(&mut self, mnemonic: &'static str, left: &Expr, right: &Expr, target: Register) {
        let source = self.load_beside(left, Item::Word(right), target);
        self.emit(mnemonic, [source, target.into()]);
    }

    fn shift(&mut self, op: Binary, count: i16, register: Register) {
        let target = || Operand::Register(register);
        match (op, count) {
            (Binary::ShiftLeft, 0..=2) => (0..count).for_each(|_| self.emit("asl", [target()])),
            (Binary::ShiftLeft, 8) => {
                self.emit("swab", [target()]);
                self.emit("clrb", [target()]);
            }
            (Binary::ShiftLeft, _) => self.emit("ash", [immediate(count), target()]),
            (Binary::ShiftRight(Signed), 0..=2) => (0..count).for_each(|_| self.emit("asr", [target()])),
            (Binary::ShiftRight(Signed), _) => self.emit("ash", [immediate(-count), target()]),
            (_, 1 | 2) => {
                self.emit("clc", []);
                self.emit("ror", [target()]);
                self.shift(Binary::ShiftRight(Signed), count - 1, register);
            }
            (_, 8) => {
                self.emit("clrb", [target()]);
                self.emit("swab", [target()]);
            }
            _ => {
                self.emit("ash", [immediate(-count), target()]);
                self.emit("bic", [immediate(!(0xffff >> count) as i16), target()]);
            }
        }
    }

    /// Leaves the quotient in r0 and the remainder in r1.
    fn divide(&mut self, sign: Sign, left: &Expr, right: &Expr) {
        // DIV is signed, so it serves an unsigned dividend only if the quotient is sure to fit.
        if sign == Unsigned && !matches!(right.constant(), Some(2..)) {
            self.load_arguments(left, right);
            return self.call_helper("udiv");
        }
        let divisor = self.direct(right).unwrap_or_else(|| {
            self.push(right);
            POP
        });
        self.extend(sign, left);
        self.emit("div", [divisor, R0.into()]);
    }

    /// Loads a word into r1, and its extension into r0.
    pub(super) fn extend(&mut self, sign: Sign, value: &Expr) {
        self.load(value, R1);
        if sign == Signed {
            self.emit("tst", [R1.into()]);
        }
        self.emit(if sign == Signed { "sxt" } else { "clr" }, [R0.into()]);
    }
}
