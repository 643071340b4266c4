//! The Prime 400 instruction set, in its 16S, 32S, 32R, 64R and 64V modes.

mod disassemble;
mod op;
mod table;

pub use disassemble::{Disassembly, disassemble, disassemble_pointer};
pub use op::{Op, Relation, Subject};
pub use table::INSTRUCTIONS;

use std::sync::LazyLock;

/// A memory reference's I bit.
pub const INDIRECT: u16 = 0o100000;
/// A memory reference's X bit. In ops 15 and 35 it is part of the opcode.
pub const INDEXED: u16 = 0o40000;
/// A short memory reference's S bit: relative to the program counter, or in its sector.
pub const RELATIVE: u16 = 0o1000;
/// The bits that mark a long memory reference.
pub const LONG: u16 = 0o1400;
const OP_FIELD: u16 = 0o36000;
const EXTENSION: u16 = 0o14;

/// An addressing mode.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    S16,
    S32,
    R32,
    R64,
    V64,
}

impl Mode {
    pub const ALL: [Self; 5] = [Self::S16, Self::S32, Self::R32, Self::R64, Self::V64];

    /// The bits of a word that count in an address.
    pub const fn address_mask(self) -> u16 {
        match self {
            Self::S16 => 0o37777,
            Self::S32 | Self::R32 => 0o77777,
            Self::R64 | Self::V64 => 0o177777,
        }
    }

    /// Whether the memory reference `word` has an opcode extension: it is in a long or stack form.
    pub const fn is_long(self, word: u16) -> bool {
        match self {
            Self::S16 | Self::S32 => false,
            Self::R32 | Self::R64 => word & 0o1760 == LONG,
            Self::V64 => word & 0o1740 == LONG,
        }
    }
}

/// The modes that have an instruction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Modes {
    All,
    SAndR,
    R,
    RAndV,
    V,
}

impl Modes {
    pub const fn contains(self, mode: Mode) -> bool {
        match mode {
            Mode::S16 | Mode::S32 => matches!(self, Self::All | Self::SAndR),
            Mode::R32 | Mode::R64 => !matches!(self, Self::V),
            Mode::V64 => matches!(self, Self::All | Self::RAndV | Self::V),
        }
    }
}

/// How an instruction's operand is written, and where it lies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// `cra`
    None,
    /// `lda sb+012`: the opcode is `op << 10 | extension << 2`. With an extension there is no short form.
    Memory,
    /// `beq label`: a second word holds a word number in the procedure segment.
    Branch,
    /// `lfli0 n`: a second word holds a number.
    Number,
    /// `rsav sb+012`: two more words hold an address pointer.
    Pointer,
    /// `all n`: the low six bits hold the count, negated.
    Shift,
    /// `sar n`: the low four bits hold a bit number from 1 to 16, less 1.
    Bit,
    /// `ota 01726`: the low ten bits hold a function and a device.
    Io,
}

/// One row of the instruction table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Instruction {
    /// Prime's name, in lower case. The field instructions end in their register's number, as in `ldc0`.
    pub mnemonic: &'static str,
    /// The first word, with every operand field zero.
    pub opcode: u16,
    /// Its operand.
    pub format: Format,
    /// What it does. Aliases such as `bmeq` and `bceq` share one operation.
    pub op: Op,
    /// The modes that decode it.
    pub modes: Modes,
}

impl Instruction {
    /// Whether this is a memory reference with a one-word form.
    pub const fn has_short_form(&self) -> bool {
        matches!(self.format, Format::Memory) && self.opcode & EXTENSION == 0
    }
}

/// Whether `word` is a generic instruction rather than a memory reference or an I/O instruction.
pub const fn is_generic(word: u16) -> bool {
    word & OP_FIELD == 0
}

/// Whether a memory reference can be indexed. Ops 15 and 35, which mostly concern X, cannot.
pub const fn is_indexable(word: u16) -> bool {
    word & OP_FIELD != 0o32000
}

/// Finds an instruction by its lower-case mnemonic.
pub fn lookup(mnemonic: &str) -> Option<&'static Instruction> {
    INSTRUCTIONS.iter().find(|instruction| instruction.mnemonic == mnemonic)
}

/// Finds the instruction that starts with `word`, or `None` if a P400 in this mode has none.
pub fn decode(word: u16, mode: Mode) -> Option<&'static Instruction> {
    static ROWS: LazyLock<[Vec<u16>; 5]> = LazyLock::new(|| Mode::ALL.map(row_of_each_opcode));
    INSTRUCTIONS.get(usize::from(ROWS[mode as usize][place(opcode_of(word, mode))]))
}

/// Clears a memory reference's address, or an I/O instruction's function and device.
fn opcode_of(word: u16, mode: Mode) -> u16 {
    if is_generic(word) {
        return word;
    }
    let top = match word & OP_FIELD {
        0o30000 if mode != Mode::V64 => return word & 0o176000,
        0o32000 => INDEXED,
        _ => 0,
    };
    word & (top | OP_FIELD | if mode.is_long(word) { EXTENSION } else { 0 })
}

/// Packs opcodes closely: the 4,096 generic words, then 256 others.
fn place(opcode: u16) -> usize {
    usize::from(if is_generic(opcode) {
        opcode >> 14 << 10 | opcode & 0o1777
    } else {
        0o10000 | opcode >> 10 << 2 | (opcode & EXTENSION) >> 2
    })
}

/// Where rows overlap the earliest wins, so it is written last.
fn row_of_each_opcode(mode: Mode) -> Vec<u16> {
    let mut rows = vec![u16::MAX; 0o10400];
    for (row, instruction) in INSTRUCTIONS.iter().enumerate().rev() {
        let encodings = match instruction.format {
            _ if !instruction.modes.contains(mode) => 0,
            Format::Shift => 64,
            Format::Bit => 16,
            _ => 1,
        };
        rows[place(instruction.opcode)..][..encodings].fill(row as u16);
    }
    rows
}
