//! Cuts a line into words and operators, as the older Unix shells do or as Bourne's does.

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Grammar {
    /// Thompson's and its successors'. A quotation ends on its line, and `` ` `` is an ordinary character.
    Older,
    Bourne,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Token<'a> {
    /// With its quotes.
    Word(&'a str),
    Operator(&'a str),
}

pub struct Line<'a> {
    pub tokens: Vec<Token<'a>>,
    /// In bytes, with its newline and any lines that continue it.
    pub length: usize,
}

/// The longer come first.
const OLDER_OPERATORS: &[&str] = &["<--", "&&", "||", ">>", ";", "&", "|", "^", "(", ")", "<", ">"];
const BOURNE_OPERATORS: &[&str] =
    &["<<-", "<<", ">>", ">&", "<&", "&&", "||", ";;", ";", "&", "|", "^", "(", ")", "<", ">"];

impl Grammar {
    fn operator(self, text: &str) -> Option<&'static str> {
        let operators = if self == Self::Older { OLDER_OPERATORS } else { BOURNE_OPERATORS };
        operators.iter().copied().find(|operator| text.starts_with(operator))
    }

    /// The first line of `text`, unless a quotation in it never ends.
    pub fn line(self, text: &str) -> Option<Line<'_>> {
        let (mut tokens, mut at) = (Vec::new(), 0);
        loop {
            let rest = &text[at..];
            at += match (rest.as_bytes(), self.operator(rest)) {
                ([] | [b'\n', ..], _) => return Some(Line { tokens, length: text.len().min(at + 1) }),
                ([b' ' | b'\t', ..], _) => 1,
                ([b'\\', b'\n', ..], _) => 2,
                // No shell of the time had such remarks, but the files of their successors are full of them.
                ([b'#', ..], _) if tokens.is_empty() => rest.find('\n').unwrap_or(rest.len()),
                (_, Some(operator)) => {
                    tokens.push(Token::Operator(operator));
                    operator.len()
                }
                _ => {
                    let length = self.word_length(rest)?;
                    tokens.push(Token::Word(&rest[..length]));
                    length
                }
            };
        }
    }

    fn word_length(self, text: &str) -> Option<usize> {
        let (bytes, mut at) = (text.as_bytes(), 0);
        loop {
            at += match bytes[at..] {
                [] | [b'\\', b'\n', ..] => return Some(at),
                [byte, ..] if b" \t\n;&|^()<>".contains(&byte) => return Some(at),
                [b'\\', _, ..] => 2,
                [quote @ (b'\'' | b'"'), ..] => self.quotation_length(&bytes[at..], quote)?,
                [b'`', ..] if self == Self::Bourne => self.quotation_length(&bytes[at..], b'`')?,
                _ => 1,
            };
        }
    }

    fn quotation_length(self, bytes: &[u8], quote: u8) -> Option<usize> {
        let mut at = 1;
        loop {
            at += match bytes[at..] {
                [] => return None,
                [b'\n', ..] if self == Self::Older => return None,
                [byte, ..] if byte == quote => return Some(at + 1),
                [b'\\', b'"', ..] if quote == b'"' => 2,
                [b'\\', _, ..] if quote != b'\'' && self == Self::Bourne => 2,
                _ => 1,
            };
        }
    }
}

/// One simple command, and what joins it to the rest of its line.
#[derive(Default)]
pub struct Command<'a> {
    pub words: Vec<&'a str>,
    /// Each operator that redirects it, with the word after that.
    pub redirections: Vec<(&'a str, &'a str)>,
    /// The operator that comes before it, if any.
    pub follows: &'a str,
}

impl<'a> Line<'a> {
    pub fn commands(&self) -> Vec<Command<'a>> {
        let (mut commands, mut current) = (Vec::new(), Command::default());
        let mut tokens = self.tokens.iter().peekable();
        while let Some(token) = tokens.next() {
            match *token {
                Token::Word(word) => current.words.push(word),
                Token::Operator(operator) if operator.starts_with(['<', '>']) => {
                    let target = tokens.next_if(|token| operator != "<--" && matches!(token, Token::Word(_)));
                    current
                        .redirections
                        .push((operator, if let Some(Token::Word(word)) = target { word } else { "" }));
                }
                Token::Operator(follows) => {
                    commands.push(std::mem::replace(&mut current, Command { follows, ..Command::default() }))
                }
            }
        }
        commands.push(current);
        commands
    }
}

/// The stretches of a word, each with the quote that it stands in, if any. Escaped characters are left out.
pub fn stretches(word: &str) -> Vec<(Option<char>, String)> {
    let (mut found, mut quote, mut text) = (Vec::new(), None, String::new());
    let mut characters = word.chars();
    while let Some(c) = characters.next() {
        match c {
            '\\' if quote != Some('\'') => _ = characters.next(),
            '\'' | '"' if quote.is_none_or(|quote| quote == c) => {
                found.push((quote, std::mem::take(&mut text)));
                quote = quote.xor(Some(c));
            }
            _ => text.push(c),
        }
    }
    found.push((quote, text));
    found
}
