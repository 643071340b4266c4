//! The arithmetic of `#if`.

use super::macros::Macros;
use crate::cc::lex::{Kind, Token};
use crate::cc::source::{Result, Span};
use crate::precedence;

/// Bounds the evaluator's recursion.
const MOST_TOKENS: usize = 2000;

/// Replaces each `defined NAME` with 1 or 0, before expansion could hide the name.
pub fn resolve_defined(mut tokens: &[Token], macros: &Macros) -> Result<Vec<Token>> {
    let mut output = Vec::new();
    while let [first, rest @ ..] = tokens {
        if !first.is("defined") {
            output.push(first.clone());
            tokens = rest;
            continue;
        }
        let (name, rest) = match rest {
            [open, name, close, rest @ ..] if open.is("(") && close.is(")") => (name, rest),
            [name, rest @ ..] if name.kind == Kind::Name => (name, rest),
            _ => return first.span.error("expected a macro's name"),
        };
        output.push(Token::new(Kind::Number, if macros.is_defined(name) { "1" } else { "0" }, first.span));
        tokens = rest;
    }
    Ok(output)
}

pub fn evaluate(tokens: &[Token], directive: Span) -> Result<bool> {
    if tokens.len() > MOST_TOKENS {
        return directive.error("this condition is too long");
    }
    let mut evaluator = Evaluator { tokens, directive };
    match (evaluator.conditional()?, evaluator.tokens) {
        (_, [extra, ..]) => extra.span.error("expected an operator"),
        (None, _) => directive.error("division by zero"),
        (Some(value), _) => Ok(value != 0),
    }
}

/// Values are `None` after a division by zero, which is no error in a branch that is not taken.
struct Evaluator<'a> {
    tokens: &'a [Token],
    directive: Span,
}

impl Evaluator<'_> {
    fn accept(&mut self, text: &str) -> bool {
        let found = self.tokens.first().is_some_and(|token| token.is(text));
        self.tokens = &self.tokens[usize::from(found)..];
        found
    }

    fn expect(&mut self, text: &str) -> Result<()> {
        if self.accept(text) {
            Ok(())
        } else {
            self.directive.error(format!("this condition lacks a `{text}`"))
        }
    }

    fn conditional(&mut self) -> Result<Option<i64>> {
        let test = self.binary(0)?;
        if !self.accept("?") {
            return Ok(test);
        }
        let then = self.conditional()?;
        self.expect(":")?;
        let otherwise = self.conditional()?;
        Ok(test.and_then(|test| if test != 0 { then } else { otherwise }))
    }

    fn binary(&mut self, looser: u8) -> Result<Option<i64>> {
        let mut left = self.unary()?;
        while let [operator, rest @ ..] = self.tokens
            && let Some(rank) = precedence::of(&operator.text).filter(|&rank| rank > looser)
        {
            self.tokens = rest;
            let right = self.binary(rank)?;
            left = left.and_then(|left| match &*operator.text {
                "&&" if left == 0 => Some(0),
                "||" if left != 0 => Some(1),
                text => precedence::apply(text, left, right?),
            });
        }
        Ok(left)
    }

    fn unary(&mut self) -> Result<Option<i64>> {
        let [token, rest @ ..] = self.tokens else {
            return self.directive.error("this condition ends too soon");
        };
        self.tokens = rest;
        Ok(match (token.kind, &*token.text) {
            (Kind::Number, _) => Some(token.number()?.0 as i64),
            (Kind::Character, _) => Some(token.character()?.into()),
            (Kind::Name, _) => Some(0),
            (_, "+") => self.unary()?,
            (_, "-") => self.unary()?.map(i64::wrapping_neg),
            (_, "~") => self.unary()?.map(|value| !value),
            (_, "!") => self.unary()?.map(|value| i64::from(value == 0)),
            (_, "(") => {
                let value = self.conditional()?;
                self.expect(")")?;
                value
            }
            _ => return token.span.error("expected a number"),
        })
    }
}
