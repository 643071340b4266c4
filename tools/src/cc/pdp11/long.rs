//! Longs, which are worked out with the high word in r0 and the low word in r1.

use super::Generator;
use super::code::{Operand, POP, PUSH, R0, R1, SP, immediate, indirect};
use crate::cc::flow::Branching;
use crate::cc::ir::Sign::{Signed, Unsigned};
use crate::cc::ir::{Binary, Expr, Place, Unary, fold};

/// The high word, then the low.
pub type Words = [Operand; 2];

const ACCUMULATOR: Words = [Operand::Register(R0), Operand::Register(R1)];

fn words(first: Operand) -> Words {
    let second = first.next_word();
    [first, second]
}

impl Generator {
    /// A long whose words are operands as they stand, and can be read any number of times.
    pub(super) fn direct_long(&self, expr: &Expr) -> Option<Words> {
        match expr {
            Expr::Constant(number, _) => Some([immediate((number >> 16) as i16), immediate(*number as i16)]),
            Expr::Load(place) => self.direct_place(place).map(words),
            Expr::Unary(Unary::Extend(Unsigned), word) if !word.has_effects() => {
                Some([immediate(0), self.direct(word)?])
            }
            _ => None,
        }
    }

    /// Operands for a long, which may use either scratch register.
    pub(super) fn long_source(&mut self, expr: &Expr) -> Words {
        self.direct_long(expr).unwrap_or_else(|| match expr {
            Expr::Load(place) => words(self.place(place, R1)),
            _ => {
                self.load_long(expr);
                ACCUMULATOR
            }
        })
    }

    fn copy_long(&mut self, [from_high, from_low]: Words, [to_high, to_low]: Words) {
        self.copy(from_high, to_high);
        self.copy(from_low, to_low);
    }

    pub(super) fn push_long(&mut self, expr: &Expr) {
        let [high, low] = self.long_source(expr);
        self.copy_long([low, high], [PUSH, PUSH]);
    }

    pub(super) fn load_long(&mut self, expr: &Expr) {
        match expr {
            Expr::Store(place, value) => self.store_long(place, value),
            Expr::Unary(Unary::Extend(sign), word) => self.extend(*sign, word),
            Expr::Unary(op, value) => {
                self.load_long(value);
                let mnemonic = if *op == Unary::Negate { "neg" } else { "com" };
                ACCUMULATOR.into_iter().for_each(|word| self.emit(mnemonic, [word]));
                if *op == Unary::Negate {
                    self.emit("sbc", [R0.into()]);
                }
            }
            Expr::Binary(op, left, right) => self.long_binary(*op, left, right),
            Expr::Choose(test, then, otherwise) => self.choose(test, then, otherwise, Self::load_long),
            Expr::Sequence(first, value) => {
                self.effect(first);
                self.load_long(value);
            }
            Expr::Call(call) => self.call(call),
            _ => {
                let source = self.long_source(expr);
                self.copy_long(source, ACCUMULATOR);
            }
        }
    }

    /// Stores a long and leaves it in the accumulator.
    fn store_long(&mut self, place: &Place, value: &Expr) {
        if let Some(destination) = self.direct_place(place) {
            self.load_long(value);
            return self.copy_long(ACCUMULATOR, words(destination));
        }
        // No register is left for the address, so it waits on the stack.
        self.push(&place.address);
        self.load_long(value);
        self.copy(R0.into(), Operand::Deferred(Box::new(indirect(SP))));
        self.add_constant(2, indirect(SP));
        self.copy(R1.into(), Operand::Deferred(Box::new(POP)));
    }

    pub(super) fn assign_long(&mut self, place: &Place, value: &Expr) {
        let (op, source) = match (value, value.updating_operand(place)) {
            (Expr::Binary(op @ (Binary::Add | Binary::Subtract | Binary::Or), ..), Some(right)) => {
                (Some(*op), right)
            }
            _ => (None, value),
        };
        if self.direct_place(place).is_none() && self.direct_long(source).is_none() {
            return self.store_long(place, value);
        }
        let source = self.long_source(source);
        let destination = words(self.place(place, R0));
        match op {
            Some(op) => self.combine_long(op, source, destination),
            None => self.copy_long(source, destination),
        }
    }

    /// The high words go first, which is the order in which they pop. `And` takes a complemented source.
    fn combine_long(&mut self, op: Binary, source: Words, destination: Words) {
        let (mnemonic, carry) = match op {
            Binary::Add => ("add", Some("adc")),
            Binary::Subtract => ("sub", Some("sbc")),
            Binary::Or => ("bis", None),
            _ => ("bic", None),
        };
        let carry = carry.filter(|_| source[1] != immediate(0));
        let high = destination[0].clone();
        for (from, to) in source.into_iter().zip(destination).filter(|(from, _)| *from != immediate(0)) {
            self.emit(mnemonic, [from, to]);
        }
        if let Some(carry) = carry {
            self.emit(carry, [high]);
        }
    }

    fn long_binary(&mut self, op: Binary, left: &Expr, right: &Expr) {
        let helper = match op {
            Binary::Add | Binary::Or
                if self.direct_long(left).is_some() && self.direct_long(right).is_none() =>
            {
                return self.combine_into_accumulator(op, right, left);
            }
            Binary::Add | Binary::Subtract | Binary::Or => {
                return self.combine_into_accumulator(op, left, right);
            }
            Binary::And => {
                return self.combine_into_accumulator(
                    op,
                    left,
                    &fold::unary(Unary::Complement, right.clone()),
                );
            }
            Binary::ShiftLeft => return self.shift_long(left, right),
            Binary::ShiftRight(Signed) => {
                return self.shift_long(left, &fold::unary(Unary::Negate, right.clone()));
            }
            Binary::ShiftRight(Unsigned) => match right.constant() {
                Some(count) => {
                    let shifted = fold::binary(Binary::ShiftRight(Signed), left.clone(), right.clone());
                    let mask = fold::constant(0xffff_ffff >> (count & 31), left.width());
                    return self.load_long(&fold::binary(Binary::And, shifted, mask));
                }
                None => "ulshr",
            },
            Binary::Xor => "lxor",
            Binary::Multiply => "lmul",
            Binary::Divide(Signed) => "ldiv",
            Binary::Divide(Unsigned) => "uldiv",
            Binary::Remainder(Signed) => "lrem",
            Binary::Remainder(Unsigned) => "ulrem",
        };
        self.call_long_helper(helper, left, right);
    }

    fn combine_into_accumulator(&mut self, op: Binary, left: &Expr, right: &Expr) {
        let source = self.direct_long(right).unwrap_or_else(|| {
            self.push_long(right);
            [POP, POP]
        });
        self.load_long(left);
        self.combine_long(op, source, ACCUMULATOR);
    }

    /// Shifts left, or right by a negative count.
    fn shift_long(&mut self, value: &Expr, count: &Expr) {
        let count = self.direct(count).unwrap_or_else(|| {
            self.push(count);
            POP
        });
        self.load_long(value);
        self.emit("ashc", [count, R0.into()]);
    }

    /// These helpers take the left operand in the accumulator, and pop the right one themselves.
    pub(super) fn call_long_helper(&mut self, name: &str, left: &Expr, right: &Expr) {
        let depth = self.depth;
        self.push(right);
        self.load_long(left);
        self.call_helper(name);
        self.depth = depth;
    }
}
