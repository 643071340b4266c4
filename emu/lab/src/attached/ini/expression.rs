//! The conditions of `if` and `assert`, and the arithmetic of `set env -a`.

use super::memory::value_of;
use super::scope::CommandScope;
use super::words::{Words, octal};
use anyhow::{Context, Result, bail, ensure};
use std::cmp::Ordering;

/// C's, from the loosest to the tightest. A longer one comes before any that starts it.
const OPERATORS: [(&str, u8); 18] = [
    ("||", 1),
    ("&&", 2),
    ("==", 6),
    ("!=", 6),
    ("<=", 7),
    (">=", 7),
    ("<<", 8),
    (">>", 8),
    ("|", 3),
    ("^", 4),
    ("&", 5),
    ("<", 7),
    (">", 7),
    ("+", 9),
    ("-", 9),
    ("*", 10),
    ("/", 10),
    ("%", 10),
];
/// Each comparison, with whether it holds of less, of equal and of greater.
const COMPARISONS: [(&str, [bool; 3]); 14] = [
    ("==", [false, true, false]),
    ("equ", [false, true, false]),
    ("!=", [true, false, true]),
    ("neq", [true, false, true]),
    ("<>", [true, false, true]),
    ("<=", [true, true, false]),
    ("leq", [true, true, false]),
    (">=", [false, true, true]),
    ("geq", [false, true, true]),
    ("<", [true, false, false]),
    ("lss", [true, false, false]),
    (">", [false, false, true]),
    ("gtr", [false, false, true]),
    ("=", [false, true, false]),
];
const DEEPEST: usize = 64;

/// Reads a condition, and leaves the words that follow it.
pub fn condition(scope: &mut CommandScope, words: &mut Words) -> Result<bool> {
    let is_negated = words.peek().eq_ignore_ascii_case("not");
    if is_negated {
        words.word();
    }
    let holds = if words.peek().eq_ignore_ascii_case("exist") {
        words.word();
        scope.around.host.exists(&scope.locate(words.argument())?)
    } else if words.rest().starts_with('(') {
        let mut reader = Reader { scope, text: words.rest(), depth: 0 };
        let value = reader.operand()?;
        words.skip_to(reader.text);
        value.number()? != 0
    } else {
        comparison(scope, words)?
    };
    Ok(holds != is_negated)
}

/// The comparison that starts `text`, and what follows it.
fn comparer(text: &str) -> Result<(impl Fn(Ordering) -> bool, &str)> {
    let text = text.trim_start();
    let starts = |name: &str| text.get(..name.len()).is_some_and(|start| start.eq_ignore_ascii_case(name));
    let (name, holds) = COMPARISONS
        .into_iter()
        .find(|(name, _)| starts(name))
        .context("expected a comparison, such as ==")?;
    Ok((move |order: Ordering| holds[(order as i8 + 1) as usize], &text[name.len()..]))
}

/// `"TEXT" == "TEXT"`, where either may be a variable's name, or `[DEVICE] REGISTER[&MASK]=OCTAL`.
fn comparison(scope: &mut CommandScope, words: &mut Words) -> Result<bool> {
    let mut trial = words.clone();
    if let Some(left) = text_operand(scope, &mut trial)
        .filter(|_| words.is_at_quote() || value_of(scope, name_at(words.rest())).is_err())
    {
        let (holds, rest) = comparer(trial.rest())?;
        words.skip_to(rest);
        let right = text_operand(scope, words).unwrap_or_else(|| words.word().into());
        let (ignores_case, ignores_blanks) = (words.has_switch('i'), words.has_switch('w'));
        let [left, right] = [left, right].map(|text| {
            let text =
                if ignores_blanks { text.split_whitespace().collect::<Vec<_>>().join(" ") } else { text };
            if ignores_case { text.to_ascii_lowercase() } else { text }
        });
        return Ok(holds(Value::Text(left).compare(&Value::Text(right))));
    }
    let (place, rest) =
        words.rest().split_at(words.rest().find(['=', '!', '<', '>']).context("expected a condition")?);
    let value = match place.find(['&', '|', '^']).map(|at| place.split_at(at)) {
        Some((place, operation)) => {
            let (value, operand) = (value_of(scope, place)?, octal::<u16>(&operation[1..])?);
            arithmetic(&operation[..1], value.into(), operand.into())? as u16
        }
        None => value_of(scope, place)?,
    };
    let (holds, rest) = comparer(rest)?;
    words.skip_to(rest);
    Ok(holds(value.cmp(&octal(words.word())?)))
}

fn name_at(text: &str) -> &str {
    &text[..text.find(|next: char| !next.is_ascii_alphanumeric() && next != '_').unwrap_or(text.len())]
}

