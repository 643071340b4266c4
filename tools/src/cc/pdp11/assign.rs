//! Assignments of words and bytes whose value is not wanted. Where it can, the machine updates in place.

use super::Generator;
use super::code::{Operand, R0, Register, immediate};
use super::operands::{Item, Need};
use crate::cc::ir::{Binary, Cell, Expr, Place, Sign, Unary, fold};

impl Generator {
    /// After an assignment to memory, Z tells whether the new value is zero.
    pub(super) fn assign(&mut self, place: &Place, value: &Expr) {
        if place.cell == Cell::Long {
            return self.assign_long(place, value);
        }
        let is_byte = self.cell(place) != Cell::Word;
        let value = match value {
            Expr::Unary(Unary::Narrow(_), whole) if is_byte => whole,
            _ => value,
        };
        if self.update(place, value, is_byte) {
            return;
        }
        if let Some(variable) = self.register_of(place) {
            return self.assign_register(variable, value, R0);
        }
        let [from, to] = self.operands_into(place, value);
        self.store(place, from, to);
    }

    pub(super) fn store(&mut self, place: &Place, from: Operand, to: Operand) {
        match place.cell {
            Cell::Byte(_) if from == immediate(0) => self.emit("clrb", [to]),
            Cell::Byte(_) => self.emit("movb", [from, to]),
            _ => self.copy(from, to),
        }
    }

    fn operands_into(&mut self, place: &Place, value: &Expr) -> [Operand; 2] {
        let source = if self.cell(place) == Cell::Word { Item::Word(value) } else { self.low_byte(value) };
        self.pair(source, Item::Place(place))
    }

    /// Emits `place = place op x` as one instruction, if `value` has that form and there is one.
    fn update(&mut self, place: &Place, value: &Expr, is_byte: bool) -> bool {
        let sized = |word, byte| if is_byte { byte } else { word };
        let (mnemonic, source) = match (value, value.updating_operand(place)) {
            (Expr::Binary(op, ..), Some(right)) => match (op, right.constant()) {
                (Binary::Add, Some(1)) => (sized("inc", "incb"), None),
                (Binary::Add, Some(-1)) => (sized("dec", "decb"), None),
                (Binary::ShiftLeft, Some(1)) => (sized("asl", "aslb"), None),
                (Binary::ShiftRight(Sign::Signed), Some(1)) if !is_byte => ("asr", None),
                (Binary::Add, _) if !is_byte => ("add", Some(right.clone())),
                (Binary::Subtract, _) if !is_byte => ("sub", Some(right.clone())),
                (Binary::Or, _) => (sized("bis", "bisb"), Some(right.clone())),
                (Binary::And, _) => {
                    (sized("bic", "bicb"), Some(fold::unary(Unary::Complement, right.clone())))
                }
                _ => return false,
            },
            _ => return false,
        };
        if let Some(source) = source {
            let operands = self.operands_into(place, &source);
            self.emit(mnemonic, operands);
        } else {
            let operand = self.place(place, R0);
            self.emit(mnemonic, [operand]);
        }
        true
    }

    pub(super) fn assign_register(&mut self, variable: Register, value: &Expr, scratch: Register) {
        if self.need(value) <= Need::OneRegister && self.can_build_in(value, variable) {
            self.load(value, variable);
        } else {
            let source = self.source(value, scratch);
            self.copy(source, variable.into());
        }
    }

    /// Whether the expression has read the register for the last time before it first writes it.
    /// The register may belong to several locals, so it is the register that is looked for.
    fn can_build_in(&self, expr: &Expr, register: Register) -> bool {
        let mentions = |expr: &Expr| {
            expr.any(&|part| part.place().is_some_and(|place| self.register_of(place) == Some(register)))
        };
        match expr {
            Expr::Binary(op, left, right) => {
                let (left, right) = self.ordered(*op, left, right);
                self.can_build_in(left, register) && !mentions(right)
            }
            Expr::Unary(_, value) => self.can_build_in(value, register),
            Expr::Load(place) => {
                self.direct_place(place).is_some() || self.can_build_in(&place.address, register)
            }
            _ => !mentions(expr),
        }
    }
}
