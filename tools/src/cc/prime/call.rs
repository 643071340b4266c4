//! Calls. PCL's own argument transfer passes pointers, and slowly, so it is not used.
//!
//! The first argument travels in A, or L. The next two go in X and Y, as long as they are words. The
//! rest, and all of a variadic function's, lie side by side in the caller's frame, where XB points.

use super::code::Operand;
use super::operands::VARARGS;
use super::{Generator, sized, words};
use crate::cc::emit::Fixed;
use crate::cc::ir::liveness::Usage;
use crate::cc::ir::{Base, Call, Expr, Function, Width};

fn register_arguments(widths: impl Iterator<Item = Width>, variadic: bool) -> usize {
    let fits = |&(position, width): &(usize, Width)| position == 0 || width == Width::Word;
    if variadic { 0 } else { widths.take(3).enumerate().take_while(fits).count() }
}

impl Generator {
    pub(super) fn receive_arguments(&mut self, function: &Function, usage: &[Usage]) {
        let in_registers = register_arguments(function.parameters.iter().map(|p| p.1), function.variadic);
        let mut offset = 0;
        for (position, &(id, width)) in function.parameters.iter().enumerate() {
            let passed = Operand::Argument(offset);
            if position >= in_registers {
                offset = offset.wrapping_add(words(width));
            }
            if usage[id].weight == 0 {
                continue;
            }
            if position >= in_registers {
                self.emit(sized(width, "lda", "ldl"), passed);
            }
            let from_register =
                [None, Some("stx"), Some("sty")].get(position).filter(|_| position < in_registers);
            self.emit(
                from_register.copied().flatten().unwrap_or(sized(width, "sta", "stl")),
                self.local(id, 0, false),
            );
        }
        if function.variadic {
            self.temporary(1);
            self.emit("eal", Operand::Argument(offset));
            self.plain("tba");
            self.emit("sta", VARARGS);
        }
    }

    pub(super) fn call(&mut self, call: &Call) {
        self.scoped(|generator| {
            let callee = generator.callee(&call.callee);
            let count = register_arguments(call.arguments.iter().map(Expr::width), call.variadic);
            let (in_registers, in_memory) = call.arguments.split_at(count);
            // Each takes the temporary after the last one's.
            let kept: Vec<_> = in_memory.iter().map(|argument| generator.set_aside(argument)).collect();
            generator.load_registers(in_registers);
            kept.into_iter().take(1).for_each(|first| generator.emit("eaxb", first));
            generator.emit("pcl", callee);
        });
    }

    /// A function pointer is the word number of an entry control block, and PCL needs its segment too.
    fn callee(&mut self, callee: &Expr) -> Operand {
        if let (Expr::Address(Base::Function(_), _), Some(address)) = (callee, Fixed::of(callee)) {
            return Operand::Text { address, indexed: false };
        }
        self.load(callee);
        self.plain("tab");
        self.emit("lda", Operand::Word(Fixed { symbol: Some("TEXT_SEGMENT".into()), offset: 0 }));
        let pointer = self.temporary(2);
        self.emit("stl", pointer.clone());
        Operand::Indirect(Box::new(pointer))
    }

    fn load_registers(&mut self, arguments: &[Expr]) {
        let Some((first, others)) = arguments.split_first() else { return };
        if let ([second], Some(_)) = (others, self.direct(first)) {
            self.load_x(second);
            return self.load(first);
        }
        let others: Vec<_> =
            others.iter().map(|other| self.direct(other).unwrap_or_else(|| self.set_aside(other))).collect();
        self.load(first);
        ["ldx", "ldy"].into_iter().zip(others).for_each(|(mnemonic, operand)| self.emit(mnemonic, operand));
    }
}
