//! Suits the keys of today's terminals to a period system.

pub const CTRL_C: u8 = 0x03;
pub const CTRL_D: u8 = 0x04;
const CTRL_H: u8 = 0x08;
pub const CTRL_P: u8 = 0x10;
const CTRL_U: u8 = 0x15;
pub const DEL: u8 = 0x7f;

/// A family's conventions at the terminal.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum KeyMap {
    #[default]
    Unknown,
    Unix,
    /// Unix, after a profile has chosen DEC's keys.
    UnixAsDec,
    Dec,
    /// DEC's, for programs that knew only a Teletype's capitals.
    Capitals {
        interrupt: u8,
    },
}

impl KeyMap {
    /// Berkeley's profiles change the keys and say so, and the next login changes them back.
    pub fn after(self, output: &[u8]) -> Self {
        match self {
            Self::Unix if output.ends_with(b"rase=^?") => Self::UnixAsDec,
            Self::UnixAsDec if output.ends_with(b"login: ") => Self::Unix,
            _ => self,
        }
    }

    /// What the system expects for a key of today's terminals.
    pub fn translate(self, key: u8) -> u8 {
        match (self, key) {
            (Self::Unknown, _) => key,
            (Self::Unix, CTRL_H | DEL) => b'#',
            (Self::Unix, CTRL_U) => b'@',
            (Self::Unix, CTRL_C) => DEL,
            (_, CTRL_H) => DEL,
            (Self::Capitals { interrupt }, CTRL_C) => interrupt,
            (Self::Capitals { .. }, _) => key.to_ascii_uppercase(),
            _ => key,
        }
    }

    pub fn advice(self, are_raw: bool) -> &'static str {
        match (self, are_raw) {
            (Self::Unknown, _) => "",
            (Self::Unix, false) => {
                "Backspace sends # to erase, Ctrl-U sends @ to kill the line, and Ctrl-C sends DEL to interrupt.\n"
            }
            (Self::Unix, true) => "# erases, @ kills the line and DEL interrupts.\n",
            (Self::Capitals { interrupt: CTRL_P }, true) => "DEL erases and Ctrl-P interrupts.\n",
            (_, false) => "Backspace erases, Ctrl-U kills the line and Ctrl-C interrupts.\n",
            (_, true) => "DEL erases, Ctrl-U kills the line and Ctrl-C interrupts.\n",
        }
    }
}
