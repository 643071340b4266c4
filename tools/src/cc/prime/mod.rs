//! The Prime back end, for 64V mode.
//!
//! A program has a text segment and one segment for data and stack, so a pointer is a word number.
//! Locals live in the frame, words are worked out in A and longs in L, and X reaches whatever a
//! pointer points to. This file lays out the frame and translates statements.

mod arithmetic;
mod branch;
mod call;
mod code;
mod operands;
mod peephole;

use super::emit::Fixed;
use super::flow::Branching;
use super::ir::{Binary, Expr, Function, Label, Place, Statement, Width, jump_table, liveness};
use code::{Frame, Line, Operand, Slot};

/// The words of a frame that PCL fills.
const FRAME_HEADER: u16 = 0o12;
/// The keys that a procedure starts with: 64V mode, and no fault on overflow.
const KEYS: &str = "014000";

pub fn function(function: &Function) -> String {
    let usage = liveness::usage(function);
    let mut generator = Generator {
        lines: Vec::new(),
        private: usage
            .iter()
            .zip(&function.locals)
            .map(|(usage, local)| !usage.escapes && local.cell.is_some())
            .collect(),
        temporaries: 0,
        most_temporaries: 0,
        label_count: function.label_count,
    };
    generator.receive_arguments(function, &usage);
    function.body.iter().for_each(|statement| generator.statement(statement));
    let (frame, size) = lay_out(function, &usage, generator.most_temporaries);
    // The function's own symbol is its entry control block, which the code follows.
    let entry = format!("\t.word\tTEXT_SEGMENT, . + 8, {size}, 0, 0, 0, DATA_SEGMENT, 0177400, {KEYS}\n");
    entry + &code::text(&peephole::optimize(generator.lines, generator.label_count), &function.name, &frame)
}

/// Short instructions reach only the first 256 words, so scalars and temporaries go before arrays.
fn lay_out(function: &Function, usage: &[liveness::Usage], temporaries: u16) -> (Frame, u16) {
    let mut frame = Frame { locals: vec![0; function.locals.len()], temporaries: FRAME_HEADER };
    let mut size = FRAME_HEADER.wrapping_add(temporaries);
    let mut used: Vec<_> = (0..function.locals.len()).filter(|&id| usage[id].weight > 0).collect();
    used.sort_by_key(|&id| function.locals[id].size);
    for id in used {
        frame.locals[id] = size;
        size = size.wrapping_add(function.locals[id].size);
    }
    (frame, size.wrapping_add(size % 2))
}

struct Generator {
    lines: Vec<Line>,
    /// For each local, whether no pointer can reach it.
    private: Vec<bool>,
    /// Words of the frame in use for partial results.
    temporaries: u16,
    most_temporaries: u16,
    label_count: u32,
}

impl Generator {
    fn plain(&mut self, mnemonic: &'static str) {
        self.lines.push(Line::Instruction(mnemonic, None));
    }

    fn emit(&mut self, mnemonic: &'static str, operand: Operand) {
        self.lines.push(Line::Instruction(mnemonic, Some(operand)));
    }

    /// Words that stay in use until the enclosing [`Self::scoped`] ends.
    fn temporary(&mut self, words: u16) -> Operand {
        let first = self.temporaries;
        self.temporaries = first.saturating_add(words);
        self.most_temporaries = self.most_temporaries.max(self.temporaries);
        Operand::Frame { slot: Slot::Temporaries, offset: first as i16, indexed: false }
    }

    fn scoped<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let in_use = self.temporaries;
        let result = work(self);
        self.temporaries = in_use;
        result
    }

    fn statement(&mut self, statement: &Statement) {
        match statement {
            Statement::Label(label) => self.label(*label),
            Statement::Jump(target) => self.jump("jmp", *target),
            Statement::Branch(truth, target) => self.branch(truth, true, *target),
            Statement::Switch { value, cases, default } => self.switch(value, cases, *default),
            Statement::Evaluate(expr) => self.effect(expr),
            Statement::Return(value) => {
                value.iter().for_each(|value| self.load(value));
                self.lines.push(Line::Return);
            }
        }
    }

    fn increment(&mut self, place: &Place) {
        let operand = self.place(place);
        self.lines.push(Line::Increment(operand));
    }

    fn switch(&mut self, value: &Expr, cases: &[(i16, Label)], default: Label) {
        self.load(value);
        if let Some((lowest, targets)) = jump_table(cases, default) {
            self.add_constant(1i16.wrapping_sub(lowest));
            self.lines.push(Line::TableJump(targets));
        } else {
            let mut subtracted: i16 = 0;
            for &(value, target) in cases {
                self.add_constant(subtracted.wrapping_sub(value));
                self.jump("beq", target);
                subtracted = value;
            }
        }
        self.jump("jmp", default);
    }

    fn add_constant(&mut self, number: i16) {
        match number {
            0 => {}
            1 => self.plain("a1a"),
            2 => self.plain("a2a"),
            -1 => self.plain("s1a"),
            -2 => self.plain("s2a"),
            _ => self.emit("add", Operand::Word(Fixed::number(number))),
        }
    }
}

fn is_increment(place: &Place, value: &Expr) -> bool {
    let adds_one = matches!(value, Expr::Binary(Binary::Add, ..)) && value.width() == Width::Word;
    adds_one && value.updating_operand(place).and_then(Expr::constant) == Some(1)
}

/// Of the same operation on a word and on a long, the one for `width`.
fn sized(width: Width, word: &'static str, long: &'static str) -> &'static str {
    if width == Width::Word { word } else { long }
}

fn words(width: Width) -> u16 {
    if width == Width::Word { 1 } else { 2 }
}
