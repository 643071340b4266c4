//! The processor models, and what each has.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::ConfigError;
use crate::bus::UNIBUS_WINDOW;

/// A processor, with the options for memory management and arithmetic that were made for it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
#[derive(Serialize, Deserialize)]
pub enum Model {
    #[serde(rename = "Pdp34")]
    Pdp34,
    #[serde(rename = "Pdp40")]
    Pdp40,
    #[serde(rename = "Pdp45")]
    Pdp45,
    #[default]
    #[serde(rename = "Pdp70")]
    Pdp70,
    /// It has only the KE11 for arithmetic, and no memory management.
    #[serde(rename = "Pdp20")]
    Pdp20,
}

impl Model {
    pub(crate) const ALL: [Self; 5] = [Self::Pdp20, Self::Pdp34, Self::Pdp40, Self::Pdp45, Self::Pdp70];

    /// All that its addresses reach, short of the I/O page or the 11/70's view of the Unibus.
    pub fn most_memory(self) -> usize {
        match self {
            Self::Pdp20 => 56 << 10,
            Self::Pdp70 => UNIBUS_WINDOW as usize,
            _ => 248 << 10,
        }
    }

    /// The 11/45 and 11/70 are one design, the KB11. It has supervisor mode, data spaces, a second register
    /// set and program interrupt requests, which the others lack.
    pub(crate) fn is_kb11(self) -> bool {
        matches!(self, Self::Pdp45 | Self::Pdp70)
    }

    /// Its stack limit is 400, with no red zone below that, and a trap that cannot push halts it.
    pub(crate) fn has_fixed_stack_limit(self) -> bool {
        matches!(self, Self::Pdp20 | Self::Pdp34)
    }

    /// In `MOV R0,(R0)+` and the like, it reads the register after it has stepped it.
    pub(crate) fn reads_source_late(self) -> bool {
        matches!(self, Self::Pdp20 | Self::Pdp40)
    }
}

impl fmt::Display for Model {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(["11/34", "11/40", "11/45", "11/70", "11/20"][*self as usize])
    }
}

impl FromStr for Model {
    type Err = ConfigError;

    /// Takes `11/40`, or just `40`.
    fn from_str(name: &str) -> Result<Self, ConfigError> {
        let names = [name.to_owned(), format!("11/{name}")];
        let model = Self::ALL.into_iter().find(|model| names.contains(&model.to_string()));
        model.ok_or_else(|| ConfigError::UnknownModel(name.to_owned()))
    }
}
