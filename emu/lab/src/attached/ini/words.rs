//! The lexical side of SIMH's commands.

use anyhow::{Context, Result};

/// What is left of a command.
#[derive(Clone)]
pub struct Words<'a> {
    text: &'a str,
    /// The letters of the switches that have been read, and that nothing has yet asked about.
    switches: String,
}

/// Whether `word`, in any case, is `name` or an abbreviation of it.
pub fn abbreviates(word: &str, name: &str) -> bool {
    !word.is_empty() && name.starts_with(&word.to_ascii_lowercase())
}

pub fn in_radix<T: TryFrom<u32>>(word: &str, radix: u32) -> Result<T> {
    let number = u32::from_str_radix(word.trim(), radix).ok().and_then(|number| T::try_from(number).ok());
    let kind = match radix {
        8 => "an octal",
        16 => "a hexadecimal",
        _ => "a decimal",
    };
    number.with_context(|| format!("`{word}` is not {kind} number of the right size"))
}

pub fn octal<T: TryFrom<u32>>(word: &str) -> Result<T> {
    in_radix(word, 8)
}

/// A decimal number, which may end with K for thousands or M for millions.
pub fn count(word: &str) -> Result<u64> {
    let (digits, unit) = match word.strip_suffix(['k', 'K']).zip(Some(1000)) {
        Some(thousands) => thousands,
        None => word.strip_suffix(['m', 'M']).map_or((word, 1), |digits| (digits, 1_000_000)),
    };
    Ok(u64::from(in_radix::<u32>(digits, 10)?) * unit)
}

/// Splits at the first `separator` that is outside quotes. A quote that is never closed is only a character.
pub fn split_unquoted(text: &str, separator: char) -> (&str, &str) {
    let (mut quote, mut is_escaped) = (None, false);
    for (at, character) in text.char_indices() {
        match (quote, character) {
            _ if std::mem::take(&mut is_escaped) => {}
            (Some(_), '\\') => is_escaped = true,
            (Some(open), _) if open == character => quote = None,
            (None, '"' | '\'') if text[at + 1..].contains(character) => quote = Some(character),
            (None, _) if character == separator => return (&text[..at], &text[at + 1..]),
            _ => {}
        }
    }
    (text, "")
}

pub fn without_quotes(text: &str) -> &str {
    let inside = |quote| text.strip_prefix(quote)?.strip_suffix(quote);
    inside('"').or(inside('\'')).unwrap_or(text)
}

impl<'a> Words<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, switches: String::new() }
    }

    pub fn rest(&self) -> &'a str {
        self.text.trim()
    }

    /// Goes on from `rest`, which the caller has found within [`Self::rest`].
    pub fn skip_to(&mut self, rest: &'a str) {
        self.text = rest;
    }

    /// The next word, which is empty at the end.
    pub fn word(&mut self) -> &'a str {
        let (word, rest) = self.rest().split_once(char::is_whitespace).unwrap_or((self.rest(), ""));
        self.text = rest;
        word
    }

    pub fn peek(&self) -> &'a str {
        self.clone().word()
    }

    /// The next word, or all that is inside the quotes that come next.
    pub fn argument(&mut self) -> &'a str {
        if self.is_at_quote() { self.quoted().unwrap_or_else(|_| self.word()) } else { self.word() }
    }

    pub fn arguments(&mut self) -> Vec<String> {
        std::iter::from_fn(|| (!self.rest().is_empty()).then(|| self.argument().to_owned())).collect()
    }

    /// Reads any switches that come next, such as `-r`.
    pub fn read_switches(&mut self) {
        while self.peek().strip_prefix('-').is_some_and(|letters| letters.starts_with(char::is_alphabetic)) {
            let letters = self.word()[1..].to_ascii_lowercase();
            self.switches += &letters;
        }
    }

    /// Whether a switch was given. To ask is to promise that it will be heeded.
    pub fn has_switch(&mut self, letter: char) -> bool {
        let was_given = self.switches.contains(letter);
        self.switches.retain(|given| given != letter);
        was_given
    }

    /// For switches that ask for what is done anyway.
    pub fn accept_switches(&mut self, letters: &str) {
        self.switches.retain(|given| !letters.contains(given));
    }

    pub fn unheeded_switches(&self) -> &str {
        &self.switches
    }

    /// The rest, without any quotes round it.
    pub fn unquoted(&self) -> &'a str {
        without_quotes(self.rest())
    }

    pub fn is_at_quote(&self) -> bool {
        self.rest().starts_with(['"', '\''])
    }

    /// Text in either kind of quotes, as it is written.
    pub fn quoted(&mut self) -> Result<&'a str> {
        let quote =
            self.rest().chars().next().filter(|_| self.is_at_quote()).context("expected text in quotes")?;
        let (inside, mut is_escaped) = (&self.rest()[1..], false);
        let end = inside.find(|character| {
            let was_escaped = std::mem::take(&mut is_escaped);
            is_escaped = !was_escaped && character == '\\';
            !was_escaped && character == quote
        });
        let end = end.context("the closing quote is missing")?;
        self.text = &inside[end + 1..];
        Ok(&inside[..end])
    }

    /// Text in either kind of quotes, with C's escapes.
    pub fn string(&mut self) -> Result<Vec<u8>> {
        let (mut characters, mut in_double_quotes) = (self.quoted()?.chars(), String::from('"'));
        while let Some(character) = characters.next() {
            match character {
                '\\' => match characters.next() {
                    Some('?') => in_double_quotes.push('?'),
                    escaped => in_double_quotes.extend(['\\'].into_iter().chain(escaped)),
                },
                '"' => in_double_quotes += "\\\"",
                _ => in_double_quotes.push(character),
            }
        }
        crate::console::script::unquote((in_double_quotes + "\"").as_bytes())
    }

    /// A setting such as `after=1000,`, if one of that name comes next.
    pub fn counted_option(&mut self, name: &str) -> Result<Option<u64>> {
        let given =
            self.rest().split_once('=').filter(|(given, _)| given.trim_end().eq_ignore_ascii_case(name));
        let Some(rest) = given.map(|(_, rest)| rest.trim_start()) else { return Ok(None) };
        let (number, rest) =
            rest.split_at(rest.find(|next: char| !next.is_ascii_alphanumeric()).unwrap_or(rest.len()));
        self.text = rest.trim_start().trim_start_matches(',');
        count(number).map(Some)
    }
}
