//! Encodes PDP-11 instructions, whose operands are written as in DEC's handbooks.

use super::{Assembler, Result};
use crate::object::Value;
use shellmound_isa::pdp11::{Format, Instruction, Op, lookup};

const PC: u16 = 7;
const DEFERRED: u16 = 0o10;
/// Flipping this bit of a conditional branch gives the opposite one.
const BRANCH_SENSE: u16 = 0o400;

/// A general operand: its six bits, and the word that follows the instruction if it has one.
struct Operand {
    field: u16,
    extra: Option<Value>,
    relative: bool,
}

pub fn instruction(assembler: &mut Assembler, mnemonic: &str, operands: &[String]) -> Result<()> {
    let row = lookup(mnemonic).ok_or_else(|| format!("`{mnemonic}` is not an instruction"))?;
    let general = |text: &str| operand(assembler, text);
    // The fields are the one in bits 8-6, if any, and the general operands in the order of their words.
    let (high_field, generals) = match (row.format, operands) {
        (Format::None, []) => (0, vec![]),
        (Format::Single | Format::FloatSingle, [only]) => (0, vec![general(only)?]),
        (Format::Double, [source, destination]) => {
            let source = general(source)?;
            (source.field, vec![source, general(destination)?])
        }
        (Format::RegisterDestination, [fixed, other]) | (Format::SourceRegister, [other, fixed]) => {
            (register(fixed)?, vec![general(other)?])
        }
        (Format::FloatLoad | Format::IntegerLoad, [other, fixed])
        | (Format::FloatStore | Format::IntegerStore, [fixed, other]) => match register(fixed)? {
            accumulator @ 0..=3 => (accumulator, vec![general(other)?]),
            _ => return Err("only ac0 to ac3 can be named here".into()),
        },
        (Format::Register, [only]) => return assembler.plain_word(row.opcode | register(only)?),
        (Format::Number(_), [text]) => {
            let number = assembler.number(text, 0..=row.format.operand_mask().into());
            assembler.plain_word(row.opcode | *number.as_ref().unwrap_or(&0) as u16)?;
            return number.map(drop);
        }
        (Format::Branch, [target]) => return branch(assembler, row, target),
        (Format::Sob, [counter, target]) => {
            return sob(assembler, row.opcode | register(counter)? << 6, target);
        }
        _ => return Err(format!("`{mnemonic}` has the wrong number of operands")),
    };
    assembler
        .plain_word(row.opcode | high_field << 6 | generals.last().map_or(0, |operand| operand.field))?;
    let mut extras = generals.into_iter().filter_map(|operand| Some((operand.extra?, operand.relative)));
    extras.try_for_each(|(value, relative)| assembler.word(value, relative))
}

fn register(text: &str) -> Result<u16> {
    match text.trim().as_bytes() {
        b"sp" => Ok(6),
        b"pc" => Ok(PC),
        [b'r', digit @ b'0'..=b'7'] | [b'a', b'c', digit @ b'0'..=b'5'] => Ok((digit - b'0').into()),
        _ => Err(format!("`{text}` is not a register")),
    }
}

fn operand(assembler: &Assembler, text: &str) -> Result<Operand> {
    let (deferred, text) = text.strip_prefix('@').map_or((0, text), |rest| (DEFERRED, rest));
    let plain = |field| Ok(Operand { field: field | deferred, extra: None, relative: false });
    let with_word = |field, text, relative| {
        Ok(Operand { field: field | deferred, extra: Some(assembler.evaluate(text)?), relative })
    };
    let inside = |open, close| text.strip_prefix(open).and_then(|rest| rest.strip_suffix(close));
    if let Ok(number) = register(text) {
        plain(number)
    } else if let Some(value) = text.strip_prefix('#') {
        with_word(0o20 | PC, value, false)
    } else if let Some(name) = inside("(", ")+") {
        plain(0o20 | register(name)?)
    } else if let Some(name) = inside("-(", ")") {
        plain(0o40 | register(name)?)
    } else {
        match text.strip_suffix(')').and_then(|rest| rest.rsplit_once('(')) {
            Some(("", name)) if deferred == 0 => plain(DEFERRED | register(name)?),
            Some((index, name)) => {
                with_word(0o60 | register(name)?, if index.is_empty() { "0" } else { index }, false)
            }
            None => with_word(0o60 | PC, text, true),
        }
    }
}

/// A branch that cannot reach becomes a jump, with the opposite branch around it.
fn branch(assembler: &mut Assembler, row: &Instruction, target: &str) -> Result<()> {
    let target = assembler.evaluate(target)?;
    let words = assembler.distance_to(&target).and_then(|distance| i8::try_from(distance / 2 - 1).ok());
    if !assembler.needs_long_form(words.is_some()) {
        return assembler.plain_word(row.opcode | u16::from(words.unwrap_or(0) as u8));
    }
    if row.op != Op::Br {
        assembler.plain_word(row.opcode ^ BRANCH_SENSE | 2)?;
    }
    assembler.plain_word(lookup("jmp").map_or(0, |jump| jump.opcode) | 0o60 | PC)?;
    assembler.word(target, true)
}

fn sob(assembler: &mut Assembler, opcode: u16, target: &str) -> Result<()> {
    let distance = assembler.distance_to(&assembler.evaluate(target)?);
    let words = distance.map(|distance| 1 - distance / 2).filter(|words| (0..64).contains(words));
    assembler.plain_word(opcode | words.unwrap_or(0) as u16)?;
    words.map(drop).ok_or("`sob` reaches only 63 words back".into())
}