fn text_operand(scope: &CommandScope, words: &mut Words) -> Option<String> {
    if words.is_at_quote() {
        return words.quoted().ok().map(str::to_owned);
    }
    let name = name_at(words.rest());
    let value = scope.variable(name).filter(|_| !name.is_empty())?;
    words.skip_to(&words.rest()[name.len()..]);
    Some(value)
}

/// An expression in C's syntax, and what follows it.
pub fn evaluate<'a>(scope: &mut CommandScope, text: &'a str) -> Result<(i64, &'a str)> {
    let mut reader = Reader { scope, text, depth: 0 };
    Ok((reader.expression(0)?.number()?, reader.text))
}

enum Value {
    Number(i64),
    Text(String),
}

impl Value {
    fn number(&self) -> Result<i64> {
        let text = match self {
            Self::Number(number) => return Ok(*number),
            Self::Text(text) => text.trim(),
        };
        let parsed = match text.strip_prefix("0x").or(text.strip_prefix("0X")) {
            Some(digits) => i64::from_str_radix(digits, 16),
            None => i64::from_str_radix(text, if text.starts_with('0') { 8 } else { 10 }),
        };
        parsed.ok().with_context(|| format!("`{text}` is not a number"))
    }

    fn compare(&self, other: &Self) -> Ordering {
        match (self.number(), other.number(), self, other) {
            (Ok(left), Ok(right), ..) => left.cmp(&right),
            (.., Self::Text(left), Self::Text(right)) => left.cmp(right),
            (left, ..) => {
                if left.is_ok() {
                    Ordering::Less
                } else {
                    Ordering::Greater
                }
            }
        }
    }
}

fn arithmetic(operator: &str, left: i64, right: i64) -> Result<i64> {
    Ok(match operator {
        "||" => (left != 0 || right != 0).into(),
        "&&" => (left != 0 && right != 0).into(),
        "|" => left | right,
        "^" => left ^ right,
        "&" => left & right,
        "<<" => left.wrapping_shl(right as u32),
        ">>" => left.wrapping_shr(right as u32),
        "+" => left.wrapping_add(right),
        "-" => left.wrapping_sub(right),
        "*" => left.wrapping_mul(right),
        "/" => left.checked_div(right).context("this divides by zero")?,
        _ => left.checked_rem(right).context("this divides by zero")?,
    })
}

struct Reader<'a, 'd, 'e, 'f> {
    scope: &'d mut CommandScope<'e, 'f>,
    text: &'a str,
    depth: usize,
}

impl Reader<'_, '_, '_, '_> {
    fn take(&mut self, token: &str) -> bool {
        self.text.trim_start().strip_prefix(token).map(|rest| self.text = rest).is_some()
    }

    /// expression = operand { operator operand }, with only the operators that bind tighter than `floor`.
    fn expression(&mut self, floor: u8) -> Result<Value> {
        let mut left = self.operand()?;
        while let Some((operator, rank)) =
            OPERATORS.into_iter().find(|(name, _)| self.text.trim_start().starts_with(name))
            && rank > floor
            && self.take(operator)
        {
            let right = self.expression(rank)?;
            left = Value::Number(match rank {
                6 | 7 => comparer(operator)?.0(left.compare(&right)).into(),
                _ => arithmetic(operator, left.number()?, right.number()?)?,
            });
        }
        Ok(left)
    }

    /// operand = "(" expression ")" | ("!" | "~" | "-") operand | text | number | register | variable
    fn operand(&mut self) -> Result<Value> {
        self.depth += 1;
        ensure!(self.depth < DEEPEST, "this expression is nested too deep");
        let value = if self.take("(") {
            let value = self.expression(0)?;
            ensure!(self.take(")"), "expected `)`");
            value
        } else if let Some(sign) = ["!", "~", "-"].into_iter().find(|sign| self.take(sign)) {
            let number = self.operand()?.number()?;
            Value::Number(match sign {
                "!" => (number == 0).into(),
                "~" => !number,
                _ => number.wrapping_neg(),
            })
        } else {
            self.simple_operand()?
        };
        self.depth -= 1;
        Ok(value)
    }

    fn simple_operand(&mut self) -> Result<Value> {
        let mut words = Words::new(self.text);
        if words.is_at_quote() {
            let text = words.quoted()?.to_owned();
            self.text = words.rest();
            return Ok(Value::Text(text));
        }
        let name = name_at(words.rest());
        self.take(name);
        Ok(match name.as_bytes() {
            [] => bail!("expected a number or a name"),
            [b'0'..=b'9', ..] => Value::Number(Value::Text(name.into()).number()?),
            // A file's own `N` or `C` is not the condition code.
            _ if let Some(text) = self.scope.state.variables.0.get(&name.to_ascii_uppercase()) => {
                Value::Text(text.clone())
            }
            _ if let Ok(value) = value_of(self.scope, name) => Value::Number(value.into()),
            _ => self.scope.variable(name).map_or(Value::Number(0), Value::Text),
        })
    }
}
