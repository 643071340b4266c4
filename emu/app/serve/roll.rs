//! Who sits where at a shared machine. With `--keep` it is a file: a label, then each seat's token.

use crate::host::{Output, Replaces};
use anyhow::{Context, Result, ensure};
use std::path::PathBuf;

const LABEL: &str = "Shellmound class roll, format 1";

pub struct Roll {
    path: Option<PathBuf>,
    tokens: Vec<String>,
}

impl Roll {
    pub fn open(path: Option<PathBuf>) -> Result<Self> {
        let Some(file) = path.as_ref().filter(|path| path.exists()) else {
            return Ok(Self { path, tokens: Vec::new() });
        };
        let text =
            std::fs::read_to_string(file).with_context(|| format!("cannot read {}", file.display()))?;
        let mut lines = text.lines();
        ensure!(lines.next() == Some(LABEL), "{} does not start with `{LABEL}`", file.display());
        Ok(Self { tokens: lines.map(str::to_owned).collect(), path })
    }

    /// In the order of the seats. A free seat's is empty.
    pub fn tokens(&self) -> &[String] {
        &self.tokens
    }

    /// Returns the seat that the token now has: the first that was free, once `leaver` has gone.
    pub fn enrol(&mut self, token: &str, leaver: Option<&str>) -> Result<usize> {
        let mut tokens = self.tokens.clone();
        tokens.iter_mut().filter(|seated| Some(seated.as_str()) == leaver).for_each(String::clear);
        let seat = tokens.iter().position(String::is_empty).unwrap_or(tokens.len());
        tokens.resize(tokens.len().max(seat + 1), String::new());
        tokens[seat] = token.to_owned();
        if let Some(path) = &self.path {
            let text = format!("{LABEL}\n{}\n", tokens.join("\n"));
            let (permissions, replaces) = (Some(0o600), Replaces::EarlierSelf);
            Output { bytes: text.as_bytes(), permissions, replaces, ..Output::default() }.write(path)?;
        }
        self.tokens = tokens;
        Ok(seat)
    }
}
