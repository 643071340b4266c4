//! Devices' interrupt requests, and which of them wins.

use serde::{Deserialize, Serialize};
use shellmound_core::stored::below;

/// A bus request level, 4 to 7, and a vector below 01000.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Interrupt {
    #[serde(rename = "level", deserialize_with = "below::<8, _, _>")]
    pub level: u8,
    #[serde(rename = "vector", deserialize_with = "below::<0o1000, _, _>")]
    pub vector: u16,
}

/// The pending requests. Within a level, the device with the lower vector is nearer the processor.
#[derive(Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Interrupts {
    /// For each level, one bit a vector.
    #[serde(rename = "vectors")]
    vectors: [u128; 8],
    /// One bit for each level that has a request.
    #[serde(rename = "levels")]
    levels: u8,
}

impl Interrupts {
    pub fn set(&mut self, Interrupt { level, vector }: Interrupt, wanted: bool) {
        let vectors = &mut self.vectors[usize::from(level)];
        *vectors = *vectors & !(1 << (vector / 4)) | u128::from(wanted) << (vector / 4);
        self.levels = self.levels & !(1 << level) | u8::from(*vectors != 0) << level;
    }

    pub fn is_sound(&self) -> bool {
        (0..8).all(|level| (self.vectors[level] != 0) == (self.levels >> level & 1 != 0))
    }

    /// The highest level with a request, or 0.
    pub fn level(&self) -> u8 {
        self.levels.checked_ilog2().unwrap_or(0) as u8
    }

    /// Grants the most urgent request, which withdraws it. There must be one.
    pub fn grant(&mut self) -> Interrupt {
        let level = self.level();
        let winner =
            Interrupt { level, vector: 4 * self.vectors[usize::from(level)].trailing_zeros() as u16 };
        self.set(winner, false);
        winner
    }
}
