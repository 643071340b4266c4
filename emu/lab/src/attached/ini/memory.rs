//! The commands `examine` and `deposit`.

use super::registers::{self, Register};
use super::scope::CommandScope;
use super::symbolic::assemble;
use super::words::{Words, in_radix, octal};
use crate::attached::panel;
use anyhow::{Context, Result, bail, ensure};
use shellmound_core::Probe;
use shellmound_isa::pdp11::disassemble;
use shellmound_pdp11::Pdp11;

const LAST_ADDRESS: u32 = 0o17777777;

enum Target {
    Register(String, Register),
    /// The first address and the last.
    Memory(u32, u32),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Form {
    Word,
    Byte,
    Character,
    Characters,
    Instruction,
}

/// What the switches ask for.
struct Manner {
    form: Form,
    radix: u32,
    /// The high half of a [`Probe`]'s address, if addresses are virtual.
    space: Option<u32>,
}

impl Manner {
    fn new(words: &mut Words, machine: &Pdp11) -> Result<Self> {
        let mut choose = |letters: &str| letters.chars().position(|letter| words.has_switch(letter));
        let form = choose("bacm")
            .map_or(Form::Word, |at| [Form::Byte, Form::Character, Form::Characters, Form::Instruction][at]);
        let radix = choose("odhx").map_or(8, |at| [8, 10, 16, 16][at]);
        let mode = choose("ks-u").map(|mode| mode as u32);
        let (is_data, is_virtual) = (choose("t").is_some(), choose("v").is_some());
        let mode = mode.or(is_virtual.then(|| machine.program_counter() >> 17));
        words.accept_switches("wq");
        ensure!(
            words.unheeded_switches().is_empty(),
            "there is no switch -{} here",
            words.unheeded_switches()
        );
        Ok(Self { form, radix, space: mode.map(|mode| mode << 17 | u32::from(is_data) << 16) })
    }

    fn physical(&self, machine: &Pdp11, address: u32) -> Result<u32> {
        let Some(space) = self.space else { return Ok(address) };
        machine
            .translate(space | address & 0xffff)
            .with_context(|| format!("nothing is mapped at {address:o}"))
    }

    fn number(&self, value: u16) -> String {
        match (self.radix, self.form) {
            (10, _) => value.to_string(),
            (16, _) => format!("{value:04X}"),
            (_, Form::Byte) => format!("{value:03o}"),
            _ => format!("{value:06o}"),
        }
    }

    /// What is at an address, and how many bytes that is.
    fn describe(&self, machine: &mut Pdp11, address: u32) -> Result<(String, u32)> {
        let mut word_at = |address| panel::examine(machine, self.physical(machine, address)?);
        let word = word_at(address)?;
        let bytes @ [low, high] = word.to_le_bytes();
        let character = |byte: u8| match byte & 0x7f {
            plain @ b' '..0x7f => char::from(plain).to_string(),
            control => format!("<{control:03o}>"),
        };
        Ok(match self.form {
            Form::Word => (self.number(word), 2),
            Form::Byte => (self.number(bytes[address as usize % 2].into()), 1),
            Form::Character => (character(bytes[address as usize % 2]), 1),
            Form::Characters => (character(low) + &character(high), 2),
            Form::Instruction => {
                let words: Vec<u16> =
                    (address..).step_by(2).take(3).map_while(|at| word_at(at).ok()).collect();
                let instruction = disassemble(address as u16, &words);
                (instruction.text, 2 * instruction.words.max(1) as u32)
            }
        })
    }

