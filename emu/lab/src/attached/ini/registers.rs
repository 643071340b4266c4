//! The registers of the processor and the devices, by SIMH's names for them.

use super::attach::is_lacked;
use crate::attached::device::Device;
use crate::attached::panel::{self, IO_PAGE, PSW, set_register};
use anyhow::Result;
use shellmound_pdp11::Pdp11;

const ORDERS: [&str; 2] = [
    "r0 r1 r2 r3 r4 r5 sp pc psw",
    "pc r0 r1 r2 r3 r4 r5 sp r00 r01 r02 r03 r04 r05 r10 r11 r12 r13 r14 r15 ksp ssp usp psw",
];
const SWITCHES: u16 = 0o177570;
const SYSTEM_ID: u16 = 0o177764;

/// The processor's registers that have addresses.
const ADDRESSED: [(&str, u16); 11] = [
    ("psw", 0o177776),
    ("stklim", 0o177774),
    ("pirq", 0o177772),
    ("cpuerr", 0o177766),
    ("sysid", SYSTEM_ID),
    ("memerr", 0o177744),
    ("ccr", 0o177746),
    ("mmr0", 0o177572),
    ("mmr1", 0o177574),
    ("mmr2", 0o177576),
    ("mmr3", 0o172516),
];
/// The fields of the status word, each with its bits.
const FIELDS: [(&str, u16); 9] = [
    ("cm", 0o140000),
    ("pm", 0o30000),
    ("rs", 0o4000),
    ("ipl", 0o340),
    ("t", 0o20),
    ("n", 0o10),
    ("z", 4),
    ("v", 2),
    ("c", 1),
];
/// Each device's registers, in the order of their addresses.
const OF_DEVICES: [(&str, u16, &str); 16] = [
    ("tti", 0o177560, "csr buf"),
    ("tto", 0o177564, "csr buf"),
    ("clk", 0o177546, "csr"),
    ("ptr", 0o177550, "csr buf"),
    ("ptp", 0o177554, "csr buf"),
    ("lpt", 0o177514, "csr buf"),
    ("rk", 0o177400, "rkds rker rkcs rkwc rkba rkda"),
    ("hk", 0o177440, "hkcs1 hkwc hkba hkda hkcs2"),
    ("ts", 0o172520, "tsba tssr"),
    ("rl", 0o174400, "rlcs rlba rlda rlmp"),
    ("rha", 0o176700, "cs1 wc ba - cs2"),
    ("rf", 0o177460, "rfcs rfwc rfcma rfda rfdae rfdbr"),
    ("rx", 0o177170, "rxcs rxdb"),
    ("tm", 0o172520, "mts mtc mtbrc mtcma mtd mtrd"),
    ("tc", 0o177340, "tcst tccm tcwc tcba tcdt"),
    ("ke", 0o177300, "- ac mq - sc"),
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Register {
    General(usize),
    /// One of those, as it is when these bits of the status word have this value.
    Banked {
        number: usize,
        bits: u16,
        value: u16,
    },
    At(u16),
    Field(u16),
    Switches,
    /// It tunes SIMH's own timing or its stops, and means nothing here.
    OfSimh,
}

pub fn is_owner(name: &str) -> bool {
    ["cpu", "system", "clk", "ke", "rha"].contains(&name) || Device::named(name).is_ok() || is_lacked(name)
}

/// The names in a range such as `r0-pc`.
pub fn range(first: &str, last: &str) -> Option<Vec<&'static str>> {
    ORDERS.into_iter().find_map(|order| {
        let names: Vec<&str> = order.split(' ').collect();
        let place = |name| names.iter().position(|known| *known == name);
        names.get(place(first)?..=place(last)?).filter(|names| !names.is_empty()).map(<[_]>::to_vec)
    })
}

