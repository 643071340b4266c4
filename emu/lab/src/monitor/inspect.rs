//! Memory: its words, its instructions and its maps.

use super::address::{Names, Place, octal, within_space};
use super::panel;
use crate::machines::Hardware;
use anyhow::{Context, Result, ensure};
use shellmound_core::Machine;
use shellmound_isa::{pdp11, prime};

const WORDS_A_LINE: usize = 8;
const LONGEST_INSTRUCTION: u32 = 3;
/// No mapping on either machine is finer than this many addresses.
const MAP_STEP: u32 = 64;

fn physical(machine: &mut dyn Machine, place: Place) -> Option<u32> {
    match (place, Hardware::of(machine)) {
        (Place::Physical(address), _) => Some(address).filter(|&address| address < 1 << 22),
        (Place::Virtual(address), Hardware::Pdp11(machine)) => machine.translate(address),
        (Place::Virtual(address), Hardware::Prime(machine)) => machine.translate(address),
    }
}

/// Only a physical address reaches a device's register, since reading one can change it.
fn read(machine: &mut dyn Machine, place: Place) -> Option<u16> {
    if let Place::Virtual(address) = place {
        return machine.peek(address);
    }
    let address = physical(machine, place)?;
    match Hardware::of(machine) {
        Hardware::Pdp11(machine) => machine.examine(address),
        Hardware::Prime(machine) => machine.examine(address),
    }
}

pub fn examine(machine: &mut dyn Machine, names: &Names, place: &str, count: u32) -> Result<String> {
    if let Some(register) = panel::register(machine, place) {
        return Ok(register);
    }
    let first = names.data(place)?;
    let places: Vec<_> = (0..count).map(|index| first.plus(index * names.word())).collect();
    let line = |places: &[Place]| {
        let word =
            |&place: &Place| read(machine, place).map_or(" ------".to_owned(), |word| format!(" {word:06o}"));
        format!("{} {}", names.write(places[0]), places.iter().map(word).collect::<String>())
    };
    Ok(places.chunks(WORDS_A_LINE).map(line).collect::<Vec<_>>().join("\n"))
}

pub fn deposit(machine: &mut dyn Machine, names: &Names, place: &str, values: &[&str]) -> Result<String> {
    if panel::register(machine, place).is_some() {
        ensure!(values.len() == 1, "a register takes one value");
        panel::set_register(machine, place, values[0])?;
        return Ok(panel::registers(machine));
    }
    let first = names.data(place)?;
    let values = values.iter().map(|value| octal(value, 0xffff)).collect::<Result<Vec<_>>>()?;
    for (index, value) in (0..).zip(values) {
        let place = first.plus(index * names.word());
        let address =
            physical(machine, place).with_context(|| format!("{} is not mapped", names.write(place)))?;
        let answered = match Hardware::of(machine) {
            Hardware::Pdp11(machine) => machine.deposit(address, value as u16),
            Hardware::Prime(machine) => machine.deposit(address, value as u16),
        };
        ensure!(answered, "nothing answers at {}", names.write(place));
    }
    Ok(String::new())
}

/// A line of disassembly, and the words that it covers.
pub fn instruction(machine: &mut dyn Machine, names: &Names, address: u32) -> (String, u32) {
    let word = |index| code_word(machine, within_space(address, index * names.word()));
    let words: Vec<u16> = (0..LONGEST_INSTRUCTION).map_while(word).collect();
    let (text, length) = match Hardware::of(machine) {
        _ if words.is_empty() => ("(no memory)".to_owned(), 1),
        Hardware::Pdp11(_) => {
            let found = pdp11::disassemble(address as u16, &words);
            (found.text, found.words)
        }
        Hardware::Prime(machine) => {
            let found = prime::disassemble(machine.mode(), address as u16, &words);
            (found.text, found.words)
        }
    };
    let last_operand =
        text.rsplit([' ', ',', '\t', '#']).next().filter(|_| text.starts_with(['j', 'b', 'p']));
    let target =
        last_operand.and_then(|operand| names.entered_at(address & !0xffff | octal(operand, 0xffff).ok()?));
    let comment = target.map(|name| format!("  ; {name}")).unwrap_or_default();
    (format!("{:<32} {text}{comment}", names.describe(address)), length as u32)
}

/// The PDP-11's boot ROM lies among the devices, but reading it is harmless.
fn code_word(machine: &mut dyn Machine, address: u32) -> Option<u16> {
    const ROM: std::ops::Range<u32> = 0o17773000..0o17774000;
    machine.peek(address).or_else(|| {
        let in_rom = physical(machine, Place::Virtual(address)).filter(|at| ROM.contains(at))?;
        read(machine, Place::Physical(in_rom))
    })
}

pub fn disassemble(machine: &mut dyn Machine, names: &Names, mut address: u32, count: u32) -> String {
    let line = |_| {
        let (line, words) = instruction(machine, names, address);
        address = within_space(address, words * names.word());
        line
    };
    (0..count).map(line).collect::<Vec<_>>().join("\n")
}

pub fn map(machine: &mut dyn Machine, names: &Names, space: Option<&str>) -> Result<String> {
    let mut spaces = match (space, Hardware::of(machine)) {
        (Some(space), _) => vec![names.space(space)?],
        (None, Hardware::Pdp11(_)) => vec![0, 1, 6, 7],
        (None, Hardware::Prime(machine)) => {
            let registers = machine.registers();
            [registers.pb, registers.sb, registers.lb].map(|base| base >> 16 & 0o7777).into()
        }
    };
    spaces.sort_unstable();
    spaces.dedup();
    let line = |(start, at, length): (u32, u32, u32)| {
        let (from, to) = (names.write(Place::Virtual(start)), names.write(Place::Physical(at)));
        format!("{from}-{:06o}  {to}-{:08o}", (start + length - 1) as u16, at + length - 1)
    };
    let lines: Vec<_> = spaces.into_iter().flat_map(|space| stretches(machine, space)).map(line).collect();
    Ok(if lines.is_empty() { "Nothing is mapped there.".to_owned() } else { lines.join("\n") })
}

/// The virtual start, physical start and length of each unbroken stretch of a space.
fn stretches(machine: &mut dyn Machine, space: u32) -> Vec<(u32, u32, u32)> {
    let mut found: Vec<(u32, u32, u32)> = Vec::new();
    for address in (space << 16..(space + 1) << 16).step_by(MAP_STEP as usize) {
        let Some(at) = physical(machine, Place::Virtual(address)) else { continue };
        match found.last_mut() {
            Some((start, base, length)) if (*start + *length, *base + *length) == (address, at) => {
                *length += MAP_STEP
            }
            _ => found.push((address, at, MAP_STEP)),
        }
    }
    found
}
