//! Control flow as every back end needs it: conditions as jumps, and cleaning up those jumps.

use super::ir::{Expr, Label, Relation};
use std::collections::{HashMap, HashSet};

/// Each pass only ever improves the code, so stopping early is safe.
const MOST_PASSES: usize = 30;

/// What a line of a machine's code does to the flow of control.
pub enum Flow<'a> {
    Straight,
    Label(Label),
    Jump(&'static str, Label),
    Table {
        targets: &'a [Label],
        falls_through: bool,
    },
    /// It leaves the function.
    Leave,
}

pub trait Line: Clone + PartialEq {
    /// The jump that is always taken.
    const ALWAYS: &'static str;
    const OPPOSITES: &'static [[&'static str; 2]];

    fn flow(&self) -> Flow<'_>;
    fn label(label: Label) -> Self;
    fn jump(mnemonic: &'static str, target: Label) -> Self;
}

/// A back end supplies the first four methods, and gets C's short-circuit operators.
pub trait Branching: Sized {
    type Line: Line;

    fn lines(&mut self) -> &mut Vec<Self::Line>;
    fn label_count(&mut self) -> &mut u32;
    fn branch_if(&mut self, relation: Relation, left: &Expr, right: &Expr, target: Label);
    /// Does a store, an increment, a call or a volatile load whose value is not wanted.
    fn act(&mut self, expr: &Expr);

    fn new_label(&mut self) -> Label {
        next_label(self.label_count())
    }

    fn label(&mut self, label: Label) {
        self.lines().push(Line::label(label));
    }

    fn jump(&mut self, mnemonic: &'static str, target: Label) {
        self.lines().push(Line::jump(mnemonic, target));
    }

    /// Jumps if the truth value is `sense`.
    fn branch(&mut self, truth: &Expr, sense: bool, target: Label) {
        match truth {
            Expr::Compare(relation, left, right) => {
                self.branch_if(if sense { *relation } else { relation.negated() }, left, right, target);
            }
            Expr::Both(left, right) | Expr::Either(left, right) => {
                let deciding = matches!(truth, Expr::Either(..));
                let skip = self.new_label();
                self.branch(left, deciding, if deciding == sense { target } else { skip });
                self.branch(right, sense, target);
                self.label(skip);
            }
            Expr::Choose(test, then, otherwise) => {
                self.choose(test, then, otherwise, |generator, arm| generator.branch(arm, sense, target));
            }
            Expr::Sequence(first, truth) => {
                self.effect(first);
                self.branch(truth, sense, target);
            }
            _ if (truth.constant() != Some(0)) == sense => self.jump(Self::Line::ALWAYS, target),
            _ => {}
        }
    }

    fn choose(&mut self, test: &Expr, then: &Expr, otherwise: &Expr, arm: impl Fn(&mut Self, &Expr)) {
        let (second, end) = (self.new_label(), self.new_label());
        self.branch(test, false, second);
        arm(self, then);
        self.jump(Self::Line::ALWAYS, end);
        self.label(second);
        arm(self, otherwise);
        self.label(end);
    }

    /// Evaluates an expression for its effects alone.
    fn effect(&mut self, expr: &Expr) {
        match expr {
            _ if !expr.has_effects() => {}
            Expr::Store(..) | Expr::PostIncrement(..) | Expr::Call(_) => self.act(expr),
            Expr::Load(place) if place.volatile => self.act(expr),
            Expr::Choose(test, then, otherwise) => self.choose(test, then, otherwise, Self::effect),
            Expr::Both(left, right) | Expr::Either(left, right) => {
                let end = self.new_label();
                self.branch(left, matches!(expr, Expr::Either(..)), end);
                self.effect(right);
                self.label(end);
            }
            _ => expr.children().for_each(|child| self.effect(child)),
        }
    }
}

fn next_label(count: &mut u32) -> Label {
    *count += 1;
    Label(*count - 1)
}

/// How many of the last lines can be replaced, and by what.
pub type Replacement<L> = Option<(usize, Vec<L>)>;

/// Removes jumps to jumps, dead code and repeated tails, and applies the machine's own `shorter_ending`.
pub fn optimize<L: Line>(
    mut lines: Vec<L>,
    mut label_count: u32,
    shorter_ending: fn(&[L]) -> Replacement<L>,
) -> Vec<L> {
    for _ in 0..MOST_PASSES {
        let before = lines.clone();
        thread_jumps(&mut lines);
        drop_unused_labels(&mut lines);
        lines = simplify(lines, shorter_ending);
        if lines == before && !merge_tails(&mut lines, &mut label_count) {
            break;
        }
    }
    lines
}

