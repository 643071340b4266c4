//! Source files: finding them, and pointing into them.

use crate::{BuildError, text};
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;

/// A stretch of one of the files that a compilation has read.
#[derive(Debug, Clone, Copy, Default)]
pub struct Span {
    pub file: usize,
    pub start: usize,
    pub end: usize,
}

#[derive(Debug)]
pub struct Error {
    pub span: Span,
    pub message: String,
}

pub type Result<T> = std::result::Result<T, Error>;

impl Span {
    pub fn error<T>(self, message: impl Into<String>) -> Result<T> {
        Err(Error { span: self, message: message.into() })
    }
}

/// Where the preprocessor finds headers, and what is defined before it starts.
#[derive(Debug, Clone, Default)]
pub struct Environment {
    /// Folders searched by `#include`, in order.
    pub include_path: Vec<PathBuf>,
    /// Files that are carried in the program. They hide host files of the same path.
    pub embedded: HashMap<PathBuf, &'static str>,
    /// `NAME` or `NAME=TEXT`, as given to `-D`.
    pub definitions: Vec<String>,
}

const OWN_HEADERS: [(&str, &str); 6] = [
    ("float.h", include_str!("include/float.h")),
    ("limits.h", include_str!("include/limits.h")),
    ("stdarg.h", include_str!("include/stdarg.h")),
    ("stdbool.h", include_str!("include/stdbool.h")),
    ("stddef.h", include_str!("include/stddef.h")),
    ("stdint.h", include_str!("include/stdint.h")),
];

/// Resolves `..` by name alone, since an embedded file has no folders for the host to follow.
fn without_dots(path: &Path) -> PathBuf {
    let mut plain = PathBuf::new();
    for part in path {
        if part != ".." || !plain.pop() {
            plain.push(part);
        }
    }
    plain
}

impl Environment {
    /// The text of a file. Other systems' line ends and encodings are undone, and a string keeps its bytes.
    pub fn read(&self, path: &Path) -> std::io::Result<String> {
        if let Some(text) = self.embedded.get(&without_dots(path)) {
            return Ok((*text).to_owned());
        }
        let bytes = std::fs::read(path)?;
        Ok(text::carried_in_string(&text::mend(&bytes, text::Contents::Text).bytes))
    }

    /// Finds a header, trying the folder `beside` first.
    pub(super) fn find_header(&self, name: &str, beside: Option<&Path>) -> Option<(PathBuf, String)> {
        let folders = beside.into_iter().chain(self.include_path.iter().map(PathBuf::as_path));
        let found = folders.map(|folder| folder.join(name)).find_map(|path| {
            let text = self.read(&path).ok()?;
            Some((path, text))
        });
        let own = || OWN_HEADERS.iter().find(|(own_name, _)| *own_name == name);
        found.or_else(|| own().map(|(_, text)| (format!("<{name}>").into(), (*text).to_owned())))
    }
}

/// Every file that one compilation has read.
#[derive(Default)]
pub struct Files(Vec<(PathBuf, Rc<str>)>);

impl Files {
    pub fn add(&mut self, path: PathBuf, text: &str) -> usize {
        self.0.push((path, text.into()));
        self.0.len() - 1
    }

    pub fn path(&self, file: usize) -> &Path {
        &self.0[file].0
    }

    pub fn line(&self, span: Span) -> usize {
        self.0[span.file].1[..span.start].matches('\n').count() + 1
    }

    pub fn render(&self, error: &Error) -> BuildError {
        let (path, text) = &self.0[error.span.file];
        BuildError::at(&path.to_string_lossy(), text, error.span.start..error.span.end, &error.message)
    }
}
