//! Addresses as people write them, and the names that our system gives them.

use crate::machines::{Hardware, MachineKind};
use crate::saved::Software;
use crate::watch::kernel::{Kernel, Map};
use crate::watch::symbols::{Functions, NAMELESS};
use anyhow::{Context, Result, ensure};
use shellmound_core::Machine;

/// In the order in which [`shellmound_core::Probe`] numbers them. The third mode is illegal.
const PDP11_SPACES: [&str; 8] = ["ki", "kd", "si", "sd", "xi", "xd", "ui", "ud"];
const LAST_SEGMENT: u32 = 0o7777;

#[derive(Clone, Copy)]
pub enum Place {
    Virtual(u32),
    Physical(u32),
}

impl Place {
    pub fn plus(self, distance: u32) -> Self {
        match self {
            Self::Virtual(address) => Self::Virtual(within_space(address, distance)),
            Self::Physical(address) => Self::Physical(address + distance),
        }
    }
}

/// Addresses wrap round at the end of their space.
pub fn within_space(address: u32, distance: u32) -> u32 {
    address & !0xffff | address.wrapping_add(distance) & 0xffff
}

pub fn octal(text: &str, most: u32) -> Result<u32> {
    let number = u32::from_str_radix(text, 8).ok().filter(|&number| number <= most);
    number.with_context(|| format!("`{text}` is not an octal number up to {most:o}"))
}

/// What addresses mean at one instant.
pub struct Names {
    pub kind: MachineKind,
    pub here: u32,
    /// The functions of the kernel and of the current program, by space. The one that is running is first.
    programs: Vec<(u32, Functions)>,
}

impl Names {
    pub fn new(machine: &mut dyn Machine, software: Software) -> Self {
        let (kind, here) = (Hardware::of(machine).kind(), machine.program_counter());
        let mut programs = Vec::new();
        if software.has_symbols(kind) {
            let map = Map::new(kind.facts().target);
            let [kernel, user] = map.text_spaces();
            programs = vec![
                (kernel, map.symbols.kernel()),
                (user, Kernel { machine, map: &map }.current_functions()),
            ];
            programs.sort_by_key(|&(space, _)| space != here >> 16);
        }
        Self { kind, here, programs }
    }

    /// Addresses in a word.
    pub fn word(&self) -> u32 {
        if self.kind == MachineKind::Pdp11 { 2 } else { 1 }
    }

    pub fn space(&self, text: &str) -> Result<u32> {
        if self.kind == MachineKind::Prime {
            return octal(text, LAST_SEGMENT);
        }
        let space = PDP11_SPACES.iter().position(|&name| name == text);
        Ok(space.with_context(|| format!("`{text}` is not a space: ki, kd, si, sd, ui or ud"))? as u32)
    }

    /// A bare number is in the running program's instruction space.
    pub fn code(&self, text: &str) -> Result<u32> {
        self.address(text, self.here >> 16)
    }

    /// On the PDP-11 a bare number is in the running program's data space.
    pub fn data(&self, text: &str) -> Result<Place> {
        match text.strip_prefix('@') {
            Some(number) => Ok(Place::Physical(self.aligned(octal(number, (1 << 22) - 1)?)?)),
            None => Ok(Place::Virtual(
                self.address(text, self.here >> 16 | u32::from(self.kind == MachineKind::Pdp11))?,
            )),
        }
    }

    /// A function's name alone means the first instruction of a call, which may not be its start.
    fn address(&self, text: &str, usual_space: u32) -> Result<u32> {
        ensure!(!text.starts_with('@'), "only examine and deposit take a physical address");
        self.aligned(if let Some((space, number)) = text.split_once(':') {
            self.space(space)? << 16 | octal(number, 0xffff)?
        } else if text.starts_with(|first: char| first.is_ascii_digit()) {
            usual_space << 16 | octal(text, 0xffff)?
        } else if let Some((name, offset)) = text.split_once('+') {
            within_space(self.known_function(name)?[0], octal(offset, 0xffff)?)
        } else {
            self.known_function(text)?[1]
        })
    }

    fn aligned(&self, address: u32) -> Result<u32> {
        ensure!(address.is_multiple_of(self.word()), "a word's address must be even");
        Ok(address)
    }

    /// Its start and its entry.
    fn known_function(&self, name: &str) -> Result<[u32; 2]> {
        ensure!(!self.programs.is_empty(), "`{name}` is not an address, and this system has no symbols");
        self.function(name)
            .with_context(|| format!("neither the kernel nor the current program has a function `{name}`"))
    }

    fn function(&self, name: &str) -> Option<[u32; 2]> {
        self.programs.iter().find_map(|(space, functions)| {
            functions
                .named(name)
                .map(|function| [function.extent.start, function.entry].map(|at| space << 16 | at))
        })
    }

    pub fn symbol(&self, address: u32) -> Option<String> {
        let (_, functions) = self.programs.iter().find(|(space, _)| *space == address >> 16)?;
        let function = Some(functions.at(address as u16)).filter(|function| function.name != NAMELESS)?;
        Some(match (address & 0xffff) - function.extent.start {
            0 => function.name.to_owned(),
            offset => format!("{}+{offset:o}", function.name),
        })
    }

    /// The function that is entered at this address.
    pub fn entered_at(&self, address: u32) -> Option<&'static str> {
        let (_, functions) = self.programs.iter().find(|(space, _)| *space == address >> 16)?;
        let function = functions.at(address as u16);
        (function.name != NAMELESS && [function.extent.start, function.entry].contains(&(address & 0xffff)))
            .then_some(function.name)
    }

    pub fn write(&self, place: Place) -> String {
        match (place, self.kind) {
            (Place::Physical(at), _) => format!("@{at:08o}"),
            (Place::Virtual(at), MachineKind::Pdp11) => {
                format!("{}:{:06o}", PDP11_SPACES[(at >> 16) as usize % 8], at as u16)
            }
            (Place::Virtual(at), MachineKind::Prime) => format!("{:o}:{:06o}", at >> 16, at as u16),
        }
    }

    pub fn describe(&self, address: u32) -> String {
        let symbol = self.symbol(address).map(|symbol| format!(" {symbol}"));
        self.write(Place::Virtual(address)) + &symbol.unwrap_or_default()
    }
}
