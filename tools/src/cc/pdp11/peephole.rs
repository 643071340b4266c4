//! Cleans up a function's code: needless moves and tests, jumps to jumps, dead code and repeated tails.

use super::code::{Line, Operand, POP, PUSH, R0, R1, SP, indirect};
use crate::cc::ir::Label;
use std::collections::{HashMap, HashSet};

/// Each pass only ever improves the code, so stopping early is safe.
const MOST_PASSES: usize = 30;

pub fn optimize(mut lines: Vec<Line>, mut label_count: u32) -> Vec<Line> {
    for _ in 0..MOST_PASSES {
        let before = lines.clone();
        thread_jumps(&mut lines);
        drop_unused_labels(&mut lines);
        lines = simplify(lines);
        if lines == before && !merge_tails(&mut lines, &mut label_count) {
            break;
        }
    }
    lines
}

/// For each label, the position of the first instruction after it.
fn destinations(lines: &[Line]) -> HashMap<Label, usize> {
    let mut destinations = HashMap::new();
    let mut next = lines.len();
    for (at, line) in lines.iter().enumerate().rev() {
        match line {
            Line::Label(label) => drop(destinations.insert(*label, next)),
            _ => next = at,
        }
    }
    destinations
}

fn thread_jumps(lines: &mut [Line]) {
    let destinations = destinations(lines);
    for at in 0..lines.len() {
        let Line::Jump(mnemonic, target) = lines[at] else { continue };
        let destination = destinations[&target];
        lines[at] = match (lines.get(destination), &lines[destination - 1]) {
            (Some(Line::Jump("br", next)), _) => Line::Jump(mnemonic, *next),
            (Some(Line::Return), _) if mnemonic == "br" => Line::Return,
            // Of several labels in a row, all jumps use the last.
            (_, Line::Label(last)) => Line::Jump(mnemonic, *last),
            _ => continue,
        };
    }
}

fn drop_unused_labels(lines: &mut Vec<Line>) {
    let mut used = HashSet::new();
    for line in lines.iter() {
        match line {
            Line::Jump(_, target) => used.extend([*target]),
            Line::TableJump(_, targets) => used.extend(targets),
            _ => {}
        }
    }
    lines.retain(|line| !matches!(line, Line::Label(label) if !used.contains(label)));
}

fn falls_through(line: &Line) -> bool {
    !matches!(line, Line::Jump("br", _) | Line::TableJump(..) | Line::Return | Line::Instruction("jmp", _))
}

/// Copies the lines, looking at the last few after each one.
fn simplify(lines: Vec<Line>) -> Vec<Line> {
    let mut output: Vec<Line> = Vec::with_capacity(lines.len());
    for line in lines {
        if !matches!(line, Line::Label(_)) && output.last().is_some_and(|last| !falls_through(last)) {
            continue;
        }
        output.push(line);
        while let Some((count, replacement)) = shorter_ending(&output) {
            output.splice(output.len() - count.., replacement);
        }
    }
    output
}

/// How many of the last lines can be replaced, and by what.
fn shorter_ending(lines: &[Line]) -> Option<(usize, Vec<Line>)> {
    use Line::{Instruction, Jump, Label, Return};
    match lines {
        [.., Jump(_, target), Label(label)] if target == label => Some((2, vec![Label(*label)])),
        [.., Jump(condition, skip), Jump("br", target), Label(label)] if skip == label => {
            Some((3, vec![Jump(opposite(condition)?, *target), Label(*label)]))
        }
        [.., Instruction("jsr", operands), Return] if !operands[1].uses(SP) => {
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

/// What was just moved from a scratch register is still there.
fn after_move(moved: &[Operand], mnemonic: &'static str, operands: &[Operand]) -> Option<(usize, Vec<Line>)> {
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

fn opposite(branch: &str) -> Option<&'static str> {
    const PAIRS: [[&str; 2]; 6] =
        [["beq", "bne"], ["blt", "bge"], ["ble", "bgt"], ["blo", "bhis"], ["blos", "bhi"], ["bmi", "bpl"]];
    PAIRS.iter().find_map(|pair| Some(pair[1 - pair.iter().position(|own| *own == branch)?]))
}

/// Where the instructions before a jump are those before its target, jumps further back instead.
/// Only the code's size gains, and its speed is the same.
fn merge_tails(lines: &mut Vec<Line>, label_count: &mut u32) -> bool {
    let destinations = destinations(lines);
    let mut new_labels: HashMap<usize, Label> = HashMap::new();
    let mut jumps = HashMap::new();
    for (at, line) in lines.iter().enumerate() {
        let Line::Jump("br", target) = line else { continue };
        let Some(end) =
            lines[..destinations[target]].iter().rposition(|line| !matches!(line, Line::Label(_)))
        else {
            continue;
        };
        let pairs = lines[..at].iter().rev().zip(lines[..=end].iter().rev());
        let length = pairs.take_while(|(a, b)| a == b && matches!(a, Line::Instruction(..))).count();
        if length > 0 {
            let label = new_labels.entry(end + 1 - length).or_insert_with(|| {
                *label_count += 1;
                Label(*label_count - 1)
            });
            jumps.insert(at - length, *label);
        }
    }
    // The new jump leaves the old tail unreachable, for the next pass to remove.
    for (at, line) in std::mem::take(lines).into_iter().enumerate() {
        lines.extend(new_labels.get(&at).map(|label| Line::Label(*label)));
        lines.extend(jumps.get(&at).map(|label| Line::Jump("br", *label)));
        lines.push(line);
    }
    !jumps.is_empty()
}
