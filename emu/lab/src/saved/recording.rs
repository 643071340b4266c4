//! What a recording's file holds, and how each version is read as far as it goes.

use super::format::{Format, MOST_UNPACKED};
use super::{cbor, frames};
use anyhow::Result;
use serde::de::{SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize};
use serde_bytes::ByteBuf;
use shellmound_core::Nanos;
use std::fmt;
use std::io::BufRead;
use std::marker::PhantomData;

pub const FORMAT: Format = Format { name: "recording", version: 2 };

pub struct Recording {
    pub(super) columns: u16,
    pub(super) rows: u16,
    pub(super) parts: Vec<Part>,
    pub is_whole: bool,
}

/// A new part starts whenever the machine is changed other than by typing, as in the monitor.
pub struct Part {
    pub snapshot: ByteBuf,
    pub moments: Vec<Moment>,
}

/// One frame of the file.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub enum Entry {
    #[serde(rename = "Screen")]
    Screen {
        #[serde(rename = "columns")]
        columns: u16,
        #[serde(rename = "rows")]
        rows: u16,
    },
    /// With its snapshot.
    #[serde(rename = "Part")]
    Part(ByteBuf),
    #[serde(rename = "Moment")]
    Moment(Moment),
    #[serde(rename = "End")]
    End,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Moment {
    /// On the emulated clock.
    #[serde(rename = "at")]
    pub at: Nanos,
    /// On the host's, since the recording began.
    #[serde(rename = "milliseconds")]
    pub milliseconds: u64,
    #[serde(rename = "event")]
    pub event: Event,
}

#[derive(Serialize, Deserialize)]
pub enum Event {
    #[serde(rename = "Typed")]
    Typed(ByteBuf),
    #[serde(rename = "Break")]
    Break,
    #[serde(rename = "Printed")]
    Printed(ByteBuf),
}

impl Recording {
    pub fn unpack(mut file: impl BufRead) -> Result<Self> {
        let recording = match FORMAT.read_version(&mut file)? {
            1 => Self::from_one_value(file)?,
            _ => Self::from_frames(file.take(MOST_UNPACKED))?,
        };
        if recording.parts.is_empty() && !recording.is_whole {
            return Err(FORMAT.damaged("it is cut short, before the end of its first snapshot"));
        }
        Ok(recording)
    }

    /// How long it lasts on the host's clock.
    pub fn milliseconds(&self) -> u64 {
        self.moments().last().map_or(0, |moment| moment.milliseconds)
    }

    pub(super) fn moments(&self) -> impl Iterator<Item = &Moment> {
        self.parts.iter().flat_map(|part| &part.moments)
    }

    fn from_frames(mut file: impl BufRead) -> Result<Self> {
        let (mut screen, mut parts, mut is_whole) = (None, Vec::<Part>::new(), false);
        while !is_whole && let Some(frame) = frames::next_frame(&mut file)? {
            match (cbor::decode(&frame).map_err(|cause| FORMAT.damaged(cause))?, screen, parts.last_mut()) {
                (Entry::Screen { columns, rows }, None, _) => screen = Some((columns, rows)),
                (Entry::Part(snapshot), Some(_), _) => parts.push(Part { snapshot, moments: Vec::new() }),
                (Entry::Moment(moment), _, Some(part)) => part.moments.push(moment),
                (Entry::End, _, Some(_)) => is_whole = true,
                _ => return Err(FORMAT.damaged("its entries are out of order")),
            }
        }
        if is_whole && !file.fill_buf()?.is_empty() {
            return Err(FORMAT.damaged("it is too long"));
        }
        let (columns, rows) = screen.unwrap_or_default();
        Ok(Self { columns, rows, parts, is_whole })
    }

    fn from_one_value(file: impl BufRead) -> Result<Self> {
        let recording = match FORMAT.unzip(file)? {
            (body, true) => cbor::decode(&body).map(Version1::<true>::into_recording),
            (body, false) => cbor::decode(&body).map(Version1::<false>::into_recording),
        };
        recording.map_err(|cause| FORMAT.damaged(cause))
    }
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Version1<const IS_WHOLE: bool> {
    #[serde(rename = "columns")]
    columns: u16,
    #[serde(rename = "rows")]
    rows: u16,
    #[serde(rename = "parts", deserialize_with = "list::<IS_WHOLE, _, _>")]
    parts: Vec<PartOfVersion1<IS_WHOLE>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct PartOfVersion1<const IS_WHOLE: bool> {
    #[serde(rename = "snapshot")]
    snapshot: ByteBuf,
    #[serde(rename = "moments", deserialize_with = "list::<IS_WHOLE, _, _>")]
    moments: Vec<Moment>,
}

impl<const IS_WHOLE: bool> Version1<IS_WHOLE> {
    fn into_recording(self) -> Recording {
        let parts =
            self.parts.into_iter().map(|part| Part { snapshot: part.snapshot, moments: part.moments });
        Recording { columns: self.columns, rows: self.rows, parts: parts.collect(), is_whole: IS_WHOLE }
    }
}

/// In a file that is cut short, a list ends at the first item that cannot be read. No field follows a list.
fn list<'de, const IS_WHOLE: bool, D: Deserializer<'de>, T: Deserialize<'de>>(
    deserializer: D,
) -> Result<Vec<T>, D::Error> {
    struct UpToCut<T>(PhantomData<T>);
    impl<'de, T: Deserialize<'de>> Visitor<'de> for UpToCut<T> {
        type Value = Vec<T>;

        fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
            formatter.write_str("a list")
        }

        fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Vec<T>, A::Error> {
            Ok(std::iter::from_fn(|| items.next_element().ok().flatten()).collect())
        }
    }
    if IS_WHOLE { Vec::deserialize(deserializer) } else { deserializer.deserialize_seq(UpToCut(PhantomData)) }
}
