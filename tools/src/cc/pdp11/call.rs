//! Calls. Up to two leading word arguments travel in r0 and r1; the rest are pushed, last first.

use super::Generator;
use super::code::{Operand, PC, PUSH, R0, R1};
use super::operands::Item;
use crate::cc::emit::Fixed;
use crate::cc::ir::{Call, Expr, Width};

/// How many arguments go in registers. A variadic function needs all of its own side by side.
pub fn register_arguments(widths: impl Iterator<Item = Width>, variadic: bool) -> usize {
    if variadic { 0 } else { widths.take(2).take_while(|&width| width == Width::Word).count() }
}

impl Generator {
    pub(super) fn call(&mut self, call: &Call) {
        let depth = self.depth;
        let callee = self.direct(&call.callee).and_then(|pointer| pointer.pointee()).unwrap_or_else(|| {
            self.push(&call.callee);
            Operand::Deferred(Box::new(Operand::Frame(self.depth.wrapping_neg())))
        });
        let count = register_arguments(call.arguments.iter().map(Expr::width), call.variadic);
        let (in_registers, on_stack) = call.arguments.split_at(count);
        on_stack.iter().rev().for_each(|argument| self.push(argument));
        match in_registers {
            [first] => self.load(first, R0),
            [first, second] => self.load_arguments(first, second),
            _ => {}
        }
        self.emit("jsr", [PC.into(), callee]);
        self.release(self.depth.wrapping_sub(depth));
    }

    pub(super) fn load_arguments(&mut self, first: &Expr, second: &Expr) {
        let second = self.load_beside(first, Item::Word(second), R0);
        self.copy(second, R1.into());
    }

    pub(super) fn push(&mut self, value: &Expr) {
        if value.width() == Width::Long {
            return self.push_long(value);
        }
        let source = self.source(value, R0);
        self.copy(source, PUSH);
    }

    /// Calls a routine of the library's `runtime.s`.
    pub(super) fn call_helper(&mut self, name: &str) {
        self.emit("jsr", [PC.into(), Operand::Absolute(Fixed { symbol: Some(name.into()), offset: 0 })]);
    }
}
