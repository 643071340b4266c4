//! The PDP-11 back end.
//!
//! Locals live in r2 to r5 or in the frame, which is addressed from sp. Expressions are worked out
//! in r0 and r1, and spill to the stack when those two are not enough. This file lays out the frame
//! and translates statements.

mod assign;
mod branch;
mod call;
mod code;
mod long;
mod operands;
mod peephole;
mod word;

use super::emit::Fixed;
use super::flow::{self, Branching};
use super::ir::{Expr, Function, Label, Statement, Width, jump_table, liveness};
use code::{Line, Operand, POP, PUSH, R0, R1, Register, SP, immediate};

const VARIABLE_REGISTERS: [Register; 4] = [Register(2), Register(3), Register(4), Register(5)];
/// A sparse switch is split in two until this few cases are left.
const MOST_CHAINED_CASES: usize = 7;

pub fn function(function: &Function) -> String {
    let mut generator = Generator {
        lines: Vec::new(),
        registers: Vec::new(),
        slots: vec![0; function.locals.len()],
        varargs: 0,
        depth: 0,
        label_count: function.label_count,
    };
    let frame = generator.prologue(function);
    let exit = generator.new_label();
    function.body.iter().for_each(|statement| generator.statement(statement, exit));
    generator.label(exit);
    generator.epilogue(&frame);
    let lines = flow::optimize(generator.lines, generator.label_count, peephole::shorter_ending);
    lines.iter().map(|line| line.text(&function.name)).collect()
}

struct Generator {
    lines: Vec<Line>,
    /// For each local, its register if it has one.
    registers: Vec<Option<Register>>,
    /// For each other local, its distance above the stack pointer that the function was entered with.
    slots: Vec<i16>,
    varargs: i16,
    /// Bytes pushed since entry.
    depth: i16,
    label_count: u32,
}

struct Frame {
    saved: Vec<Register>,
    /// Bytes below the saved registers.
    size: i16,
}

impl Generator {
    fn emit<const N: usize>(&mut self, mnemonic: &'static str, operands: [Operand; N]) {
        let operands = operands.into_iter().map(|operand| self.resolve(operand)).collect();
        self.lines.push(Line::Instruction(mnemonic, operands));
    }

    /// Follows pushes and pops, in the order that the processor meets them, to keep frame addresses right.
    fn resolve(&mut self, operand: Operand) -> Operand {
        match operand {
            Operand::Frame(offset) => {
                return Operand::Index(SP, Fixed::number(offset.wrapping_add(self.depth)));
            }
            Operand::Deferred(inner) => return Operand::Deferred(Box::new(self.resolve(*inner))),
            PUSH => self.depth = self.depth.wrapping_add(2),
            POP => self.depth = self.depth.wrapping_sub(2),
            _ => {}
        }
        operand
    }

    /// Pops `bytes` from the stack, or with a negative number makes room.
    fn release(&mut self, bytes: i16) {
        match bytes {
            0 => {}
            2 => self.emit("tst", [POP]),
            4 => self.emit("cmp", [POP, POP]),
            -2 => self.emit("tst", [PUSH]),
            _ => {
                self.emit("add", [immediate(bytes), SP.into()]);
                self.depth = self.depth.wrapping_sub(bytes);
            }
        }
    }

    /// From the top down a frame holds: stack arguments, the return address, saved registers,
    /// register arguments that have no register to live in, and locals.
    fn prologue(&mut self, function: &Function) -> Frame {
        let numbers = liveness::allocate_registers(function, VARIABLE_REGISTERS.len());
        self.registers = numbers.into_iter().map(|number| Some(VARIABLE_REGISTERS[number?])).collect();
        let saved: Vec<_> =
            VARIABLE_REGISTERS.into_iter().filter(|r| self.registers.contains(&Some(*r))).collect();
        saved.iter().for_each(|&register| self.emit("mov", [register.into(), PUSH]));
        let top = self.depth;

        let mut homeless: Vec<bool> =
            liveness::usage(function).iter().map(|usage| usage.weight > 0).collect();
        let in_registers =
            call::register_arguments(function.parameters.iter().map(|p| p.1), function.variadic);
        self.varargs = 2;
        for (position, &(id, width)) in function.parameters.iter().enumerate() {
            let mut passed = Operand::Register(Register(position.min(1) as u8));
            if position >= in_registers {
                self.slots[id] = self.varargs;
                passed = Operand::Frame(self.varargs);
                self.varargs = self.varargs.wrapping_add(if width == Width::Long { 4 } else { 2 });
            }
            let needed = std::mem::take(&mut homeless[id]);
            if let Some(register) = self.registers[id] {
                self.emit("mov", [passed, register.into()]);
            } else if needed && position < in_registers {
                self.emit("mov", [passed, PUSH]);
                self.slots[id] = -self.depth;
            }
        }

        let mut bottom = self.depth;
        for id in (0..function.locals.len()).filter(|&id| homeless[id] && self.registers[id].is_none()) {
            bottom = bottom.wrapping_add(function.locals[id].size.next_multiple_of(2) as i16);
            self.slots[id] = bottom.wrapping_neg();
        }
        self.release(self.depth.wrapping_sub(bottom));
        Frame { saved, size: bottom.wrapping_sub(top) }
    }

    fn epilogue(&mut self, frame: &Frame) {
        self.release(frame.size);
        frame.saved.iter().rev().for_each(|&register| self.emit("mov", [POP, register.into()]));
        self.lines.push(Line::Return);
    }

    fn statement(&mut self, statement: &Statement, exit: Label) {
        match statement {
            Statement::Label(label) => self.label(*label),
            Statement::Jump(target) => self.jump("br", *target),
            Statement::Branch(truth, target) => self.branch(truth, true, *target),
            Statement::Switch { value, cases, default } => self.switch(value, cases, *default),
            Statement::Evaluate(expr) => self.effect(expr),
            Statement::Return(value) => {
                value.iter().for_each(|value| self.result(value));
                self.jump("br", exit);
            }
        }
    }

    /// Leaves a value of either width where a function returns it.
    fn result(&mut self, value: &Expr) {
        match value.width() {
            Width::Word => self.load(value, R0),
            Width::Long => self.load_long(value),
        }
    }

    fn switch(&mut self, value: &Expr, cases: &[(i16, Label)], default: Label) {
        self.load(value, R0);
        self.dispatch(cases, default);
    }

    fn dispatch(&mut self, cases: &[(i16, Label)], default: Label) {
        if let Some((lowest, targets)) = jump_table(cases, default) {
            self.add_constant(lowest.wrapping_neg(), R0.into());
            self.emit("cmp", [R0.into(), immediate(targets.len() as i16)]);
            self.jump("bhis", default);
            self.emit("asl", [R0.into()]);
            let table = self.new_label();
            self.lines.push(Line::TableJump(table, targets));
        } else if cases.len() > MOST_CHAINED_CASES {
            let (low, high) = cases.split_at(cases.len() / 2);
            let upper_half = self.new_label();
            self.emit("cmp", [R0.into(), immediate(high[0].0)]);
            self.jump("bge", upper_half);
            self.dispatch(low, default);
            self.label(upper_half);
            self.dispatch(high, default);
        } else {
            for &(value, target) in cases {
                if value == 0 {
                    self.emit("tst", [R0.into()])
                } else {
                    self.emit("cmp", [R0.into(), immediate(value)])
                }
                self.jump("beq", target);
            }
            self.jump("br", default);
        }
    }
}

/// The scratch register that is free while `register` holds something.
fn other(register: Register) -> Register {
    if register == R0 { R1 } else { R0 }
}
