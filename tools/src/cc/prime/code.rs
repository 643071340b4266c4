//! Prime instructions as the back end holds them until they are printed.

use crate::cc::emit::Fixed;
use crate::cc::flow::{self, Flow};
use crate::cc::ir::{Label, LocalId};

/// A short instruction reaches 255 words ahead, so constants are set down about this often.
const LINES_BETWEEN_POOLS: usize = 90;

/// A part of the frame, whose place is settled last.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Slot {
    Temporaries,
    /// A local that no pointer can reach.
    Private(LocalId),
    Addressed(LocalId),
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Operand {
    /// The machine has no immediate operands, so the assembler puts these two in a pool.
    Word(Fixed),
    Long(i32),
    Frame {
        slot: Slot,
        offset: i16,
        indexed: bool,
    },
    Data {
        address: Fixed,
        indexed: bool,
    },
    Text {
        address: Fixed,
        indexed: bool,
    },
    /// In the caller's frame, where XB points on entry.
    Argument(u16),
    /// Through the two-word pointer at another operand.
    Indirect(Box<Operand>),
    Count(u8),
}

pub struct Frame {
    pub locals: Vec<u16>,
    pub temporaries: u16,
}

impl Operand {
    /// Some words further on in memory.
    pub fn plus(&self, words: i16) -> Self {
        match self.clone() {
            Self::Frame { slot, offset, indexed } => {
                Self::Frame { slot, offset: offset.wrapping_add(words), indexed }
            }
            Self::Data { address, indexed } => Self::Data { address: address.plus(words), indexed },
            Self::Long(number) => {
                Self::Word(Fixed::number(if words == 0 { number >> 16 } else { number } as i16))
            }
            other => unreachable!("{other:?} has no further words"),
        }
    }

    pub fn is_indexed(&self) -> bool {
        matches!(
            self,
            Self::Frame { indexed: true, .. }
                | Self::Data { indexed: true, .. }
                | Self::Text { indexed: true, .. }
        )
    }

    fn text(&self, frame: &Frame) -> String {
        let direct = match self {
            Self::Word(value) => format!("={value}"),
            Self::Long(number) => format!("=={number}"),
            Self::Frame { slot, offset, .. } => {
                let start = match slot {
                    Slot::Temporaries => frame.temporaries,
                    Slot::Private(id) | Slot::Addressed(id) => frame.locals[*id],
                };
                format!("sb+{}", start.wrapping_add_signed(*offset))
            }
            // LB points 256 words below the segment's start, where the short form's reach begins.
            Self::Data { address, .. } => format!("lb+0400+{address}"),
            Self::Text { address, .. } => format!("pb+{address}"),
            Self::Argument(offset) => format!("xb+{offset}"),
            Self::Indirect(pointer) => format!("[{}]", pointer.text(frame)),
            Self::Count(count) => count.to_string(),
        };
        if self.is_indexed() { direct + "+x" } else { direct }
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Line {
    Label(Label),
    Instruction(&'static str, Option<Operand>),
    /// IRS, and a NOP for it to skip if the result is zero.
    Increment(Operand),
    Jump(&'static str, Label),
    /// CGT: goes to the A'th label, counting from 1, or falls through.
    TableJump(Vec<Label>),
    Return,
}

impl flow::Line for Line {
    const ALWAYS: &'static str = "jmp";
    const OPPOSITES: &'static [[&'static str; 2]] = &[
        ["beq", "bne"],
        ["blt", "bge"],
        ["ble", "bgt"],
        ["bleq", "blne"],
        ["bllt", "blge"],
        ["blle", "blgt"],
        ["bceq", "bcne"],
        ["bclt", "bcge"],
        ["bcle", "bcgt"],
        ["bmlt", "bmge"],
        ["bmle", "bmgt"],
    ];

    fn flow(&self) -> Flow<'_> {
        match self {
            Self::Label(label) => Flow::Label(*label),
            Self::Jump(mnemonic, target) => Flow::Jump(mnemonic, *target),
            Self::TableJump(targets) => Flow::Table { targets, falls_through: true },
            Self::Return => Flow::Leave,
            Self::Instruction(..) | Self::Increment(_) => Flow::Straight,
        }
    }

    fn label(label: Label) -> Self {
        Self::Label(label)
    }

    fn jump(mnemonic: &'static str, target: Label) -> Self {
        Self::Jump(mnemonic, target)
    }
}

pub fn text(lines: &[Line], function: &str, frame: &Frame) -> String {
    let name = |label: &Label| format!(".{function}.{}", label.0);
    let (mut text, mut since_pool) = (String::new(), 0);
    for line in lines {
        text += &match line {
            Line::Label(label) => format!("{}:\n", name(label)),
            Line::Instruction(mnemonic, None) => format!("\t{mnemonic}\n"),
            Line::Instruction(mnemonic, Some(operand)) => format!("\t{mnemonic}\t{}\n", operand.text(frame)),
            Line::Increment(operand) => format!("\tirs\t{}\n\tnop\n", operand.text(frame)),
            Line::Jump(mnemonic, target) => format!("\t{mnemonic}\t{}\n", name(target)),
            Line::TableJump(targets) => {
                let names: Vec<_> = targets.iter().map(name).collect();
                format!("\tcgt\n\t.word\t{}, {}\n", targets.len() + 1, names.join(", "))
            }
            Line::Return => "\tprtn\n".into(),
        };
        since_pool += 1;
        if since_pool > LINES_BETWEEN_POOLS && !flow::falls_through(line) {
            text += "\t.pool\n";
            since_pool = 0;
        }
    }
    text
}
