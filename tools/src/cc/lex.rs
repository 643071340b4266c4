//! Cuts C source into preprocessing tokens.

use super::source::{Result, Span};
use crate::literal;
use std::rc::Rc;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Name,
    Number,
    Character,
    String,
    Punctuation,
    /// Not C, which is an error only outside a skipped `#if` group.
    Stray,
    End,
}

#[derive(Debug, Clone)]
pub struct Token {
    pub kind: Kind,
    pub text: Rc<str>,
    pub span: Span,
    pub starts_line: bool,
    pub follows_space: bool,
}

impl Token {
    pub fn new(kind: Kind, text: &str, span: Span) -> Self {
        Self { kind, text: text.into(), span, starts_line: false, follows_space: false }
    }

    pub fn is(&self, text: &str) -> bool {
        *self.text == *text
    }

    /// The code of a character constant.
    pub fn character(&self) -> Result<u8> {
        match literal::unquote(&self.text).as_deref() {
            Ok(&[byte]) => Ok(byte),
            Ok(_) => self.span.error("a character constant must hold one byte"),
            Err(message) => self.span.error(message),
        }
    }

    /// `None` if this is no floating constant.
    pub fn float(&self) -> Option<f64> {
        self.text
            .contains(['.', 'e', 'E'])
            .then(|| self.text.trim_end_matches(['f', 'F', 'l', 'L']).parse().ok())?
    }

    /// The value of an integer, and its suffix in lower case.
    pub fn number(&self) -> Result<(u64, String)> {
        let digits = self.text.trim_end_matches(['u', 'U', 'l', 'L']);
        match literal::integer(digits) {
            Some(value) => Ok((value, self.text[digits.len()..].to_ascii_lowercase())),
            None => self.span.error("malformed number"),
        }
    }
}

const LONG_PUNCTUATION: [&str; 23] = [
    "<<=", ">>=", "...", "->", "++", "--", "<<", ">>", "<=", ">=", "==", "!=", "&&", "||", "+=", "-=", "*=",
    "/=", "%=", "&=", "|=", "^=", "##",
];

pub fn tokenize(text: &str, file: usize) -> Result<Vec<Token>> {
    let mut tokens = Vec::new();
    let (mut start, mut starts_line, mut follows_space) = (0, true, false);
    while start < text.len() {
        let rest = &text[start..];
        let Some(gap) = space_length(rest) else {
            return Span { file, start, end: start + 2 }.error("this comment never ends");
        };
        if gap > 0 {
            starts_line |= rest.starts_with('\n');
            follows_space = true;
            start += gap;
            continue;
        }
        let (kind, length) = classify(rest);
        let span = Span { file, start, end: start + length };
        tokens.push(Token { kind, text: rest[..length].into(), span, starts_line, follows_space });
        (start, starts_line, follows_space) = (span.end, false, false);
    }
    Ok(tokens)
}

/// The length of a leading blank, comment or continuation; `None` for an endless comment.
fn space_length(text: &str) -> Option<usize> {
    match text.as_bytes() {
        [b'/', b'/', ..] => Some(text.find('\n').unwrap_or(text.len())),
        [b'/', b'*', ..] => text[2..].find("*/").map(|end| end + 4),
        [b'\\', b'\n', ..] => Some(2),
        [byte, ..] if byte.is_ascii_whitespace() => Some(1),
        _ => Some(0),
    }
}

/// A sign belongs to a number after the `e` of an exponent.
fn number_length(text: &str) -> usize {
    let is_hexadecimal = text.starts_with("0x") || text.starts_with("0X");
    let continues = |pair: &[u8]| match pair {
        [b'e' | b'E', b'+' | b'-'] => !is_hexadecimal,
        _ => pair[1].is_ascii_alphanumeric() || matches!(pair[1], b'_' | b'.'),
    };
    1 + text.as_bytes().windows(2).take_while(|pair| continues(pair)).count()
}

fn classify(text: &str) -> (Kind, usize) {
    let name_length = || text.find(|c: char| !c.is_ascii_alphanumeric() && c != '_').unwrap_or(text.len());
    let quoted = |kind| literal::quoted_length(text).map_or((Kind::Stray, 1), |length| (kind, length));
    match text.as_bytes() {
        [b'a'..=b'z' | b'A'..=b'Z' | b'_', ..] => (Kind::Name, name_length()),
        [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => (Kind::Number, number_length(text)),
        [b'"', ..] => quoted(Kind::String),
        [b'\'', ..] => quoted(Kind::Character),
        [byte, ..] if byte.is_ascii_punctuation() && !b"@$`\\".contains(byte) => (
            Kind::Punctuation,
            LONG_PUNCTUATION.iter().find(|p| text.starts_with(**p)).map_or(1, |p| p.len()),
        ),
        _ => (Kind::Stray, text.chars().next().map_or(1, char::len_utf8)),
    }
}
