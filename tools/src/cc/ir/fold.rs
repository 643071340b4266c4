//! Builds expressions, working out constants and putting the rest in the shapes that back ends
//! look for: a constant goes on the right, and a constant offset rises to the top of a sum.

use super::Sign::{Signed, Unsigned};
use super::{Binary, Cell, Expr, Relation, Sign, Unary, Width};

pub fn constant(value: i64, width: Width) -> Expr {
    Expr::Constant(if width == Width::Word { i32::from(value as i16) } else { value as i32 }, width)
}

pub fn word(value: impl Into<i64>) -> Expr {
    constant(value.into(), Width::Word)
}

/// The number that a constant's bits stand for.
pub fn interpret(value: i32, width: Width, sign: Sign) -> i64 {
    match (sign, width) {
        (Signed, _) => value.into(),
        (Unsigned, Width::Word) => (value as u16).into(),
        (Unsigned, Width::Long) => (value as u32).into(),
    }
}

pub fn unary(op: Unary, value: Expr) -> Expr {
    use Binary::{Add, And, Multiply, Or, Subtract, Xor};
    match (op, value) {
        (_, Expr::Constant(value, width)) => match op {
            Unary::Negate => constant(-i64::from(value), width),
            Unary::Complement => constant(!i64::from(value), width),
            Unary::Extend(sign) => constant(interpret(value, width, sign), Width::Long),
            Unary::Truncate => word(value),
            Unary::Narrow(Signed) => word(value as i8),
            Unary::Narrow(Unsigned) => word(value as u8),
        },
        (Unary::Negate | Unary::Complement, Expr::Unary(inner, value)) if inner == op => *value,
        (Unary::Truncate, Expr::Unary(Unary::Extend(_), value)) => *value,
        (
            Unary::Truncate,
            Expr::Binary(inner @ (Add | Subtract | Multiply | And | Or | Xor), left, right),
        ) => binary(inner, unary(op, *left), unary(op, *right)),
        (Unary::Narrow(sign), Expr::Load(place)) if matches!(place.cell, Cell::Byte(own) if own == sign) => {
            Expr::Load(place)
        }
        (Unary::Narrow(_), Expr::Unary(Unary::Narrow(_), value)) => unary(op, *value),
        (_, value) => Expr::Unary(op, Box::new(value)),
    }
}

pub fn add(left: Expr, right: Expr) -> Expr {
    binary(Binary::Add, left, right)
}

pub fn binary(op: Binary, left: Expr, right: Expr) -> Expr {
    use Binary::{Add, And, Multiply, Or, Xor};
    // Constants sort last, with addresses just before them.
    let fixedness = |expr: &Expr| match expr {
        Expr::Constant(..) => 2,
        Expr::Address(..) => 1,
        _ => 0,
    };
    if matches!(op, Add | Multiply | And | Or | Xor) && fixedness(&left) > fixedness(&right) {
        return binary(op, right, left);
    }
    match (op, left, right) {
        (_, left, Expr::Constant(number, width)) => with_constant(op, left, number, width),
        (Add, Expr::Binary(Add, left, offset), right) if fixedness(&offset) > fixedness(&right) => {
            add(add(*left, right), *offset)
        }
        (Add, left, Expr::Binary(Add, right, offset)) if fixedness(&offset) > 0 => {
            add(add(left, *right), *offset)
        }
        (_, left, right) => Expr::Binary(op, Box::new(left), Box::new(right)),
    }
}

fn with_constant(op: Binary, left: Expr, number: i32, number_width: Width) -> Expr {
    use Binary::{Add, And, Divide, Multiply, Or, Remainder, ShiftLeft, ShiftRight, Subtract, Xor};
    let width = left.width();
    if let Some(result) = left.constant().and_then(|left| evaluate(op, left, number, width)) {
        return constant(result, width);
    }
    let right = Expr::Constant(number, number_width);
    let magnitude = interpret(number, width, Unsigned) as u64;
    let exponent = magnitude.is_power_of_two().then(|| word(magnitude.trailing_zeros()));
    match (op, left, exponent) {
        (Add | Subtract | Or | Xor | ShiftLeft | ShiftRight(_), left, _) if number == 0 => left,
        (Multiply | Divide(_), left, _) if number == 1 => left,
        (And, left, _) if number == -1 => left,
        (And, left, _) if number == 0 => sequence(left, right),
        (Subtract, left, _) => add(left, unary(Unary::Negate, right)),
        (Add, Expr::Address(base, offset), _) => Expr::Address(base, offset.wrapping_add(number as i16)),
        (Add, Expr::Binary(Add, left, offset), _)
            if matches!(*offset, Expr::Constant(..) | Expr::Address(..)) =>
        {
            add(*left, add(*offset, right))
        }
        (Multiply, Expr::Binary(Add, left, offset), _) if offset.constant().is_some() => {
            add(binary(op, *left, right.clone()), binary(op, *offset, right))
        }
        (Multiply, left, Some(exponent)) => binary(ShiftLeft, left, exponent),
        (Divide(Unsigned), left, Some(exponent)) => binary(ShiftRight(Unsigned), left, exponent),
        (Remainder(Unsigned), left, Some(_)) => binary(And, left, constant(i64::from(number) - 1, width)),
        (_, left, _) => Expr::Binary(op, Box::new(left), Box::new(right)),
    }
}

