//! Macro definition and expansion.
//!
//! A macro is not expanded inside its own expansion. The work list carries a mark where each
//! expansion ends, and a name met too early is painted so that it stays as it is for good.

use super::spell;
use crate::cc::lex::{Kind, Token, tokenize};
use crate::cc::source::{Files, Result};
use std::collections::HashMap;
use std::rc::Rc;

const MOST_EXPANDED_TOKENS: usize = 2_000_000;
const MOST_NESTED_ARGUMENTS: usize = 200;

struct Macro {
    /// `None` for a macro without parentheses. `...` is the parameter `__VA_ARGS__`.
    parameters: Option<Vec<Rc<str>>>,
    body: Vec<Token>,
}

#[derive(Clone)]
struct Piece {
    token: Token,
    painted: bool,
}

enum Work {
    Piece(Piece),
    EndOfExpansion,
}

#[derive(Default)]
pub struct Macros {
    defined: HashMap<Rc<str>, Rc<Macro>>,
    expanding: Vec<Rc<str>>,
    expanded_tokens: usize,
    argument_depth: usize,
}

impl Macros {
    pub fn is_defined(&self, name: &Token) -> bool {
        self.defined.contains_key(&name.text)
    }

    pub fn undefine(&mut self, name: &Token) {
        self.defined.remove(&name.text);
    }

    pub fn define(&mut self, name: &Token, rest: &[Token]) -> Result<()> {
        let definition = match rest {
            [open, rest @ ..] if open.is("(") && !open.follows_space => {
                let Some(close) = rest.iter().position(|token| token.is(")")) else {
                    return open.span.error("this parameter list is never closed");
                };
                Macro { parameters: Some(parameters(&rest[..close])?), body: rest[close + 1..].to_vec() }
            }
            _ => Macro { parameters: None, body: rest.to_vec() },
        };
        self.defined.insert(name.text.clone(), Rc::new(definition));
        Ok(())
    }

    pub fn expand(&mut self, tokens: Vec<Token>, files: &Files) -> Result<Vec<Token>> {
        let pieces = self.rescan(tokens.into_iter().map(fresh).collect(), files)?;
        Ok(pieces.into_iter().map(|piece| piece.token).collect())
    }

    fn rescan(&mut self, input: Vec<Piece>, files: &Files) -> Result<Vec<Piece>> {
        let mut output = Vec::with_capacity(input.len());
        let mut work: Vec<Work> = input.into_iter().rev().map(Work::Piece).collect();
        while let Some(piece) = self.next(&mut work) {
            let name = &piece.token;
            let definition = match self.defined.get(&name.text) {
                Some(definition) if !piece.painted => definition.clone(),
                _ => {
                    output.push(built_in(name, files).map_or(piece, fresh));
                    continue;
                }
            };
            let arguments = match &definition.parameters {
                None => Vec::new(),
                Some(parameters) if opens_arguments(&work) => self.arguments(name, parameters, &mut work)?,
                Some(_) => {
                    output.push(piece);
                    continue;
                }
            };
            let replacement = self.substitute(name, &definition, &arguments, files)?;
            self.expanded_tokens += replacement.len() + 1;
            if self.expanded_tokens > MOST_EXPANDED_TOKENS {
                return name.span.error("macros expand to too much text");
            }
            self.expanding.push(name.text.clone());
            work.push(Work::EndOfExpansion);
            work.extend(replacement.into_iter().rev().map(Work::Piece));
        }
        Ok(output)
    }

    fn next(&mut self, work: &mut Vec<Work>) -> Option<Piece> {
        loop {
            match work.pop()? {
                Work::EndOfExpansion => drop(self.expanding.pop()),
                Work::Piece(mut piece) => {
                    piece.painted |= self.expanding.contains(&piece.token.text);
                    return Some(piece);
                }
            }
        }
    }

    fn arguments(
        &mut self,
        name: &Token,
        parameters: &[Rc<str>],
        work: &mut Vec<Work>,
    ) -> Result<Vec<Vec<Piece>>> {
        let variadic = parameters.last().is_some_and(|last| &**last == "__VA_ARGS__");
        let (mut arguments, mut current, mut depth) = (Vec::new(), Vec::new(), 0);
        self.next(work);
        loop {
            let Some(piece) = self.next(work) else {
                return name.span.error("this macro's arguments are never closed");
            };
            let in_variadic_part = variadic && arguments.len() + 1 == parameters.len();
            match &*piece.token.text {
                ")" if depth == 0 => break,
                "," if depth == 0 && !in_variadic_part => arguments.push(std::mem::take(&mut current)),
                text => {
                    depth += i32::from(text == "(") - i32::from(text == ")");
                    current.push(piece);
                }
            }
        }
        if !(parameters.is_empty() && arguments.is_empty() && current.is_empty()) {
            arguments.push(current);
        }
        if variadic && arguments.len() + 1 == parameters.len() {
            arguments.push(Vec::new());
        }
        if arguments.len() != parameters.len() {
            let (wanted, given) = (parameters.len(), arguments.len());
            return name.span.error(format!("`{}` takes {wanted} arguments, not {given}", name.text));
        }
        Ok(arguments)
    }

