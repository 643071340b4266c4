//! The preprocessor's directives. Macros are in `macros`, and `#if` arithmetic in `condition`.

mod condition;
mod macros;

use super::lex::{Kind, Token, tokenize};
use super::source::{Environment, Files, Result, Span};
use macros::Macros;
use std::collections::HashSet;
use std::path::{Path, PathBuf};

const MOST_NESTED_INCLUDES: usize = 40;
const MOST_INCLUDES: usize = 10_000;

/// The tokens of `path` with all directives obeyed, after those of `prelude`.
pub fn preprocess(
    files: &mut Files,
    environment: &Environment,
    prelude: &str,
    path: &Path,
    text: &str,
) -> Result<Vec<Token>> {
    let mut preprocessor = Preprocessor {
        files,
        environment,
        macros: Macros::default(),
        read_once: HashSet::new(),
        output: Vec::new(),
    };
    preprocessor.file("<command line>".into(), prelude, 0)?;
    let file = preprocessor.file(path.to_owned(), text, 0)?;
    let end = text.trim_end().len();
    preprocessor.output.push(Token::new(Kind::End, "", Span { file, start: end, end }));
    Ok(preprocessor.output)
}

struct Preprocessor<'a> {
    files: &'a mut Files,
    environment: &'a Environment,
    macros: Macros,
    read_once: HashSet<PathBuf>,
    output: Vec<Token>,
}

/// An open `#if`.
struct Group {
    opened: Span,
    active: bool,
    /// No later branch may be taken: one has been, or the whole group is being skipped.
    settled: bool,
}

impl Preprocessor<'_> {
    fn file(&mut self, path: PathBuf, text: &str, depth: usize) -> Result<usize> {
        let file = self.files.add(path, text);
        let tokens = tokenize(text, file)?;
        let mut groups: Vec<Group> = Vec::new();
        // Text is expanded a stretch at a time, because a macro's arguments may span lines.
        let mut stretch = Vec::new();
        for line in tokens.chunk_by(|_, next| !next.starts_line) {
            let active = groups.last().is_none_or(|group| group.active);
            match line {
                [hash] if hash.is("#") => {}
                [hash, name, operands @ ..] if hash.is("#") => {
                    self.emit(std::mem::take(&mut stretch))?;
                    if !self.conditional(name, operands, &mut groups, active)? && active {
                        self.directive(name, operands, depth)?;
                    }
                }
                _ if active => stretch.extend_from_slice(line),
                _ => {}
            }
        }
        self.emit(stretch)?;
        groups.last().map_or(Ok(file), |group| group.opened.error("this conditional has no `#endif`"))
    }

    fn emit(&mut self, tokens: Vec<Token>) -> Result<()> {
        for token in self.macros.expand(tokens, self.files)? {
            match (token.kind, &*token.text) {
                (Kind::Stray, "\"" | "'") => return token.span.error("this quote is never closed"),
                (Kind::Stray, text) => return token.span.error(format!("stray `{}`", text.escape_debug())),
                _ => self.output.push(token),
            }
        }
        Ok(())
    }

    /// Obeys `#if` and its kin. Returns false for any other directive.
    fn conditional(
        &mut self,
        name: &Token,
        operands: &[Token],
        groups: &mut Vec<Group>,
        active: bool,
    ) -> Result<bool> {
        match &*name.text {
            "if" | "ifdef" | "ifndef" => {
                groups.push(Group { opened: name.span, active: false, settled: !active })
            }
            "elif" | "else" | "endif" => {}
            _ => return Ok(false),
        }
        let Some(mut group) = groups.pop() else {
            return name.span.error(format!("`#{}` without `#if`", name.text));
        };
        if !name.is("endif") {
            group.active = !group.settled && self.holds(name, operands)?;
            group.settled |= group.active;
            groups.push(group);
        }
        Ok(true)
    }

    fn holds(&mut self, name: &Token, operands: &[Token]) -> Result<bool> {
        match &*name.text {
            "else" => Ok(true),
            "ifdef" => Ok(self.macros.is_defined(macro_name(name, operands)?)),
            "ifndef" => Ok(!self.macros.is_defined(macro_name(name, operands)?)),
            _ => {
                let tokens = condition::resolve_defined(operands, &self.macros)?;
                condition::evaluate(&self.macros.expand(tokens, self.files)?, name.span)
            }
        }
    }

    fn directive(&mut self, name: &Token, operands: &[Token], depth: usize) -> Result<()> {
        match &*name.text {
            "define" => self.macros.define(macro_name(name, operands)?, &operands[1..])?,
            "undef" => self.macros.undefine(macro_name(name, operands)?),
            "include" => self.include(name.span, operands, depth)?,
            "error" => return name.span.error(spell(operands)),
            "pragma" if operands.first().is_some_and(|word| word.is("once")) => {
                self.read_once.insert(identity(self.files.path(name.span.file)));
            }
            "pragma" | "line" => {}
            _ => return name.span.error("unknown directive"),
        }
        Ok(())
    }

    fn include(&mut self, directive: Span, operands: &[Token], depth: usize) -> Result<()> {
        let computed = operands.first().is_some_and(|first| first.kind == Kind::Name);
        let operands = if computed { &self.macros.expand(operands.to_vec(), self.files)? } else { operands };
        let (name, beside) = match operands {
            [quoted] if quoted.kind == Kind::String => {
                (quoted.text.trim_matches('"').to_owned(), self.files.path(directive.file).parent())
            }
            [open, name @ .., close] if open.is("<") && close.is(">") => (spell(name), None),
            _ => return directive.error("expected \"FILE\" or <FILE>"),
        };
        let Some((path, text)) = self.environment.find_header(&name, beside) else {
            return operands[0].span.error(format!("cannot find the header `{name}`"));
        };
        if self.read_once.contains(&identity(&path)) {
            return Ok(());
        }
        if depth >= MOST_NESTED_INCLUDES || self.file(path, &text, depth + 1)? > MOST_INCLUDES {
            return directive.error("headers include one another without end");
        }
        Ok(())
    }
}

/// One name for a header, by whichever path it was reached.
fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}

fn macro_name<'a>(directive: &Token, operands: &'a [Token]) -> Result<&'a Token> {
    match operands.first() {
        Some(name) if name.kind == Kind::Name => Ok(name),
        _ => directive.span.error("expected a macro's name"),
    }
}

/// Tokens as text, with one blank wherever they had space between them.
fn spell<'a>(tokens: impl IntoIterator<Item = &'a Token>) -> String {
    let mut text = String::new();
    for token in tokens {
        if token.follows_space && !text.is_empty() {
            text.push(' ');
        }
        text += &token.text;
    }
    text
}
