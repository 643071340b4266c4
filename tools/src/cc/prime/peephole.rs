//! Drops loads of what a register already holds.

use super::code::{Line, Operand, Slot};
use crate::cc::flow;

pub fn optimize(lines: Vec<Line>, label_count: u32) -> Vec<Line> {
    let mut known = RegisterContents::default();
    flow::optimize(lines, label_count, |_| None).into_iter().filter_map(|line| known.pass(line)).collect()
}

/// The words of the frame that A and X are known to equal.
#[derive(Default)]
struct RegisterContents {
    a: Option<Operand>,
    x: Option<Operand>,
}

/// Only a word that no pointer can reach is sure to change by its own name alone.
fn trackable(operand: &Operand) -> Option<Operand> {
    matches!(operand, Operand::Frame { slot: Slot::Private(_) | Slot::Temporaries, .. })
        .then(|| operand.clone())
}

impl RegisterContents {
    fn forget(&mut self, changed: &Operand) {
        self.a.take_if(|held| held == changed);
        self.x.take_if(|held| held == changed);
    }

    /// Follows a line, and returns what should stand in its place.
    fn pass(&mut self, line: Line) -> Option<Line> {
        match &line {
            Line::Instruction("lda", operand) if *operand == self.a => return None,
            Line::Instruction("ldx", operand) if *operand == self.x => return None,
            Line::Instruction("lda", Some(operand)) => self.a = trackable(operand),
            Line::Instruction("ldx", Some(operand)) => self.x = trackable(operand),
            Line::Instruction("tax", _) => self.x = self.a.clone(),
            Line::Instruction("sta", Some(operand)) => {
                self.forget(operand);
                self.a = trackable(operand).or(self.a.take());
            }
            Line::Instruction("stx", Some(operand)) => {
                self.forget(operand);
                self.x = trackable(operand);
            }
            Line::Increment(operand) | Line::Instruction("sty", Some(operand)) => self.forget(operand),
            Line::Instruction("pcl" | "stl" | "ima", _) | Line::Label(_) => *self = Self::default(),
            Line::Instruction("ldy" | "eaxb", _) | Line::Jump(..) => {}
            _ => self.a = None,
        }
        Some(line)
    }
}
