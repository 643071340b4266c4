//! Drops needless moves and tests, and makes a last call a jump.

use super::code::{Line, Operand, POP, PUSH, R0, R1, SP, indirect};
use crate::cc::flow::Replacement;

pub fn shorter_ending(lines: &[Line]) -> Replacement<Line> {
    use Line::{Instruction, Return};
    match lines {
        [.., Instruction("jsr", operands), Return] if !operands[1].uses(SP) && !is_helper(&operands[1]) => {
            Some((2, vec![Instruction("jmp", vec![operands[1].clone()])]))
        }
        [.., before, Instruction("tst", tested), after] if makes_test_needless(before, &tested[0], after) => {
            Some((2, vec![after.clone()]))
        }
        [.., Instruction("mov", moved), Instruction(mnemonic, operands)] => {
            after_move(moved, mnemonic, operands)
        }
        _ => None,
    }
}

/// A helper pops its own operand, which must lie just under its return address. C names start with `_`.
fn is_helper(callee: &Operand) -> bool {
    matches!(callee, Operand::Absolute(fixed) if fixed.symbol.as_ref().is_some_and(|name| !name.starts_with('_')))
}

/// What was just moved from a scratch register is still there.
fn after_move(moved: &[Operand], mnemonic: &'static str, operands: &[Operand]) -> Replacement<Line> {
    let [from @ Operand::Register(R0 | R1), to] = moved else { return None };
    let copy = match to {
        Operand::Index(SP, _) | Operand::Register(_) => to,
        &PUSH => &indirect(SP),
        _ => return None,
    };
    match (mnemonic, operands) {
        ("mov", [source, destination]) if source == copy && destination == from => Some((1, Vec::new())),
        ("mov", [POP, destination]) if *to == PUSH && destination == from => Some((2, Vec::new())),
        ("mov" | "cmp" | "tst" | "add" | "sub", [source @ Operand::Index(..), rest @ ..])
            if source == copy =>
        {
            Some((1, vec![Line::Instruction(mnemonic, [std::slice::from_ref(from), rest].concat())]))
        }
        _ => None,
    }
}

/// Whether `before` has already set the condition codes that `after` takes from `tst tested`.
fn makes_test_needless(before: &Line, tested: &Operand, after: &Line) -> bool {
    let (Line::Instruction(mnemonic, operands), Operand::Register(_) | Operand::Index(SP, _)) =
        (before, tested)
    else {
        return false;
    };
    let is_register = matches!(tested, Operand::Register(_));
    let was_copied = match (*mnemonic, &operands[..], tested) {
        ("mov", [from, to], Operand::Register(register)) => from == tested && !to.uses(*register),
        _ => false,
    };
    let describes_it = was_copied || operands.last() == Some(tested);
    let clears_overflow =
        matches!(*mnemonic, "mov" | "bic" | "bis" | "xor" | "com") || *mnemonic == "movb" && is_register;
    let sets_sign_and_zero =
        clears_overflow || matches!(*mnemonic, "add" | "sub" | "inc" | "dec" | "neg" | "asl" | "asr" | "ash");
    describes_it
        && match after {
            Line::Jump("beq" | "bne" | "bmi" | "bpl", _) | Line::Instruction("sxt", _) => sets_sign_and_zero,
            Line::Jump("bgt" | "ble", _) => clears_overflow,
            _ => false,
        }
}
