//! The lexical side of SIMH's commands.

use anyhow::{Context, Result};

/// What is left of a command.
pub struct Words<'a>(pub &'a str);

/// Whether `word`, in any case, is `name` or an abbreviation of it.
pub fn abbreviates(word: &str, name: &str) -> bool {
    !word.is_empty() && name.starts_with(&word.to_ascii_lowercase())
}

pub fn octal<T: TryFrom<u32>>(word: &str) -> Result<T> {
    let number = u32::from_str_radix(word, 8).ok().and_then(|number| T::try_from(number).ok());
    number.with_context(|| format!("`{word}` is not an octal number of the right size"))
}

/// Splits at the first `separator` that is outside quotes.
pub fn split_unquoted(text: &str, separator: char) -> (&str, &str) {
    let (mut quote, mut is_escaped) = (None, false);
    for (at, character) in text.char_indices() {
        match (quote, character) {
            _ if std::mem::take(&mut is_escaped) => {}
            (Some(_), '\\') => is_escaped = true,
            (Some(open), _) if open == character => quote = None,
            (None, '"' | '\'') => quote = Some(character),
            (None, _) if character == separator => return (&text[..at], &text[at + 1..]),
            _ => {}
        }
    }
    (text, "")
}

impl<'a> Words<'a> {
    pub fn rest(&self) -> &'a str {
        self.0.trim()
    }

    /// The next word, which is empty at the end.
    pub fn word(&mut self) -> &'a str {
        let (word, rest) = self.rest().split_once(char::is_whitespace).unwrap_or((self.rest(), ""));
        self.0 = rest;
        word
    }

    /// The letters of any switches that come next, such as `-r`.
    pub fn switches(&mut self) -> String {
        let mut letters = String::new();
        while self.rest().starts_with('-') {
            letters += &self.word()[1..].to_ascii_lowercase();
        }
        letters
    }

    /// The rest, without any quotes round it.
    pub fn unquoted(&self) -> &'a str {
        let inside = |quote| self.rest().strip_prefix(quote)?.strip_suffix(quote);
        inside('"').or(inside('\'')).unwrap_or(self.rest())
    }

    /// Text in either kind of quotes, with C's escapes.
    pub fn string(&mut self) -> Result<Vec<u8>> {
        let mut characters = self.rest().chars();
        let quote =
            characters.next().filter(|quote| "\"'".contains(*quote)).context("expected text in quotes")?;
        let mut in_double_quotes = String::from('"');
        loop {
            match characters.next().context("the closing quote is missing")? {
                '\\' => in_double_quotes.extend(['\\'].into_iter().chain(characters.next())),
                character if character == quote => break,
                '"' => in_double_quotes += "\\\"",
                character => in_double_quotes.push(character),
            }
        }
        self.0 = characters.as_str();
        crate::console::script::unquote((in_double_quotes + "\"").as_bytes())
    }
}
