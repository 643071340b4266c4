//! Machine code to text. Brackets mark indirection: `[sb+012+x]` indexes first, `[sb+012]+x` afterwards.

use super::{Format, INDEXED, INDIRECT, Instruction, Mode, RELATIVE, decode, is_indexable};

const BASES: [&str; 4] = ["pb", "sb", "lb", "xb"];

/// One instruction as text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Disassembly {
    /// Such as `lda lb+0402+x`. Numbers are octal, with a leading zero from 8 up.
    pub text: String,
    /// How many words it takes. The argument pointers of a PCL and the table of a CGT are not counted.
    pub words: usize,
}

/// Disassembles the start of `words`, which lies at word number `address`.
///
/// An unknown or cut-off instruction comes out as `.word`; no words give no text.
pub fn disassemble(mode: Mode, address: u16, words: &[u16]) -> Disassembly {
    let Some(&first) = words.first() else {
        return Disassembly { text: String::new(), words: 0 };
    };
    let mut reader = Reader { mode, address, first, words, used: 1 };
    match decode(first, mode).and_then(|instruction| reader.instruction(instruction)) {
        Some(text) => Disassembly { text, words: reader.used },
        None => Disassembly { text: format!(".word {}", octal(first)), words: 1 },
    }
}

/// An address pointer, such as those after a PCL: `[sb+012]+8b, store, last`.
pub fn disassemble_pointer([control, displacement]: [u16; 2]) -> String {
    let direct = format!("{}+{}", BASES[usize::from(control >> 8 & 3)], octal(displacement));
    let mut text = if control & 0o4000 != 0 { format!("[{direct}]") } else { direct };
    if control >> 12 != 0 {
        text += &format!("+{}b", control >> 12);
    }
    for (bit, name) in [(0o100, ", store"), (0o200, ", last")] {
        if control & bit != 0 {
            text += name;
        }
    }
    text
}

fn octal(number: u16) -> String {
    if number < 8 { number.to_string() } else { format!("0{number:o}") }
}

struct Reader<'a> {
    mode: Mode,
    address: u16,
    first: u16,
    words: &'a [u16],
    used: usize,
}

impl Reader<'_> {
    fn next(&mut self) -> Option<u16> {
        self.used += 1;
        self.words.get(self.used - 1).copied()
    }

    fn instruction(&mut self, instruction: &Instruction) -> Option<String> {
        let operand = match instruction.format {
            Format::None => return Some(instruction.mnemonic.to_owned()),
            Format::Memory if !self.mode.is_long(self.first) => self.short_form(),
            Format::Memory if self.mode == Mode::V64 => self.long_v_form()?,
            Format::Memory => self.long_r_form()?,
            Format::Branch | Format::Number => octal(self.next()?),
            Format::Pointer => disassemble_pointer([self.next()?, self.next()?]),
            Format::Shift => octal(self.first.wrapping_neg() & 0o77),
            Format::Bit => octal((self.first & 0o17) + 1),
            Format::Io => octal(self.first & 0o1777),
        };
        Some(format!("{} {operand}", instruction.mnemonic))
    }

    fn is_indirect(&self) -> bool {
        self.first & INDIRECT != 0
    }

    fn is_indexed(&self) -> bool {
        self.first & INDEXED != 0 && is_indexable(self.first)
    }

    fn short_form(&self) -> String {
        let (displacement, relative) = (self.first & 0o777, self.first & RELATIVE != 0);
        let place = match self.mode {
            Mode::S16 | Mode::S32 if relative => octal(self.address & !0o777 | displacement),
            _ if relative => {
                let next = self.address.wrapping_add(1);
                octal(next.wrapping_add_signed((self.first << 7) as i16 >> 7) & self.mode.address_mask())
            }
            Mode::V64 if !self.is_indirect() && displacement >= 0o400 => {
                format!("lb+{}", octal(displacement))
            }
            Mode::V64 if !self.is_indirect() && displacement >= 0o10 => format!("sb+{}", octal(displacement)),
            _ => octal(displacement),
        };
        let indexes_first = self.mode == Mode::S16 || !relative && displacement < 0o100;
        match (self.is_indirect(), self.is_indexed()) {
            (false, false) => place,
            (false, true) => format!("{place}+x"),
            (true, false) => format!("[{place}]"),
            (true, true) if indexes_first => format!("[{place}+x]"),
            (true, true) => format!("[{place}]+x"),
        }
    }

    fn long_v_form(&mut self) -> Option<String> {
        let place = format!("{}+{}", BASES[usize::from(self.first & 3)], octal(self.next()?));
        let (indirect, y) = (self.is_indirect(), self.first & 0o20 != 0);
        Some(match (indirect, self.is_indexed(), y) {
            _ if !is_indexable(self.first) && !indirect => place,
            _ if !is_indexable(self.first) => format!("[{place}]"),
            (false, false, false) => place,
            (false, false, true) => format!("{place}+y"),
            (false, true, false) => format!("{place}+x"),
            (false, true, true) => format!("[{place}]"),
            (true, false, false) => format!("[{place}+y]"),
            (true, false, true) => format!("[{place}]+y"),
            (true, true, false) => format!("[{place}+x]"),
            (true, true, true) => format!("[{place}]+x"),
        })
    }

    fn long_r_form(&mut self) -> Option<String> {
        let (class, indirect, indexed) = (self.first & 3, self.is_indirect(), self.is_indexed());
        let place = match class {
            2 if !(indirect && indexed) => "s++".to_owned(),
            3 if !(indirect && indexed) => "--s".to_owned(),
            0 | 2 => octal(self.next()?),
            _ => format!("s+{}", octal(self.next()?)),
        };
        Some(match (indirect, indexed) {
            (false, false) => place,
            (true, false) => format!("[{place}]"),
            (_, true) if class >= 2 => format!("[{place}]+x"),
            (false, true) => format!("{place}+x"),
            (true, true) => format!("[{place}+x]"),
        })
    }
}
