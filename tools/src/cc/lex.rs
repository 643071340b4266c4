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

    /// The value of a number, and its suffix in lower case.
    pub fn number(&self) -> Result<(u64, String)> {
        let digits = self.text.trim_end_matches(['u', 'U', 'l', 'L']);
        match literal::integer(digits) {
            Some(value) => Ok((value, self.text[digits.len()..].to_ascii_lowercase())),
            None if self.text.contains('.') => self.span.error("floating point is not supported"),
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

fn classify(text: &str) -> (Kind, usize) {
    let run = |also: char| {
        text.find(|c: char| !c.is_ascii_alphanumeric() && c != '_' && c != also).unwrap_or(text.len())
    };
    let quoted = |kind| literal::quoted_length(text).map_or((Kind::Stray, 1), |length| (kind, length));
    match text.as_bytes() {
        [b'a'..=b'z' | b'A'..=b'Z' | b'_', ..] => (Kind::Name, run('_')),
        [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => (Kind::Number, run('.')),
        [b'"', ..] => quoted(Kind::String),
        [b'\'', ..] => quoted(Kind::Character),
        [byte, ..] if byte.is_ascii_punctuation() && !b"@$`\\".contains(byte) => (
            Kind::Punctuation,
            LONG_PUNCTUATION.iter().find(|p| text.starts_with(**p)).map_or(1, |p| p.len()),
        ),
        _ => (Kind::Stray, text.chars().next().map_or(1, char::len_utf8)),
    }
}
