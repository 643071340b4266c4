//! Errors of the compiler, assembler and linker, and how they are shown.

use codespan_reporting::diagnostic::{Diagnostic, Label};
use codespan_reporting::files::SimpleFile;
use codespan_reporting::term::{self, termcolor::NoColor};
use std::ops::Range;

/// Why a program could not be built, ready to print.
#[derive(Debug, Clone, thiserror::Error)]
#[error("{0}")]
pub struct BuildError(String);

impl BuildError {
    pub(crate) fn new(message: impl AsRef<str>) -> Self {
        Self(format!("error: {}", message.as_ref()))
    }

    /// An error that shows its file and line, with a mark under `place`.
    pub(crate) fn at(file: &str, text: &str, place: Range<usize>, message: &str) -> Self {
        let diagnostic =
            Diagnostic::error().with_message(message).with_labels(vec![Label::primary((), place)]);
        let config = term::Config { chars: term::Chars::ascii(), ..Default::default() };
        let mut output = NoColor::new(Vec::new());
        match term::emit(&mut output, &config, &SimpleFile::new(file, text), &diagnostic) {
            Ok(()) => Self(String::from_utf8_lossy(output.get_ref()).trim_end().to_owned()),
            Err(_) => Self::new(format!("{file}: {message}")),
        }
    }
}