impl Register {
    /// Both names are in lower case. With no owner, a name that only one device has is that device's.
    pub fn named(owner: &str, name: &str) -> Option<Self> {
        if name.ends_with("time") || name.starts_with("stop_") || ["wru", "dr", "pcq", "tps"].contains(&name)
        {
            return Some(Self::OfSimh);
        }
        let is_processor = ["", "cpu", "system"].contains(&owner);
        let of_device = |&(device, first, names): &(&str, u16, &str)| {
            let is_meant = owner.starts_with(device) || owner.is_empty() && name.starts_with(['r', 'm', 't']);
            let index = names.split(' ').position(|known| is_meant && known == name)?;
            Some(Self::At(first + 2 * index as u16))
        };
        Self::of_processor(name).filter(|_| is_processor).or_else(|| OF_DEVICES.iter().find_map(of_device))
    }

    fn of_processor(name: &str) -> Option<Self> {
        let listed = |table: &[(&str, u16)]| table.iter().find(|(known, _)| *known == name).map(|row| row.1);
        let mode = |letter| b"ks-u".iter().position(|known| *known == letter).map(|mode| mode as u16);
        Some(match *name.as_bytes() {
            [b's', b'r'] => Self::Switches,
            [b's', b'p'] => Self::General(6),
            [b'p', b'c'] => Self::General(7),
            [b'r', number @ b'0'..=b'7'] => Self::General(usize::from(number - b'0')),
            [b'r', set @ (b'0' | b'1'), number @ b'0'..=b'5'] => Self::Banked {
                number: usize::from(number - b'0'),
                bits: 0o4000,
                value: u16::from(set - b'0') << 11,
            },
            [letter, b's', b'p'] => Self::Banked { number: 6, bits: 0o140000, value: mode(letter)? << 14 },
            [letter, space @ (b'i' | b'd'), b'p', half @ (b'a' | b'd'), b'r', page @ b'0'..=b'7'] => {
                let first = [0o172300, 0o172200, 0, 0o177600][usize::from(mode(letter)?)];
                Self::At(
                    first
                        + 0o40 * u16::from(half == b'a')
                        + 0o20 * u16::from(space == b'd')
                        + 2 * u16::from(page - b'0'),
                )
            }
            _ => listed(&ADDRESSED).map(Self::At).or(listed(&FIELDS).map(Self::Field))?,
        })
    }

    pub fn read(self, machine: &mut Pdp11) -> Result<u16> {
        Ok(match self {
            Self::General(number) => machine.registers()[number],
            Self::Banked { number, bits, value } => {
                with_status(machine, bits, value, |machine| machine.registers()[number])?
            }
            Self::At(address) => panel::examine(machine, IO_PAGE | u32::from(address))?,
            Self::Field(bits) => (panel::examine(machine, PSW)? & bits) >> bits.trailing_zeros(),
            Self::Switches => Self::At(SWITCHES).read(machine)?,
            Self::OfSimh => 0,
        })
    }

    pub fn write(self, machine: &mut Pdp11, new: u16) -> Result<()> {
        match self {
            Self::General(number) => set_register(machine, number, new),
            Self::Banked { number, bits, value } => {
                with_status(machine, bits, value, |machine| set_register(machine, number, new))?
            }
            Self::At(SYSTEM_ID) => machine.set_system_id(new),
            Self::At(address) => panel::deposit(machine, IO_PAGE | u32::from(address), new)?,
            Self::Field(bits) => {
                let status = panel::examine(machine, PSW)?;
                panel::deposit(machine, PSW, status & !bits | new << bits.trailing_zeros() & bits)?;
            }
            Self::Switches => machine.set_switches(new),
            Self::OfSimh => {}
        }
        Ok(())
    }
}

fn with_status<T>(
    machine: &mut Pdp11,
    bits: u16,
    value: u16,
    act: impl FnOnce(&mut Pdp11) -> T,
) -> Result<T> {
    let status = panel::examine(machine, PSW)?;
    panel::deposit(machine, PSW, status & !bits | value)?;
    let outcome = act(machine);
    panel::deposit(machine, PSW, status).map(|()| outcome)
}
