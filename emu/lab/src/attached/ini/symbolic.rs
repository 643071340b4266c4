//! One instruction as SIMH's `deposit` takes it: DEC's syntax, with octal numbers and no labels.

use super::words::octal;
use anyhow::{Context, Result, bail, ensure};
use shellmound_isa::pdp11::{Format, lookup};

const PC: u16 = 7;

struct Assembly {
    address: u16,
    words: Vec<u16>,
}

pub fn assemble(text: &str, address: u16) -> Result<Vec<u16>> {
    let text = text.to_ascii_lowercase();
    // Changes to the condition codes, such as `sez sev`, can share an instruction.
    let codes = text
        .split_whitespace()
        .map(|name| lookup(name).map(|row| row.opcode).filter(|code| code & !0o37 == 0o240));
    if let Some(codes) = codes.collect::<Option<Vec<u16>>>().filter(|codes| codes.len() > 1) {
        ensure!(
            codes.iter().all(|code| code & 0o20 == codes[0] & 0o20),
            "one instruction cannot both set and clear"
        );
        return Ok(vec![codes.into_iter().fold(0, |all, code| all | code)]);
    }
    let (mnemonic, operands) = text.split_once(char::is_whitespace).unwrap_or((&text, ""));
    let instruction = lookup(mnemonic)
        .with_context(|| format!("`{mnemonic}` is neither an octal number nor an instruction"))?;
    let operands: String = operands.split_whitespace().collect();
    let operands: Vec<&str> = operands.split_terminator(',').collect();
    let mut it = Assembly { address, words: vec![instruction.opcode] };
    it.words[0] |= match (instruction.format, &operands[..]) {
        (Format::None, []) | (Format::Number(_), []) => 0,
        (Format::Single | Format::FloatSingle, [operand]) => it.general(operand)?,
        (Format::Double, [source, destination]) => it.general(source)? << 6 | it.general(destination)?,
        (Format::Register, [name]) => register(name)?,
        (Format::RegisterDestination | Format::FloatStore | Format::IntegerStore, [name, operand])
        | (Format::SourceRegister | Format::FloatLoad | Format::IntegerLoad, [operand, name]) => {
            register(name)? << 6 | it.general(operand)?
        }
        (Format::Branch, [target]) => {
            u16::from(i8::try_from(it.words_to(target)?).context("that is too far to branch")? as u8)
        }
        (Format::Sob, [name, target]) => {
            let back = u16::try_from(-it.words_to(target)?).ok().filter(|&back| back < 64);
            register(name)? << 6 | back.context("`sob` goes back by at most 63 words")?
        }
        (Format::Number(_), [number]) => octal(number)?,
        _ => bail!("`{mnemonic}` takes other operands"),
    };
    ensure!(
        it.words[0] & !instruction.format.operand_mask() == instruction.opcode,
        "an operand is too large"
    );
    Ok(it.words)
}

fn register(name: &str) -> Result<u16> {
    match *name.as_bytes() {
        [b's', b'p'] => Ok(6),
        [b'p', b'c'] => Ok(PC),
        [b'r' | b'f' | b'%', digit @ b'0'..=b'7'] | [b'a', b'c', digit @ b'0'..=b'5'] => {
            Ok((digit - b'0').into())
        }
        _ => bail!("`{name}` is not a register"),
    }
}

impl Assembly {
    /// An octal number, which may be negative, or may count from `.`, the instruction's own address.
    fn number(&self, text: &str) -> Result<u16> {
        let (base, text) = text
            .strip_prefix('.')
            .map_or((0, text), |rest| (self.address, if rest.is_empty() { "0" } else { rest }));
        Ok(match text.strip_prefix('-') {
            Some(digits) => base.wrapping_sub(octal(digits)?),
            None => base.wrapping_add(octal(text)?),
        })
    }

    fn words_to(&self, target: &str) -> Result<i16> {
        Ok(self.number(target)?.wrapping_sub(self.address).wrapping_sub(2) as i16 / 2)
    }

    /// The mode and the register. An index or a constant is added to the words.
    fn general(&mut self, text: &str) -> Result<u16> {
        let (deferred, text) = text.strip_prefix('@').map_or((0, text), |rest| (0o10, rest));
        if let Ok(register) = register(text) {
            return Ok(deferred | register);
        }
        let parts = text.split_once('(').and_then(|(before, rest)| Some((before, rest.split_once(')')?)));
        let (mode, word) = match (parts, text.strip_prefix('#')) {
            (Some(("", (name, ""))), _) if deferred == 0 => (0o10 | register(name)?, None),
            (Some(("", (name, ""))), _) => (0o60 | register(name)?, Some(0)),
            (Some(("", (name, "+"))), _) => (0o20 | register(name)?, None),
            (Some(("-", (name, ""))), _) => (0o40 | register(name)?, None),
            (Some((index, (name, ""))), _) => (0o60 | register(name)?, Some(self.number(index)?)),
            (_, Some(constant)) => (0o20 | PC, Some(self.number(constant)?)),
            _ => {
                let next = self.address.wrapping_add(2 * self.words.len() as u16 + 2);
                (0o60 | PC, Some(self.number(text)?.wrapping_sub(next)))
            }
        };
        self.words.extend(word);
        Ok(deferred | mode)
    }
}
