//! A disk in a snapshot: all its contents, and no tie to the file that they came from.

use serde::ser::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{CHUNK, Disk, Records};
use crate::stored::{Sparse, require, stated};

/// More than the largest drive holds.
const MOST_BYTES: u64 = 2 << 30;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Stored {
    #[serde(rename = "contents")]
    contents: Sparse,
    #[serde(rename = "write_protected")]
    write_protected: bool,
    #[serde(rename = "records", deserialize_with = "stated")]
    records: Option<Records>,
}

impl Serialize for Disk {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if self.size > MOST_BYTES {
            return Err(S::Error::custom("an image is larger than any drive"));
        }
        let mut contents = Sparse { size: self.size, chunks: Default::default() };
        let mut chunk = [0; CHUNK as usize];
        for number in 0..self.size.div_ceil(CHUNK) {
            self.read_at(number * CHUNK, &mut chunk).map_err(S::Error::custom)?;
            contents.add(number, &chunk);
        }
        Stored { contents, write_protected: self.write_protected, records: self.records }
            .serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Disk {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let Stored { contents, write_protected, records } = Stored::deserialize(deserializer)?;
        require(contents.fits(MOST_BYTES), "a disk's size")?;
        require(records.is_none_or(|records| records.data_bytes > 0), "a disk's record size")?;
        let overlay = contents.chunks.into_iter().map(|(number, chunk)| (number, chunk.into_vec())).collect();
        Ok(Self {
            overlay: Some(overlay),
            size: contents.size,
            write_protected,
            records,
            ..Self::from_bytes(Vec::new())
        })
    }
}