pub fn falls_through<L: Line>(line: &L) -> bool {
    match line.flow() {
        Flow::Jump(mnemonic, _) => mnemonic != L::ALWAYS,
        Flow::Table { falls_through, .. } => falls_through,
        Flow::Leave => false,
        Flow::Straight | Flow::Label(_) => true,
    }
}

fn is_label(line: &impl Line) -> bool {
    matches!(line.flow(), Flow::Label(_))
}

/// For each label, the position of the first instruction after it.
fn destinations(lines: &[impl Line]) -> HashMap<Label, usize> {
    let mut destinations = HashMap::new();
    let mut next = lines.len();
    for (at, line) in lines.iter().enumerate().rev() {
        match line.flow() {
            Flow::Label(label) => drop(destinations.insert(label, next)),
            _ => next = at,
        }
    }
    destinations
}

fn thread_jumps<L: Line>(lines: &mut [L]) {
    let destinations = destinations(lines);
    for at in 0..lines.len() {
        let Flow::Jump(mnemonic, target) = lines[at].flow() else { continue };
        let destination = destinations[&target];
        lines[at] = match (lines.get(destination).map(L::flow), lines[destination - 1].flow()) {
            (Some(Flow::Jump(next, onward)), _) if next == L::ALWAYS => L::jump(mnemonic, onward),
            (Some(Flow::Leave), _) if mnemonic == L::ALWAYS => lines[destination].clone(),
            // Of several labels in a row, all jumps use the last.
            (_, Flow::Label(last)) => L::jump(mnemonic, last),
            _ => continue,
        };
    }
}

fn drop_unused_labels(lines: &mut Vec<impl Line>) {
    let mut used = HashSet::new();
    for line in lines.iter() {
        match line.flow() {
            Flow::Jump(_, target) => used.extend([target]),
            Flow::Table { targets, .. } => used.extend(targets),
            _ => {}
        }
    }
    lines.retain(|line| !matches!(line.flow(), Flow::Label(label) if !used.contains(&label)));
}

/// Copies the lines that can be reached, looking at the last few after each one.
fn simplify<L: Line>(lines: Vec<L>, shorter_ending: fn(&[L]) -> Replacement<L>) -> Vec<L> {
    let mut output: Vec<L> = Vec::with_capacity(lines.len());
    for line in lines {
        if is_label(&line) || output.last().is_none_or(falls_through) {
            output.push(line);
        }
        while let Some((count, replacement)) = needless_jump(&output).or_else(|| shorter_ending(&output)) {
            output.splice(output.len() - count.., replacement);
        }
    }
    output
}

/// A jump to the next line, or a branch around a jump.
fn needless_jump<L: Line>(lines: &[L]) -> Replacement<L> {
    let mut backwards = lines.iter().rev().map(L::flow);
    let (Flow::Label(label), Flow::Jump(mnemonic, target)) = (backwards.next()?, backwards.next()?) else {
        return None;
    };
    if target == label {
        return Some((2, vec![L::label(label)]));
    }
    let Flow::Jump(condition, skip) = backwards.next()? else { return None };
    let opposite = L::OPPOSITES
        .iter()
        .find_map(|pair| Some(pair[1 - pair.iter().position(|own| *own == condition)?]))?;
    (skip == label && mnemonic == L::ALWAYS).then(|| (3, vec![L::jump(opposite, target), L::label(label)]))
}

/// Where the instructions before a jump are those before its target, jumps further back instead.
/// The code shrinks, and is no slower.
fn merge_tails<L: Line>(lines: &mut Vec<L>, label_count: &mut u32) -> bool {
    let destinations = destinations(lines);
    let (mut new_labels, mut jumps) = (HashMap::new(), HashMap::new());
    for (at, line) in lines.iter().enumerate() {
        let target = match line.flow() {
            Flow::Jump(mnemonic, target) if mnemonic == L::ALWAYS => target,
            _ => continue,
        };
        let end = lines[..destinations[&target]]
            .iter()
            .rposition(|line| !is_label(line))
            .map_or(0, |last| last + 1);
        let pairs = lines[..at].iter().rev().zip(lines[..end].iter().rev());
        let length = pairs.take_while(|(a, b)| a == b && matches!(a.flow(), Flow::Straight)).count();
        if length > 0 {
            jumps.insert(
                at - length,
                *new_labels.entry(end - length).or_insert_with(|| next_label(label_count)),
            );
        }
    }
    // The new jump leaves the old tail unreachable, for the next pass to remove.
    for (at, line) in std::mem::take(lines).into_iter().enumerate() {
        lines.extend(new_labels.get(&at).map(|label| L::label(*label)));
        lines.extend(jumps.get(&at).map(|label| L::jump(L::ALWAYS, *label)));
        lines.push(line);
    }
    !jumps.is_empty()
}