    /// The macro's body with its arguments in place. Errors in it will point at the macro's use.
    fn substitute(
        &mut self,
        name: &Token,
        definition: &Macro,
        arguments: &[Vec<Piece>],
        files: &Files,
    ) -> Result<Vec<Piece>> {
        let argument = |token: &Token| {
            let position =
                definition.parameters.iter().flatten().position(|parameter| *parameter == token.text)?;
            Some(&arguments[position])
        };
        let mut output: Vec<Piece> = Vec::new();
        let mut body = definition.body.iter().peekable();
        let (mut pasting, mut operand_start) = (false, 0);
        while let Some(token) = body.next() {
            if token.is("##") {
                pasting = true;
                continue;
            }
            let as_written = pasting || body.peek().is_some_and(|next| next.is("##"));
            let mut pieces = match (argument(token), body.peek().and_then(|next| argument(next))) {
                (_, Some(quoted)) if token.is("#") => {
                    body.next();
                    vec![fresh(string(&spell(quoted.iter().map(|piece| &piece.token)), name))]
                }
                (Some(pieces), _) if as_written => pieces.clone(),
                (Some(pieces), _) => self.expand_argument(name, pieces, files)?,
                (None, _) => vec![fresh(Token { span: name.span, ..token.clone() })],
            };
            if let Some(first) = pieces.first_mut() {
                first.token.follows_space = if output.is_empty() { name } else { token }.follows_space;
            }
            if !pasting {
                operand_start = output.len();
            } else if let (Some(left), false) = (output[operand_start..].last_mut(), pieces.is_empty()) {
                *left = fresh(paste(&left.token, &pieces.remove(0).token)?);
            }
            output.append(&mut pieces);
            pasting = false;
        }
        Ok(output)
    }

    fn expand_argument(&mut self, name: &Token, pieces: &[Piece], files: &Files) -> Result<Vec<Piece>> {
        if self.argument_depth >= MOST_NESTED_ARGUMENTS {
            return name.span.error("macro calls are nested too deeply");
        }
        self.argument_depth += 1;
        let expanded = self.rescan(pieces.to_vec(), files);
        self.argument_depth -= 1;
        expanded
    }
}

fn fresh(token: Token) -> Piece {
    Piece { token, painted: false }
}

fn opens_arguments(work: &[Work]) -> bool {
    let next = work.iter().rev().find(|item| matches!(item, Work::Piece(_)));
    matches!(next, Some(Work::Piece(piece)) if piece.token.is("("))
}

fn parameters(list: &[Token]) -> Result<Vec<Rc<str>>> {
    let Some(first) = list.first() else { return Ok(Vec::new()) };
    let parameter = |tokens: &[Token]| match tokens {
        [name] if name.kind == Kind::Name => Ok(name.text.clone()),
        [dots] if dots.is("...") => Ok("__VA_ARGS__".into()),
        _ => first.span.error("expected names separated by commas"),
    };
    list.split(|token| token.is(",")).map(parameter).collect()
}

fn built_in(name: &Token, files: &Files) -> Option<Token> {
    match &*name.text {
        "__LINE__" => Some(Token::new(Kind::Number, &files.line(name.span).to_string(), name.span)),
        // The last part alone, so that a program does not depend on where it was built.
        "__FILE__" => Some(string(&files.path(name.span.file).file_name()?.to_string_lossy(), name)),
        _ => None,
    }
}

fn string(text: &str, place: &Token) -> Token {
    let escaped = text.replace('\\', "\\\\").replace('"', "\\\"");
    Token::new(Kind::String, &format!("\"{escaped}\""), place.span)
}

fn paste(left: &Token, right: &Token) -> Result<Token> {
    let text = format!("{}{}", left.text, right.text);
    match tokenize(&text, left.span.file).as_deref() {
        Ok([token]) => Ok(Token { kind: token.kind, text: token.text.clone(), ..left.clone() }),
        _ => left.span.error(format!("pasting makes `{text}`, which is not one token")),
    }
}