/// `None` for a division by zero, which is left for run time.
fn evaluate(op: Binary, left: i32, right: i32, width: Width) -> Option<i64> {
    let (a, b) = (i64::from(left), i64::from(right));
    Some(match op {
        Binary::Add => a + b,
        Binary::Subtract => a - b,
        Binary::Multiply => a * b,
        Binary::Divide(sign) => interpret(left, width, sign).checked_div(interpret(right, width, sign))?,
        Binary::Remainder(sign) => interpret(left, width, sign).checked_rem(interpret(right, width, sign))?,
        Binary::And => a & b,
        Binary::Or => a | b,
        Binary::Xor => a ^ b,
        Binary::ShiftLeft => a << (b & 31),
        Binary::ShiftRight(sign) => interpret(left, width, sign) >> (b & 31),
    })
}

pub fn compare(relation: Relation, left: Expr, right: Expr) -> Expr {
    match (left.constant(), right.constant(), relation) {
        (Some(a), Some(b), _) => {
            let number = |value| interpret(value, left.width(), relation.sign().unwrap_or(Signed));
            word(holds(relation, number(a), number(b)))
        }
        (Some(_), None, _) => compare(relation.mirrored(), right, left),
        (_, Some(0), Relation::NotEqual | Relation::Greater(Unsigned)) => truth(left),
        (_, Some(0), Relation::Equal | Relation::LessOrEqual(Unsigned)) => not(truth(left)),
        (_, Some(0), Relation::Less(Unsigned)) => sequence(left, word(0)),
        (_, Some(0), Relation::GreaterOrEqual(Unsigned)) => sequence(left, word(1)),
        _ => Expr::Compare(relation, Box::new(left), Box::new(right)),
    }
}

fn holds(relation: Relation, left: i64, right: i64) -> bool {
    match relation {
        Relation::Equal => left == right,
        Relation::NotEqual => left != right,
        Relation::Less(_) => left < right,
        Relation::LessOrEqual(_) => left <= right,
        Relation::Greater(_) => left > right,
        Relation::GreaterOrEqual(_) => left >= right,
    }
}

/// 1 if the value is not zero, else 0. The result is a truth value: a constant, a comparison, or
/// `Both`, `Either`, `Choose` or `Sequence` over truth values.
pub fn truth(value: Expr) -> Expr {
    match value {
        Expr::Constant(number, _) => word(number != 0),
        Expr::Compare(..) | Expr::Both(..) | Expr::Either(..) => value,
        Expr::Unary(Unary::Extend(_), value) => truth(*value),
        Expr::Choose(test, then, otherwise) => choose(*test, truth(*then), truth(*otherwise)),
        Expr::Sequence(first, value) => sequence(*first, truth(*value)),
        _ => {
            let zero = constant(0, value.width());
            Expr::Compare(Relation::NotEqual, Box::new(value), Box::new(zero))
        }
    }
}

/// The opposite of a truth value.
pub fn not(truth: Expr) -> Expr {
    match truth {
        Expr::Compare(relation, left, right) => Expr::Compare(relation.negated(), left, right),
        Expr::Both(left, right) => either(not(*left), not(*right)),
        Expr::Either(left, right) => both(not(*left), not(*right)),
        Expr::Choose(test, then, otherwise) => choose(*test, not(*then), not(*otherwise)),
        Expr::Sequence(first, value) => sequence(*first, not(*value)),
        _ => word(truth.constant() == Some(0)),
    }
}

pub fn both(left: Expr, right: Expr) -> Expr {
    match left.constant() {
        Some(0) => left,
        Some(_) => right,
        None => Expr::Both(Box::new(left), Box::new(right)),
    }
}

pub fn either(left: Expr, right: Expr) -> Expr {
    match left.constant() {
        Some(0) => right,
        Some(_) => left,
        None => Expr::Either(Box::new(left), Box::new(right)),
    }
}

pub fn choose(test: Expr, then: Expr, otherwise: Expr) -> Expr {
    match test.constant() {
        Some(0) => otherwise,
        Some(_) => then,
        None => Expr::Choose(Box::new(test), Box::new(then), Box::new(otherwise)),
    }
}

pub fn sequence(first: Expr, value: Expr) -> Expr {
    if first.has_effects() { Expr::Sequence(Box::new(first), Box::new(value)) } else { value }
}
