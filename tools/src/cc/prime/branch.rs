//! Conditions, which become subtractions and branches.

use super::{Generator, sized};
use crate::cc::flow::Branching;
use crate::cc::ir::Relation::{Equal, Greater, GreaterOrEqual, Less, LessOrEqual, NotEqual};
use crate::cc::ir::{Expr, Label, Relation, Sign, Width};

/// Each family's branches, in the order of [`column`].
const ON_A: [&str; 6] = ["beq", "bne", "blt", "ble", "bgt", "bge"];
const ON_L: [&str; 6] = ["bleq", "blne", "bllt", "blle", "blgt", "blge"];
const ON_CODES: [&str; 6] = ["bceq", "bcne", "bclt", "bcle", "bcgt", "bcge"];
const ON_MAGNITUDE: [&str; 6] = ["bceq", "bcne", "bmlt", "bmle", "bmgt", "bmge"];

fn column(relation: Relation) -> usize {
    match relation {
        Equal => 0,
        NotEqual => 1,
        Less(_) => 2,
        LessOrEqual(_) => 3,
        Greater(_) => 4,
        GreaterOrEqual(_) => 5,
    }
}

impl Branching for Generator {
    type Line = super::Line;

    fn lines(&mut self) -> &mut Vec<Self::Line> {
        &mut self.lines
    }

    fn label_count(&mut self) -> &mut u32 {
        &mut self.label_count
    }

    fn branch_if(&mut self, relation: Relation, left: &Expr, right: &Expr, target: Label) {
        if self.spares_accumulator(left) && !self.spares_accumulator(right) {
            return self.branch_if(relation.mirrored(), right, left, target);
        }
        let is_unsigned = relation.sign() == Some(Sign::Unsigned);
        let family = if right.constant() == Some(0) && !is_unsigned {
            self.load(left);
            if left.width() == Width::Word { ON_A } else { ON_L }
        } else {
            // The codes hold the true sign of a difference, even one that overflows.
            self.combine(sized(left.width(), "sub", "sbl"), left, right);
            if is_unsigned { ON_MAGNITUDE } else { ON_CODES }
        };
        self.jump(family[column(relation)], target);
    }

    fn act(&mut self, expr: &Expr) {
        match expr {
            Expr::PostIncrement(place, 1) => self.increment(place),
            Expr::Store(place, value) if super::is_increment(place, value) => self.increment(place),
            _ => self.load(expr),
        }
    }
}
