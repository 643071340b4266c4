//! The C compiler. Data flows one way: `lex`, `preprocess`, `parse`, `ir`, and a back end that writes assembly.

mod emit;
mod float_formats;
mod flow;
mod ir;
mod lex;
mod parse;
mod pdp11;
mod preprocess;
mod prime;
mod source;
mod types;

pub use source::Environment;

use crate::{BuildError, Target};
use std::path::Path;

/// Room for the deepest nesting that the parser allows, whatever thread the caller is on.
const STACK_BYTES: usize = 64 << 20;

/// Compiles the C source `text`, which came from `path`, into assembly.
pub fn compile(
    target: Target,
    environment: &Environment,
    path: &Path,
    text: &str,
) -> Result<String, BuildError> {
    std::thread::scope(|scope| {
        let work = || translate(target, environment, path, text);
        let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work);
        let thread =
            thread.map_err(|error| BuildError::new(format!("cannot start the compiler: {error}")))?;
        thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}

fn translate(
    target: Target,
    environment: &Environment,
    path: &Path,
    text: &str,
) -> Result<String, BuildError> {
    let mut files = source::Files::default();
    let (function, encode_float): (fn(&ir::Function) -> String, parse::FloatEncoder) = match target {
        Target::Pdp11 => (pdp11::function, float_formats::pdp11),
        Target::Prime => (prime::function, float_formats::prime),
    };
    let program = preprocess::preprocess(&mut files, environment, &prelude(target, environment), path, text)
        .and_then(|tokens| parse::parse(tokens, target.word_size(), encode_float))
        .map_err(|error| files.render(&error))?;
    emit::program(&program, target, function)
}

fn prelude(target: Target, environment: &Environment) -> String {
    let own = [
        "__STDC__".to_owned(),
        format!("__{}__", target.name()),
        format!("__CHAR_BIT__={}", 16 / target.word_size()),
    ];
    let define = |definition: &String| {
        let (name, text) = definition.split_once('=').unwrap_or((definition, "1"));
        format!("#define {name} {text}\n")
    };
    own.iter().chain(&environment.definitions).map(define).collect()
}
