//! What the host can do with any drive, and the types that a drive can be.

use std::ops::Deref;

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use shellmound_core::Disk;

use super::pack::LastTrack;

pub trait Drive {
    fn medium(&mut self) -> &mut Option<Disk>;

    /// Readies the drive for the medium that has just been put in it.
    fn note_new_medium(&mut self) {}

    /// If it can be of more than one type.
    fn choice(&mut self) -> Option<&mut dyn Choice> {
        None
    }

    /// If its packs came from the factory with a table of bad blocks.
    fn last_track(&self) -> Option<LastTrack> {
        None
    }
}

impl Drive for Option<Disk> {
    fn medium(&mut self) -> &mut Option<Disk> {
        self
    }
}

/// The facts about one type of drive.
pub trait Specification: Sized + 'static {
    /// The first is the default.
    const ALL: &'static [Self];

    /// As SIMH spells it, in lower case.
    fn name(&self) -> &'static str;
}

pub trait Choice {
    fn name(&self) -> &'static str;
    /// If there is no such type, gives those that there are.
    fn state(&mut self, name: &str) -> Result<(), Vec<&'static str>>;
}

/// A drive's type, which is guessed from each image unless it has been stated.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, bound = "")]
pub struct DriveType<T: Specification> {
    #[serde(rename = "name")]
    chosen: ByName<T>,
    #[serde(rename = "is_stated")]
    is_stated: bool,
}

impl<T: Specification> DriveType<T> {
    /// With no guess it is the default.
    pub fn guess(&mut self, guess: impl FnOnce() -> Option<&'static T>) {
        if !self.is_stated {
            self.chosen = ByName(guess().unwrap_or(&T::ALL[0]));
        }
    }

    /// The guest has made it so, whatever was stated.
    pub fn change(&mut self, to: &'static T) {
        self.chosen = ByName(to);
    }
}

impl<T: Specification> Default for DriveType<T> {
    fn default() -> Self {
        Self { chosen: ByName(&T::ALL[0]), is_stated: false }
    }
}

impl<T: Specification> Deref for DriveType<T> {
    type Target = T;

    fn deref(&self) -> &T {
        self.chosen.0
    }
}

impl<T: Specification> Choice for DriveType<T> {
    fn name(&self) -> &'static str {
        self.chosen.0.name()
    }

    fn state(&mut self, name: &str) -> Result<(), Vec<&'static str>> {
        let chosen = named(name).ok_or_else(|| Vec::from_iter(T::ALL.iter().map(T::name)))?;
        *self = Self { chosen: ByName(chosen), is_stated: true };
        Ok(())
    }
}

pub fn named<T: Specification>(name: &str) -> Option<&'static T> {
    T::ALL.iter().find(|each| each.name() == name)
}

/// The type whose packs have just as many blocks as `disk`, or else the default if that holds them, or else
/// the smallest that does. SIMH may have added a block at the end, and zeros there may be only padding.
pub fn by_size<T: Specification>(
    disk: &Disk,
    capacity: fn(&T) -> u32,
    may_be_padded: bool,
) -> Option<&'static T> {
    let blocks = disk.size().div_ceil(512);
    let spare = |each: &T| (u64::from(capacity(each)) + 1).checked_sub(blocks);
    let exact = T::ALL.iter().find(|each| matches!(spare(each), Some(0 | 1)));
    let roomy = || T::ALL.iter().filter(|each| spare(each).is_some()).min_by_key(|each| capacity(each));
    let mut last = [0; 512];
    let is_padded = disk.read_at(disk.size().saturating_sub(512), &mut last).is_ok() && last == [0; 512];
    exact
        .or(T::ALL.first().filter(|default| spare(default).is_some() || may_be_padded && is_padded))
        .or_else(roomy)
}

/// A snapshot holds only a type's name.
struct ByName<T: 'static>(&'static T);

impl<T: Specification> Serialize for ByName<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.0.name())
    }
}

impl<'de, T: Specification> Deserialize<'de> for ByName<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let name = String::deserialize(deserializer)?;
        named(&name).map(Self).ok_or_else(|| D::Error::custom(format_args!("there is no type `{name}`")))
    }
}
