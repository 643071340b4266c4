//! Mends text on its way in, and says so. The rules are in `shellmound_tools::text`.

use crate::notes::Notes;
use crate::prime_text;
use shellmound_tools::text::{Contents, Mended, is_text, mend};
use std::fmt::Display;

/// How the guest wants its text files.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum TextForm {
    /// As the user has them.
    Exact,
    /// With the line ends and the encoding of Unix.
    #[default]
    Plain,
    /// As PRIMOS kept them. The user sees them plain.
    Prime,
}

impl TextForm {
    /// The user may have asked for `exact` copies.
    pub fn unless(self, exact: bool) -> Self {
        if exact { Self::Exact } else { self }
    }

    /// A file that may or may not be text, as the guest is to have it. Only mending is listed as a change.
    pub fn for_guest(self, bytes: &[u8]) -> Mended {
        let unchanged = || Mended { bytes: bytes.into(), ..Mended::default() };
        match self {
            Self::Exact => unchanged(),
            Self::Plain => mend_data(bytes),
            Self::Prime if self.for_host(bytes).is_some() => unchanged(),
            Self::Prime => match mend_data(bytes) {
                text if is_text(&text.bytes) => Mended { bytes: prime_text::encode(&text.bytes), ..text },
                data => data,
            },
        }
    }

    /// A guest's file as the user is to have it, if that is not as it stands.
    pub fn for_host(self, bytes: &[u8]) -> Option<Vec<u8>> {
        (self == Self::Prime).then(|| prime_text::decode(bytes)).flatten()
    }
}

/// A missing last newline is added too, since the older shells would skip that line.
pub fn mend_commands(bytes: &[u8]) -> Mended {
    let mut text = mend(bytes, Contents::Text);
    if text.bytes.last().is_some_and(|&last| last != b'\n') {
        text.change("its last line was given a newline", [&text.bytes, &b"\n"[..]].concat());
    }
    text
}

pub fn mend_data(bytes: &[u8]) -> Mended {
    mend(bytes, Contents::Unknown)
}

/// What the user should be told of a file, if anything.
pub fn account(name: impl Display, text: &Mended) -> Option<String> {
    let phrases: Vec<&str> = text.changes.iter().copied().chain(text.doubt).collect();
    let copy = if text.changes.is_empty() { "" } else { "in the copy, " };
    (!phrases.is_empty()).then(|| format!("{name}: {copy}{}", phrases.join(", and ")))
}

/// The bytes, once the user has been told what was done to them.
pub fn announced(name: impl Display, text: Mended, notes: Notes) -> Vec<u8> {
    account(name, &text).into_iter().for_each(|said| notes(&said));
    text.bytes
}

/// A file of shellmound's own commands, or of SIMH's. Nothing is copied, so only a doubt is worth a word.
pub fn instructions(name: impl Display, bytes: &[u8], notes: Notes) -> Vec<u8> {
    announced(name, Mended { changes: Vec::new(), ..mend_commands(bytes) }, notes)
}
