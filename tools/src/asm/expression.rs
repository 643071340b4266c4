//! Operand expressions: C's operators, with `[ ]` for grouping, since parentheses hold registers.

use super::reader::name_length;
use super::{Assembler, Result};
use crate::object::{Origin, Value};
use crate::{literal, precedence};
use std::ops::RangeInclusive;

/// Bounds the evaluator's recursion.
const MOST_EXPRESSION_BYTES: usize = 1000;

impl Assembler {
    pub(super) fn evaluate(&self, mut text: &str) -> Result<Value> {
        if text.len() > MOST_EXPRESSION_BYTES {
            return Err("this expression is too long".into());
        }
        let value = self.binary(&mut text, 0)?;
        if text.is_empty() { Ok(value) } else { Err(format!("unexpected `{text}`")) }
    }

    /// A value that must be known now, and in range.
    pub(super) fn number(&self, text: &str, range: RangeInclusive<i64>) -> Result<i64> {
        let number = plain(&self.evaluate(text)?)?;
        if range.contains(&number) {
            return Ok(number);
        }
        Err(format!("{number} is not between {} and {}", range.start(), range.end()))
    }

    fn binary(&self, text: &mut &str, looser: u8) -> Result<Value> {
        let mut left = self.unary(text)?;
        loop {
            *text = text.trim_start();
            let ranked =
                |length| text.get(..length).and_then(|operator| Some((operator, precedence::of(operator)?)));
            let Some((operator, rank)) = ranked(2).or(ranked(1)).filter(|(_, rank)| *rank > looser) else {
                return Ok(left);
            };
            *text = &text[operator.len()..];
            left = apply(operator, left, self.binary(text, rank)?)?;
        }
    }

    fn unary(&self, text: &mut &str) -> Result<Value> {
        *text = text.trim_start();
        let length = match text.chars().next() {
            Some('\'') => literal::quoted_length(text).ok_or("this quote is never closed")?,
            Some(first) => name_length(text).max(first.len_utf8()),
            None => return Err("a value is missing".into()),
        };
        let token;
        (token, *text) = text.split_at(length);
        match token {
            "+" => self.unary(text),
            "-" => Ok(Value::number(plain(&self.unary(text)?)?.wrapping_neg())),
            "~" => Ok(Value::number(!plain(&self.unary(text)?)?)),
            "[" => {
                let value = self.binary(text, 0)?;
                *text = text.strip_prefix(']').ok_or("expected `]`")?;
                Ok(value)
            }
            "." => Ok(self.here()),
            _ => self.atom(token),
        }
    }

    fn atom(&self, token: &str) -> Result<Value> {
        let known = |name: &str| self.symbols.get(name).or(self.earlier_symbols.get(name)).cloned();
        if let Some(number) = literal::integer(token) {
            return Ok(Value::number(number as i64));
        }
        match token.as_bytes() {
            [b'\'', ..] => match literal::unquote(token)?[..] {
                [byte] => Ok(Value::number(byte.into())),
                _ => Err("a character constant must hold one byte".into()),
            },
            [b'0'..=b'9', .., direction @ (b'b' | b'f')] => {
                let name = self.numeric_label(&token[..token.len() - 1], usize::from(*direction == b'f'));
                // The first pass has not met a forward label, but must still give the line its size.
                let unseen = || {
                    self.is_first_pass.then(|| Value { origin: Origin::External(name.clone()), offset: 0 })
                };
                known(&name).or_else(unseen).ok_or(format!("there is no label for `{token}`"))
            }
            [b'0'..=b'9', ..] => Err(format!("`{token}` is not a number")),
            _ if name_length(token) == 0 => Err(format!("unexpected `{token}`")),
            _ => Ok(known(token).unwrap_or(Value { origin: Origin::External(token.to_owned()), offset: 0 })),
        }
    }
}

fn plain(value: &Value) -> Result<i64> {
    match &value.origin {
        Origin::Absolute => Ok(value.offset),
        Origin::External(name) => Err(format!("`{name}` is not defined in this file")),
        Origin::Fragment(_) => Err("an address is not known until the program is linked".into()),
    }
}

fn apply(operator: &str, left: Value, right: Value) -> Result<Value> {
    let origin = match (operator, &left.origin, &right.origin) {
        ("+" | "-", origin, Origin::Absolute) | ("+", Origin::Absolute, origin) => origin.clone(),
        ("-", a @ Origin::Fragment(_), b) if a == b => Origin::Absolute,
        _ => plain(&left).and(plain(&right)).map(|_| Origin::Absolute)?,
    };
    let offset = precedence::apply(operator, left.offset, right.offset).ok_or("division by zero")?;
    Ok(Value { origin, offset })
}