    /// The bytes that a value stands for. Without a switch, it is tried as a number first.
    fn encode(&self, text: &str, address: u32) -> Result<Vec<u8>> {
        let bytes = |words: &[u16]| words.iter().flat_map(|word| word.to_le_bytes()).collect();
        Ok(match (self.form, text.as_bytes()) {
            (_, []) => bail!("expected a value"),
            (_, [b'\'', byte, ..]) | (Form::Character, [byte, ..]) => vec![*byte],
            (_, [b'"', rest @ ..]) | (Form::Characters, rest) => {
                let rest = rest.strip_suffix(b"\"").unwrap_or(rest);
                [rest, &[0; 2][..rest.len().next_multiple_of(2).max(2) - rest.len()]].concat()
            }
            (Form::Byte, _) => vec![in_radix(text, self.radix)?],
            (_, [b'0'..=b'9', ..]) => bytes(&[in_radix(text, self.radix)?]),
            (Form::Word, _) if let Ok(word) = in_radix(text, self.radix) => bytes(&[word]),
            _ => bytes(&assemble(text, address as u16)?),
        })
    }
}

/// `[DEVICE] ITEM,...`, on a machine with so many bytes of `memory`.
fn targets(words: &mut Words, memory: usize) -> Result<Vec<Target>> {
    let mut owner = String::new();
    if registers::is_owner(&words.peek().to_ascii_lowercase()) {
        owner = words.word().to_ascii_lowercase();
        words.read_switches();
    }
    let mut list = words.word().to_ascii_lowercase();
    while list.ends_with(',') && !words.rest().is_empty() {
        list += &words.word().to_ascii_lowercase();
    }
    Ok(list
        .split(',')
        .map(|item| item_targets(&owner, item, memory))
        .collect::<Result<Vec<_>>>()?
        .into_iter()
        .flatten()
        .collect())
}

/// A register, an address, a range of either, `all`, or `ADDRESS/LENGTH`.
fn item_targets(owner: &str, item: &str, memory: usize) -> Result<Vec<Target>> {
    if item == "all" {
        return Ok(vec![Target::Memory(0, memory as u32 - 1)]);
    }
    let item = if item == "state" { "r0-psw" } else { item };
    let (first, last) = item.split_once(['-', ':']).unwrap_or((item, item));
    if item.starts_with(|first: char| first.is_ascii_digit()) {
        ensure!(["", "cpu"].contains(&owner), "only memory has addresses here, and not {owner}");
        let (first, last) = match item.split_once('/') {
            Some((first, length)) => {
                (octal(first)?, octal::<u32>(first)?.saturating_add(octal(length)?).saturating_sub(1))
            }
            None => (octal(first)?, octal(last)?),
        };
        ensure!(first <= last && last <= LAST_ADDRESS, "`{item}` is not an address or a range of them");
        return Ok(vec![Target::Memory(first, last)]);
    }
    let names = registers::range(first, last).unwrap_or(vec![item]);
    let target = |name: &str| {
        let register =
            Register::named(owner, name).with_context(|| format!("there is no register `{name}` here"))?;
        Ok(Target::Register(name.to_ascii_uppercase(), register))
    };
    names.into_iter().map(target).collect()
}

/// The value of one register or address, for a condition.
pub fn value_of(scope: &mut CommandScope, text: &str) -> Result<u16> {
    match &targets(&mut Words::new(text), scope.installation.config.memory_bytes)?[..] {
        [Target::Register(_, register)] => register.read(scope.around.machine),
        [Target::Memory(address, _)] => panel::examine(scope.around.machine, *address),
        _ => bail!("expected one register or address"),
    }
}

pub fn examine(scope: &mut CommandScope, words: &mut Words) -> Result<()> {
    let (targets, manner) =
        (targets(words, scope.installation.config.memory_bytes)?, Manner::new(words, scope.around.machine)?);
    for target in targets {
        match target {
            Target::Register(name, register) => {
                let value = manner.number(register.read(scope.around.machine)?);
                scope.say(&format!("{name}:\t{value}"))?;
            }
            Target::Memory(mut address, last) => {
                while address <= last {
                    let (text, length) = manner.describe(scope.around.machine, address)?;
                    scope.say(&format!("{address:o}:\t{text}"))?;
                    address += length;
                }
            }
        }
    }
    Ok(())
}

pub fn deposit(scope: &mut CommandScope, words: &mut Words) -> Result<()> {
    let (targets, manner) =
        (targets(words, scope.installation.config.memory_bytes)?, Manner::new(words, scope.around.machine)?);
    let machine = &mut *scope.around.machine;
    for target in targets {
        match target {
            Target::Register(name, _) if name == "WRU" => scope.state.stop_key = octal(words.rest())?,
            Target::Register(_, Register::OfSimh) => {}
            Target::Register(_, register) => {
                let value = manner.encode(words.rest(), 0)?;
                let value = u16::from_le_bytes([value[0], value.get(1).copied().unwrap_or(0)]);
                if register == Register::Switches {
                    scope.installation.set_switches(machine, value);
                } else {
                    register.write(machine, value)?;
                }
            }
            Target::Memory(mut address, last) => {
                while address <= last {
                    let bytes = manner.encode(words.rest(), address)?;
                    for (at, piece) in (address..).step_by(2).zip(bytes.chunks(2)) {
                        match (manner.physical(machine, at)?, piece) {
                            (at, &[low, high]) => {
                                panel::deposit(machine, at, u16::from_le_bytes([low, high]))?
                            }
                            (at, _) => panel::deposit_byte(machine, at, piece[0])?,
                        }
                    }
                    address += bytes.len() as u32;
                }
            }
        }
    }
    Ok(())
}
