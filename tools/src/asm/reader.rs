//! Cuts assembly source into statements, and expands its macros.

use crate::literal;
use std::cmp::Reverse;
use std::collections::HashMap;
use std::ops::Range;

const MOST_NESTED_MACROS: usize = 20;
const MOST_STATEMENTS: usize = 500_000;
const MOST_EXPANDED_LINE_BYTES: usize = 10_000;

pub struct Line {
    /// Where in the source an error points. For a macro's lines, that is the macro's use.
    pub place: Range<usize>,
    pub statement: Statement,
}

pub enum Statement {
    Label(String),
    Assignment(String, String),
    /// An instruction or a directive, and its operands.
    Operation(String, Vec<String>),
}

#[derive(Clone, Default)]
struct Macro {
    parameters: Vec<String>,
    body: Vec<String>,
}

#[derive(Default)]
struct Reader {
    lines: Vec<Line>,
    macros: HashMap<String, Macro>,
    /// The macro whose body is being collected.
    open_macro: Option<(String, Macro)>,
    statement_count: usize,
}

pub fn read(text: &str) -> Result<Vec<Line>, (Range<usize>, String)> {
    let mut reader = Reader::default();
    let mut start = 0;
    for whole in text.split_inclusive('\n') {
        let code = split_outside_quotes(whole, ';')[0];
        let place = start + code.len() - code.trim_start().len()..start + code.trim_end().len();
        reader.line(code.trim(), &place, 0).map_err(|message| (place, message))?;
        start += whole.len();
    }
    match reader.open_macro {
        Some((name, _)) => Err((text.len()..text.len(), format!("the macro `{name}` has no `.endm`"))),
        None => Ok(reader.lines),
    }
}

/// The length of the name or number that starts `text`.
pub fn name_length(text: &str) -> usize {
    text.find(|c: char| !c.is_ascii_alphanumeric() && !"_.$".contains(c)).unwrap_or(text.len())
}

fn split_outside_quotes(text: &str, separator: char) -> Vec<&str> {
    let (mut parts, mut start, mut quote_end) = (Vec::new(), 0, 0);
    for (at, c) in text.char_indices() {
        if at >= quote_end && c == separator {
            parts.push(&text[start..at]);
            start = at + 1;
        } else if at >= quote_end && matches!(c, '"' | '\'') {
            quote_end = at + literal::quoted_length(&text[at..]).unwrap_or(1);
        }
    }
    parts.push(&text[start..]);
    parts
}

fn operands(text: &str) -> Vec<String> {
    let parts = if text.trim().is_empty() { Vec::new() } else { split_outside_quotes(text, ',') };
    parts.into_iter().map(|part| part.trim().to_owned()).collect()
}

impl Reader {
    fn line(&mut self, mut code: &str, place: &Range<usize>, depth: usize) -> Result<(), String> {
        if let Some((name, mut open)) = self.open_macro.take() {
            if code == ".endm" {
                self.macros.insert(name, open);
            } else {
                open.body.push(code.to_owned());
                self.open_macro = Some((name, open));
            }
            return Ok(());
        }
        while !code.is_empty() {
            let (name, rest) = code.split_at(name_length(code));
            // `lda =5` is an instruction; `n = 5` and `n=5` are not.
            let is_literal = !rest.starts_with('=') && !rest.contains("= ");
            let rest = rest.trim_start();
            code = "";
            let statement = match (name, rest.chars().next()) {
                ("", _) => return Err("expected a label, an instruction or a directive".into()),
                (_, Some(':')) => {
                    code = rest[1..].trim_start();
                    Statement::Label(name.to_owned())
                }
                (_, Some('=')) if !is_literal => {
                    Statement::Assignment(name.to_owned(), rest[1..].trim().to_owned())
                }
                (".macro", _) => {
                    let (name, parameters) = rest.split_at(name_length(rest));
                    self.open_macro =
                        Some((name.to_owned(), Macro { parameters: operands(parameters), body: Vec::new() }));
                    break;
                }
                _ => match self.macros.get(name) {
                    Some(definition) => {
                        return self.expand(&definition.clone(), &operands(rest), place, depth);
                    }
                    None => Statement::Operation(name.to_owned(), operands(rest)),
                },
            };
            self.lines.push(Line { place: place.clone(), statement });
        }
        Ok(())
    }

    fn expand(
        &mut self,
        definition: &Macro,
        arguments: &[String],
        place: &Range<usize>,
        depth: usize,
    ) -> Result<(), String> {
        if arguments.len() != definition.parameters.len() {
            return Err(format!("this macro takes {} arguments", definition.parameters.len()));
        }
        // Longer names go first, so that `\name` is not taken for `\n`.
        let mut bindings: Vec<_> = definition.parameters.iter().zip(arguments).collect();
        bindings.sort_by_key(|(parameter, _)| Reverse(parameter.len()));
        for line in &definition.body {
            let line = bindings
                .iter()
                .fold(line.clone(), |line, (name, text)| line.replace(&format!("\\{name}"), text));
            self.statement_count += 1;
            if depth >= MOST_NESTED_MACROS
                || self.statement_count > MOST_STATEMENTS
                || line.len() > MOST_EXPANDED_LINE_BYTES
            {
                return Err("this macro expands without end".into());
            }
            self.line(&line, place, depth + 1)?;
        }
        Ok(())
    }
}
