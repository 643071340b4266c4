//! The PDP-11 instruction set, with EIS, FIS and FP11.

mod disassemble;
mod table;

pub use disassemble::{Disassembly, disassemble};
pub use table::{INSTRUCTIONS, Op};

use std::sync::LazyLock;

/// How an instruction's operands are written, and where they lie in its first word.
///
/// A general operand takes six bits, mode then register. In a floating operand mode 0 names an accumulator.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// `halt`
    None,
    /// `clr dst`: a general operand in bits 5-0.
    Single,
    /// `mov src, dst`: general operands in bits 11-6 and 5-0.
    Double,
    /// `rts r`: a register in bits 2-0.
    Register,
    /// `jsr r, dst`: a register in bits 8-6, a general operand in bits 5-0.
    RegisterDestination,
    /// `mul src, r`: a general operand in bits 5-0, a register in bits 8-6.
    SourceRegister,
    /// `br label`: a signed count of words from the next instruction in bits 7-0.
    Branch,
    /// `sob r, label`: a register in bits 8-6, a count of words back from the next instruction in bits 5-0.
    Sob,
    /// `trap n`: a number in this many low bits.
    Number(u8),
    /// `clrf fdst`: a floating operand in bits 5-0.
    FloatSingle,
    /// `addf fsrc, ac`: a floating operand in bits 5-0, an accumulator in bits 7-6.
    FloatLoad,
    /// `stf ac, fdst`: an accumulator in bits 7-6, a floating operand in bits 5-0.
    FloatStore,
    /// `ldcif src, ac`: a general operand in bits 5-0, an accumulator in bits 7-6.
    IntegerLoad,
    /// `stcfi ac, dst`: an accumulator in bits 7-6, a general operand in bits 5-0.
    IntegerStore,
}

impl Format {
    /// The bits of the first word that hold operands. They are always the lowest.
    pub const fn operand_mask(self) -> u16 {
        match self {
            Self::None => 0,
            Self::Register => 0o7,
            Self::Single | Self::FloatSingle => 0o77,
            Self::Branch | Self::FloatLoad | Self::FloatStore | Self::IntegerLoad | Self::IntegerStore => {
                0o377
            }
            Self::RegisterDestination | Self::SourceRegister | Self::Sob => 0o777,
            Self::Double => 0o7777,
            Self::Number(bits) => (1 << bits) - 1,
        }
    }
}

/// One row of the instruction table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Instruction {
    /// DEC's name, in lower case.
    pub mnemonic: &'static str,
    /// The first word, with every operand field zero.
    pub opcode: u16,
    /// Its operands.
    pub format: Format,
    /// What it does. Aliases such as `bhis` and `bcc` share one operation.
    pub op: Op,
}

/// Finds an instruction by its lower-case mnemonic.
pub fn lookup(mnemonic: &str) -> Option<&'static Instruction> {
    INSTRUCTIONS.iter().find(|instruction| instruction.mnemonic == mnemonic)
}

/// Finds the instruction that starts with `word`, or `None` if no PDP-11 that we know has one.
pub fn decode(word: u16) -> Option<&'static Instruction> {
    static ROWS: LazyLock<Vec<u8>> = LazyLock::new(row_of_each_word);
    INSTRUCTIONS.get(usize::from(ROWS[usize::from(word)]))
}

/// Where rows overlap the earliest wins, so it is written last.
fn row_of_each_word() -> Vec<u8> {
    const NO_ROW: u8 = u8::MAX;
    const { assert!(INSTRUCTIONS.len() <= NO_ROW as usize) };
    let mut rows = vec![NO_ROW; 1 << 16];
    for (row, instruction) in INSTRUCTIONS.iter().enumerate().rev() {
        let last = instruction.opcode | instruction.format.operand_mask();
        rows[usize::from(instruction.opcode)..=usize::from(last)].fill(row as u8);
    }
    rows
}
