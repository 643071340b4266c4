//! Conditions, which become tests and branches.

use super::Generator;
use super::code::{R0, R1, immediate};
use super::operands::Item;
use crate::cc::flow::Branching;
use crate::cc::ir::Relation::{Equal, Greater, GreaterOrEqual, Less, LessOrEqual, NotEqual};
use crate::cc::ir::Sign::{Signed, Unsigned};
use crate::cc::ir::{Binary, Expr, Label, Relation, Unary, Width, fold};

impl Branching for Generator {
    type Line = super::Line;

    fn lines(&mut self) -> &mut Vec<Self::Line> {
        &mut self.lines
    }

    fn label_count(&mut self) -> &mut u32 {
        &mut self.label_count
    }

    fn branch_if(&mut self, relation: Relation, left: &Expr, right: &Expr, target: Label) {
        if left.width() == Width::Long {
            return self.branch_on_longs(relation, left, right, target);
        }
        let mnemonic = self.compare(relation, left, right);
        self.jump(mnemonic, target);
    }

    fn act(&mut self, expr: &Expr) {
        match expr {
            Expr::Store(place, value) => self.assign(place, value),
            Expr::PostIncrement(place, step) => {
                let operand = self.place(place, R0);
                self.add_constant(*step, operand);
            }
            _ => self.result(expr),
        }
    }
}

impl Generator {
    /// Sets the condition codes, and returns the branch that is taken if the relation holds.
    fn compare(&mut self, relation: Relation, left: &Expr, right: &Expr) -> &'static str {
        if let Some((place, sign)) = self.byte_load(left) {
            let fits = match self.byte_load(right) {
                Some((_, right_sign)) => right_sign == sign,
                None => {
                    right.constant().is_some() && fold::unary(Unary::Narrow(sign), right.clone()) == *right
                }
            };
            if fits {
                let relation = if sign == Unsigned { unsigned(relation) } else { relation };
                return self.compare_items(
                    ["cmpb", "tstb"],
                    relation,
                    Item::Place(place),
                    self.low_byte(right),
                );
            }
        }
        match left {
            _ if right.constant() != Some(0) || relation.sign().is_some() => {}
            Expr::Binary(Binary::And, value, mask) => {
                self.test_bits(value, mask);
                return mnemonic(relation);
            }
            Expr::Store(place, value) if self.register_of(place).is_none() => {
                self.assign(place, value);
                return mnemonic(relation);
            }
            _ => {}
        }
        self.compare_items(["cmp", "tst"], relation, Item::Word(left), Item::Word(right))
    }

    fn compare_items(
        &mut self,
        [cmp, tst]: [&'static str; 2],
        relation: Relation,
        left: Item,
        right: Item,
    ) -> &'static str {
        let [left, right] = self.pair(left, right);
        if right != immediate(0) {
            self.emit(cmp, [left, right]);
            return mnemonic(relation);
        }
        self.emit(tst, [left]);
        // These two ignore V, so the test can often be dropped.
        match relation {
            Less(Signed) => "bmi",
            GreaterOrEqual(Signed) => "bpl",
            _ => mnemonic(relation),
        }
    }

    fn test_bits(&mut self, value: &Expr, mask: &Expr) {
        let (mnemonic, value, mask) = match (self.byte_load(value), mask.constant()) {
            (Some((place, _)), Some(0..=0xff)) => ("bitb", Item::Place(place), Item::LowByte(mask)),
            _ => ("bit", Item::Word(value), Item::Word(mask)),
        };
        let operands = self.pair(mask, value);
        self.emit(mnemonic, operands);
    }

    fn branch_on_longs(&mut self, relation: Relation, left: &Expr, right: &Expr, target: Label) {
        if right.constant() == Some(0) && matches!(relation, Equal | NotEqual) {
            self.load_long(left);
            self.emit("bis", [R1.into(), R0.into()]);
            return self.jump(mnemonic(relation), target);
        }
        if right.constant() == Some(0) && matches!(relation, Less(Signed) | GreaterOrEqual(Signed)) {
            let [high, _] = self.long_source(left);
            self.emit("tst", [high]);
            return self.jump(mnemonic(relation), target);
        }
        if self.direct_long(left).is_none() && self.direct_long(right).is_none() {
            let is_unsigned = relation.sign() == Some(Unsigned);
            self.call_long_helper(if is_unsigned { "ulcmp" } else { "lcmp" }, left, right);
            self.emit("tst", [R0.into()]);
            return self.jump(mnemonic(relation.with_sign(Signed)), target);
        }
        let ([left_high, left_low], [right_high, right_low]) =
            (self.long_source(left), self.long_source(right));
        let end = self.new_label();
        self.emit("cmp", [left_high, right_high]);
        match relation {
            Equal => {}
            NotEqual => self.jump("bne", target),
            Less(sign) | LessOrEqual(sign) => self.jump(mnemonic(Less(sign)), target),
            Greater(sign) | GreaterOrEqual(sign) => self.jump(mnemonic(Greater(sign)), target),
        }
        if relation != NotEqual {
            self.jump("bne", end);
        }
        self.emit("cmp", [left_low, right_low]);
        self.jump(mnemonic(unsigned(relation)), target);
        self.label(end);
    }
}

fn unsigned(relation: Relation) -> Relation {
    relation.with_sign(Unsigned)
}

fn mnemonic(relation: Relation) -> &'static str {
    match relation {
        Equal => "beq",
        NotEqual => "bne",
        Less(Signed) => "blt",
        LessOrEqual(Signed) => "ble",
        Greater(Signed) => "bgt",
        GreaterOrEqual(Signed) => "bge",
        Less(Unsigned) => "blo",
        LessOrEqual(Unsigned) => "blos",
        Greater(Unsigned) => "bhi",
        GreaterOrEqual(Unsigned) => "bhis",
    }
}
