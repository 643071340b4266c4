//! Machine code to text, in the syntax of the project's assembler.

use super::{Format, Instruction, decode};

const REGISTERS: [&str; 8] = ["r0", "r1", "r2", "r3", "r4", "r5", "sp", "pc"];
const PC: u16 = 7;

/// One instruction as text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Disassembly {
    /// Such as `mov #012, -(sp)`. Numbers are octal, with a leading zero from 8 up.
    pub text: String,
    /// How many words it takes.
    pub words: usize,
}

/// Disassembles the start of `words`, which lies at `address`.
///
/// A reserved or cut-off instruction comes out as `.word`; no words give no text.
pub fn disassemble(address: u16, words: &[u16]) -> Disassembly {
    let Some(&first) = words.first() else {
        return Disassembly { text: String::new(), words: 0 };
    };
    let mut reader = Reader { address, words, used: 1 };
    match decode(first).and_then(|instruction| reader.instruction(instruction, first)) {
        Some(text) => Disassembly { text, words: reader.used },
        None => Disassembly { text: format!(".word {}", octal(first)), words: 1 },
    }
}

fn octal(number: u16) -> String {
    if number < 8 { number.to_string() } else { format!("0{number:o}") }
}

fn register(field: u16) -> &'static str {
    REGISTERS[usize::from(field & 7)]
}

struct Reader<'a> {
    address: u16,
    words: &'a [u16],
    used: usize,
}

impl Reader<'_> {
    fn instruction(&mut self, instruction: &Instruction, word: u16) -> Option<String> {
        let (upper, accumulator) = (register(word >> 6), (word >> 6) & 3);
        let operands = match instruction.format {
            Format::None => return Some(instruction.mnemonic.to_owned()),
            Format::Single => self.general(word)?,
            Format::Double => format!("{}, {}", self.general(word >> 6)?, self.general(word)?),
            Format::Register => register(word).to_owned(),
            Format::RegisterDestination => format!("{upper}, {}", self.general(word)?),
            Format::SourceRegister => format!("{}, {upper}", self.general(word)?),
            Format::Branch => octal(self.pc().wrapping_add_signed(2 * i16::from(word as i8))),
            Format::Sob => format!("{upper}, {}", octal(self.pc().wrapping_sub(2 * (word & 0o77)))),
            Format::Number(_) => octal(word & instruction.format.operand_mask()),
            Format::FloatSingle => self.floating(word)?,
            Format::FloatLoad => format!("{}, ac{accumulator}", self.floating(word)?),
            Format::FloatStore => format!("ac{accumulator}, {}", self.floating(word)?),
            Format::IntegerLoad => format!("{}, ac{accumulator}", self.general(word)?),
            Format::IntegerStore => format!("ac{accumulator}, {}", self.general(word)?),
        };
        Some(format!("{} {operands}", instruction.mnemonic))
    }

    fn general(&mut self, field: u16) -> Option<String> {
        let (mode, name) = ((field >> 3) & 7, register(field));
        let deferred = if mode & 1 == 1 { "@" } else { "" };
        Some(match (mode, field & 7) {
            (0, _) => name.to_owned(),
            (1, _) => format!("({name})"),
            (2 | 3, PC) => format!("{deferred}#{}", octal(self.next_word()?)),
            (2 | 3, _) => format!("{deferred}({name})+"),
            (4 | 5, _) => format!("{deferred}-({name})"),
            (_, PC) => format!("{deferred}{}", octal(self.next_word()?.wrapping_add(self.pc()))),
            _ => format!("{deferred}{}({name})", octal(self.next_word()?)),
        })
    }

    fn floating(&mut self, field: u16) -> Option<String> {
        if field & 0o70 == 0 { Some(format!("ac{}", field & 7)) } else { self.general(field) }
    }

    fn next_word(&mut self) -> Option<u16> {
        let word = *self.words.get(self.used)?;
        self.used += 1;
        Some(word)
    }

    fn pc(&self) -> u16 {
        self.address.wrapping_add(2 * self.used as u16)
    }
}
