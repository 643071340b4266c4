//! Works out expressions: a word in A, a long in L, which is A and B together.

use super::code::{Line, Operand};
use super::{Generator, sized};
use crate::cc::emit::{Fixed, symbol};
use crate::cc::flow::Branching;
use crate::cc::ir::Sign::{Signed, Unsigned};
use crate::cc::ir::{Base, Binary, Call, Expr, Place, Sign, Unary, Width, fold};

impl Generator {
    pub(super) fn load(&mut self, expr: &Expr) {
        let width = expr.width();
        match (expr, self.direct(expr)) {
            (Expr::Constant(0, _), _) => self.plain(sized(width, "cra", "crl")),
            (Expr::Constant(1, Width::Word), _) => self.plain("lt"),
            (_, Some(operand)) => self.emit(sized(width, "lda", "ldl"), operand),
            (Expr::Address(Base::Local(id), offset), _) => {
                self.emit("eal", self.local(*id, *offset, false));
                self.plain("tba");
            }
            (Expr::Address(base, offset), _) => {
                self.load(&Expr::Address(base.clone(), 0));
                self.add_constant(*offset);
            }
            (Expr::Load(place), _) => {
                let operand = self.place(place);
                self.emit(sized(width, "lda", "ldl"), operand);
            }
            (Expr::Store(place, value), _) => self.store(place, value),
            (Expr::PostIncrement(place, step), _) => self.load_then_add(place, *step),
            (Expr::Unary(op, value), _) => self.unary(*op, value),
            (Expr::Binary(op, left, right), _) => self.binary(*op, left, right),
            (Expr::Choose(test, then, otherwise), _) => self.choose(test, then, otherwise, Self::load),
            (Expr::Sequence(first, value), _) => {
                self.effect(first);
                self.load(value);
            }
            (Expr::Call(call), _) => self.call(call),
            _ => self.choose(expr, &fold::word(1), &fold::word(0), Self::load),
        }
    }

    fn load_then_add(&mut self, place: &Place, step: i16) {
        let counter = self.place(place);
        self.emit("lda", counter.clone());
        if step == 1 {
            return self.lines.push(Line::Increment(counter));
        }
        self.add_constant(step);
        self.emit("ima", counter);
    }

    fn unary(&mut self, op: Unary, value: &Expr) {
        self.load(value);
        match (op, value.width()) {
            (Unary::Negate, width) => self.plain(sized(width, "tca", "tcl")),
            (Unary::Complement, Width::Word) => self.plain("cma"),
            (Unary::Complement, Width::Long) => self.emit("erl", Operand::Long(-1)),
            (Unary::Extend(Signed), _) => self.plain("pida"),
            (Unary::Extend(Unsigned), _) => self.plain("xca"),
            (Unary::Truncate, _) => self.plain("tba"),
            (Unary::Narrow(_), _) => unreachable!("a char is a word here"),
        }
    }

    fn binary(&mut self, op: Binary, left: &Expr, right: &Expr) {
        let width = left.width();
        let commutes = matches!(op, Binary::Add | Binary::Multiply | Binary::And | Binary::Or | Binary::Xor);
        if commutes && self.spares_accumulator(left) && !self.spares_accumulator(right) {
            return self.binary(op, right, left);
        }
        match (op, right) {
            (Binary::Add, Expr::Constant(number, Width::Word)) => {
                self.load(left);
                self.add_constant(*number as i16);
            }
            (Binary::And, Expr::Constant(0xff, Width::Word)) => {
                self.load(left);
                self.plain("cal");
            }
            (Binary::Add, _) => self.combine(sized(width, "add", "adl"), left, right),
            (Binary::Subtract, _) => self.combine(sized(width, "sub", "sbl"), left, right),
            (Binary::And, _) => self.combine(sized(width, "ana", "anl"), left, right),
            (Binary::Xor, _) => self.combine(sized(width, "era", "erl"), left, right),
            (Binary::Or, _) if width == Width::Word => self.combine("ora", left, right),
            (Binary::Or, _) => {
                let operand = self.load_beside(left, right);
                for word in 0..2 {
                    self.emit("ora", operand.plus(word));
                    self.plain("iab");
                }
            }
            (Binary::Multiply, _) => {
                self.combine(sized(width, "mpy", "mpl"), left, right);
                self.plain(sized(width, "tba", "ile"));
            }
            (Binary::Divide(sign) | Binary::Remainder(sign), _) => self.divide(op, sign, left, right),
            (Binary::ShiftLeft, _) => self.shift(sized(width, "all", "lll"), left, right),
            (Binary::ShiftRight(Signed), _) => self.shift(sized(width, "ars", "lrs"), left, right),
            (Binary::ShiftRight(Unsigned), _) => self.shift(sized(width, "arl", "lrl"), left, right),
        }
    }

    pub(super) fn combine(&mut self, mnemonic: &'static str, left: &Expr, right: &Expr) {
        let operand = self.load_beside(left, right);
        self.emit(mnemonic, operand);
    }

    /// The machine's divisions are signed. Unsigned words are divided as longs, and unsigned longs by the library.
    fn divide(&mut self, op: Binary, sign: Sign, left: &Expr, right: &Expr) {
        let (width, wants_quotient) = (left.width(), op == Binary::Divide(sign));
        if sign == Signed {
            let divisor = self.load_beside(left, right);
            self.plain(sized(width, "pida", "pidl"));
            self.emit(sized(width, "div", "dvl"), divisor);
            if !wants_quotient {
                self.plain(sized(width, "tba", "ile"));
            }
        } else if width == Width::Word {
            let [left, right] = [left, right].map(|word| fold::unary(Unary::Extend(Unsigned), word.clone()));
            self.divide(
                if wants_quotient { Binary::Divide } else { Binary::Remainder }(Signed),
                Signed,
                &left,
                &right,
            );
            self.plain("tba");
        } else {
            let name = if wants_quotient { "__unsigned_quotient" } else { "__unsigned_remainder" };
            let (callee, arguments) =
                (Expr::Address(Base::Function(name.into()), 0), vec![left.clone(), right.clone()]);
            self.call(&Call { callee, arguments, variadic: false, result: width });
        }
    }

    /// A count is part of the instruction, so a variable one picks its instruction from a table in the library.
    fn shift(&mut self, mnemonic: &'static str, value: &Expr, count: &Expr) {
        if let Some(count) = count.constant() {
            self.load(value);
            return self.emit(mnemonic, Operand::Count(count.clamp(1, 32) as u8));
        }
        self.scoped(|generator| {
            let count = generator.direct(count).unwrap_or_else(|| generator.set_aside(count));
            generator.load(value);
            generator.emit("ldx", count);
        });
        let address = Fixed { symbol: Some(symbol(&format!("_{mnemonic}_table"))), offset: 0 };
        self.emit("xec", Operand::Text { address, indexed: true });
    }
}
