//! PDP-11 instructions as the back end holds them until they are printed.

use crate::cc::emit::Fixed;
use crate::cc::flow::{self, Flow};
use crate::cc::ir::Label;
use std::fmt;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Register(pub u8);

pub const R0: Register = Register(0);
pub const R1: Register = Register(1);
pub const SP: Register = Register(6);
pub const PC: Register = Register(7);

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Operand {
    Register(Register),
    Immediate(Fixed),
    Absolute(Fixed),
    Index(Register, Fixed),
    Increment(Register),
    Decrement(Register),
    /// Through the pointer that another memory operand holds.
    Deferred(Box<Operand>),
    /// A distance above the stack pointer at entry. It becomes `Index` as it is emitted.
    Frame(i16),
}

pub const PUSH: Operand = Operand::Decrement(SP);
pub const POP: Operand = Operand::Increment(SP);

pub const fn immediate(number: i16) -> Operand {
    Operand::Immediate(Fixed::number(number))
}

pub const fn indirect(register: Register) -> Operand {
    Operand::Index(register, Fixed::number(0))
}

impl From<Register> for Operand {
    fn from(register: Register) -> Self {
        Self::Register(register)
    }
}

impl Operand {
    /// The operand that this one points to, if the machine has a mode for it.
    pub fn pointee(&self) -> Option<Self> {
        match self {
            Self::Register(register) => Some(indirect(*register)),
            Self::Immediate(address) => Some(Self::Absolute(address.clone())),
            Self::Deferred(_) | Self::Absolute(Fixed { symbol: None, .. }) => None,
            _ => Some(Self::Deferred(Box::new(self.clone()))),
        }
    }

    /// The word after this one, for the modes in which a long is addressed.
    pub fn next_word(&self) -> Self {
        match self {
            Self::Absolute(address) => Self::Absolute(address.plus(2)),
            Self::Index(register, offset) => Self::Index(*register, offset.plus(2)),
            Self::Frame(offset) => Self::Frame(offset.wrapping_add(2)),
            _ => unreachable!("a long has no operand like {self}"),
        }
    }

    pub fn uses(&self, register: Register) -> bool {
        match self {
            Self::Register(own) | Self::Index(own, _) | Self::Increment(own) | Self::Decrement(own) => {
                *own == register
            }
            Self::Deferred(inner) => inner.uses(register),
            Self::Frame(_) => register == SP,
            Self::Immediate(_) | Self::Absolute(_) => false,
        }
    }
}

impl fmt::Display for Register {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match *self {
            SP => write!(f, "sp"),
            PC => write!(f, "pc"),
            Self(number) => write!(f, "r{number}"),
        }
    }
}

impl fmt::Display for Operand {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Register(register) => write!(f, "{register}"),
            Self::Immediate(value) => write!(f, "#{value}"),
            Self::Absolute(Fixed { symbol: None, offset }) => write!(f, "@#0{offset:o}"),
            Self::Absolute(address) => write!(f, "{address}"),
            Self::Index(register, Fixed { symbol: None, offset: 0 }) => write!(f, "({register})"),
            Self::Index(register, offset) => write!(f, "{offset}({register})"),
            Self::Increment(register) => write!(f, "({register})+"),
            Self::Decrement(register) => write!(f, "-({register})"),
            Self::Deferred(inner) => write!(f, "@{inner}"),
            Self::Frame(offset) => write!(f, "frame{offset:+}"),
        }
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Line {
    Label(Label),
    Instruction(&'static str, Vec<Operand>),
    /// `br` or a conditional branch. The assembler lengthens it if it must.
    Jump(&'static str, Label),
    /// Jumps through a table, which has a label of its own, by the byte offset in r0.
    TableJump(Label, Vec<Label>),
    Return,
}

impl flow::Line for Line {
    const ALWAYS: &'static str = "br";
    const OPPOSITES: &'static [[&'static str; 2]] =
        &[["beq", "bne"], ["blt", "bge"], ["ble", "bgt"], ["blo", "bhis"], ["blos", "bhi"], ["bmi", "bpl"]];

    fn flow(&self) -> Flow<'_> {
        match self {
            Self::Label(label) => Flow::Label(*label),
            Self::Jump(mnemonic, target) => Flow::Jump(mnemonic, *target),
            Self::TableJump(_, targets) => Flow::Table { targets, falls_through: false },
            Self::Return | Self::Instruction("jmp", _) => Flow::Leave,
            Self::Instruction(..) => Flow::Straight,
        }
    }

    fn label(label: Label) -> Self {
        Self::Label(label)
    }

    fn jump(mnemonic: &'static str, target: Label) -> Self {
        Self::Jump(mnemonic, target)
    }
}

impl Line {
    pub fn text(&self, function: &str) -> String {
        let name = |label: &Label| format!(".{function}.{}", label.0);
        match self {
            Self::Label(label) => format!("{}:\n", name(label)),
            Self::Instruction(mnemonic, operands) => {
                let operands: Vec<_> = operands.iter().map(Operand::to_string).collect();
                format!("\t{mnemonic}\t{}\n", operands.join(", "))
            }
            Self::Jump(mnemonic, target) => format!("\t{mnemonic}\t{}\n", name(target)),
            Self::TableJump(table, targets) => {
                // With separate I and D space, a table among the instructions could not be read.
                let (table, targets) = (name(table), targets.iter().map(name).collect::<Vec<_>>().join(", "));
                format!("\tjmp\t@{table}(r0)\n\t.data\n{table}:\n\t.word\t{targets}\n\t.previous\n")
            }
            Self::Return => "\trts\tpc\n".into(),
        }
    }
}
