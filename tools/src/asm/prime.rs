//! Encodes Prime instructions for 64V mode. Operands are written as the disassembler prints them.

use super::{Assembler, Result};
use crate::object::{Origin, Value};
use shellmound_isa::prime::{
    Format, INDEXED, INDIRECT, Instruction, LONG, Mode, RELATIVE, is_indexable, lookup,
};

const Y_BIT: u16 = 0o20;
const POINTER_INDIRECT: u16 = 0o4000;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Base {
    Procedure,
    Stack,
    Link,
    Temporary,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Index {
    None,
    X,
    Y,
}

struct Address {
    base: Base,
    displacement: Value,
    /// Through a two-word pointer.
    indirect: bool,
    index: Index,
    indexes_last: bool,
}

pub fn instruction(assembler: &mut Assembler, mnemonic: &str, operands: &[String]) -> Result<()> {
    let row = lookup(mnemonic).ok_or_else(|| format!("`{mnemonic}` is not an instruction"))?;
    if !row.modes.contains(Mode::V64) {
        return Err(format!("`{mnemonic}` does not exist in 64V mode"));
    }
    match (row.format, operands) {
        (Format::None, []) => assembler.plain_word(row.opcode),
        (Format::Memory, [text]) => {
            let address = address(assembler, text)?;
            memory_reference(assembler, row, address)
        }
        (Format::Branch | Format::Number, [text]) => {
            let value = assembler.evaluate(text)?;
            assembler.plain_word(row.opcode)?;
            assembler.word(value, false)
        }
        (Format::Pointer, [text]) => {
            let Address { base, displacement, indirect, index: Index::None, .. } = address(assembler, text)?
            else {
                return Err("an address pointer cannot be indexed".into());
            };
            assembler.plain_word(row.opcode)?;
            assembler.plain_word(if indirect { POINTER_INDIRECT } else { 0 } | (base as u16) << 8)?;
            assembler.word(displacement, false)
        }
        (Format::Shift, [count]) => {
            assembler.plain_word(row.opcode | -assembler.number(count, 1..=63)? as u16 & 0o77)
        }
        (Format::Bit, [bit]) => {
            assembler.plain_word(row.opcode | (assembler.number(bit, 1..=16)? - 1) as u16)
        }
        _ => Err(format!("`{mnemonic}` has the wrong number of operands")),
    }
}

fn split_index(text: &str) -> (&str, Index) {
    let x = text.strip_suffix("+x").map(|rest| (rest, Index::X));
    x.or(text.strip_suffix("+y").map(|rest| (rest, Index::Y))).unwrap_or((text, Index::None))
}

/// address = "=" word | "==" long | place | "[" place "]" index?;  place = (base "+")? value index?
fn address(assembler: &mut Assembler, text: &str) -> Result<Address> {
    let (text, outer) = split_index(text);
    let inside = text.strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
    let (text, inner) = inside.map_or((text, Index::None), split_index);
    if outer != Index::None && inner != Index::None {
        return Err("an address can be indexed only once".into());
    }
    let bases =
        [("pb+", Base::Procedure), ("sb+", Base::Stack), ("lb+", Base::Link), ("xb+", Base::Temporary)];
    let named = bases.into_iter().find_map(|(name, base)| Some((base, text.strip_prefix(name)?)));
    let (base, text) = named.unwrap_or((Base::Procedure, text));
    let displacement = if let Some(long) = text.strip_prefix("==") {
        let number = assembler.number(long, i32::MIN.into()..=u32::MAX.into())?;
        assembler.literal(long, [number >> 16, number & 0xffff].map(Value::number).into())
    } else if let Some(word) = text.strip_prefix('=') {
        assembler.literal(word, vec![assembler.evaluate(word)?])
    } else {
        assembler.evaluate(text)?
    };
    let index = if outer == Index::None { inner } else { outer };
    Ok(Address { base, displacement, indirect: inside.is_some(), index, indexes_last: inner == Index::None })
}

/// The low ten bits of the one-word form, if it reaches.
fn short_field(assembler: &Assembler, address: &Address) -> Option<u16> {
    let number =
        Some(address.displacement.offset).filter(|_| address.displacement.origin == Origin::Absolute);
    match address.base {
        Base::Procedure => {
            let distance = assembler.distance_to(&address.displacement)? - 1;
            (-224..=255).contains(&distance).then_some(RELATIVE | distance as u16 & 0o777)
        }
        // Below 10 the short form names a register.
        Base::Stack => number.filter(|number| (0o10..0o400).contains(number)).map(|number| number as u16),
        Base::Link => number.filter(|number| (0o400..0o1000).contains(number)).map(|number| number as u16),
        Base::Temporary => None,
    }
}

fn memory_reference(assembler: &mut Assembler, row: &Instruction, address: Address) -> Result<()> {
    if address.index != Index::None && !is_indexable(row.opcode) {
        return Err(format!("`{}` cannot be indexed", row.mnemonic));
    }
    if row.has_short_form() && !address.indirect && address.index != Index::Y {
        let field = short_field(assembler, &address);
        if !assembler.needs_long_form(field.is_some()) {
            let indexed = if address.index == Index::X { INDEXED } else { 0 };
            return assembler.plain_word(row.opcode | indexed | field.unwrap_or(0));
        }
    }
    let form = match (address.indirect, address.index, address.indexes_last) {
        (false, Index::None, _) => 0,
        (false, Index::Y, _) => Y_BIT,
        (false, Index::X, _) => INDEXED,
        (true, Index::None, _) if is_indexable(row.opcode) => INDEXED | Y_BIT,
        (true, Index::None, _) | (true, Index::Y, true) => INDIRECT | Y_BIT,
        (true, Index::Y, false) => INDIRECT,
        (true, Index::X, false) => INDIRECT | INDEXED,
        (true, Index::X, true) => INDIRECT | INDEXED | Y_BIT,
    };
    assembler.plain_word(row.opcode | LONG | form | address.base as u16)?;
    assembler.word(address.displacement, false)
}
