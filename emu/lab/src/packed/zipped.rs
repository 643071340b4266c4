//! An image in a zip archive.

use anyhow::{Context, Result, bail, ensure};
use std::io::{Read, Seek};
use zip::ZipArchive;

/// More than the largest drive holds.
pub const LARGEST_IMAGE: u64 = 2 << 30;
const DAMAGED: &str = "this zip archive is damaged or cut off";
/// Notes and command files often travel with an image.
const NOT_IMAGES: [&str; 12] =
    [".txt", ".md", ".ini", ".pdf", ".html", ".htm", ".nfo", ".doc", ".sh", ".bat", "readme", "license"];

pub fn is_zip(start: &[u8]) -> bool {
    start.starts_with(b"PK\x03\x04") || start.starts_with(b"PK\x05\x06")
}

/// The member of that name, or else the only one that can be an image.
pub fn unzip(file: impl Read + Seek, member: Option<&str>) -> Result<Vec<u8>> {
    let mut archive = ZipArchive::new(file).ok().context(DAMAGED)?;
    let members = 0..archive.len();
    let name = |index| Some(archive.by_index_raw(index).ok()?.name().ok()?.into_owned());
    let names: Vec<String> = members.filter_map(name).collect();
    let may_be_image = |name: &&String| {
        let lower = name.to_ascii_lowercase();
        !name.ends_with('/')
            && !name.starts_with("__MACOSX/")
            && !NOT_IMAGES.iter().any(|end| lower.ends_with(end))
    };
    let images: Vec<&str> = names.iter().filter(may_be_image).map(String::as_str).collect();
    let name = match (member, &images[..]) {
        (Some(member), _) if names.iter().any(|name| name == member) => member,
        (None, [only]) => only,
        (_, []) => bail!("this zip archive holds no image"),
        (Some(member), _) => bail!("this zip archive has no {member}; it holds {}", images.join(", ")),
        (None, _) => {
            bail!("this zip archive holds {}; add a slash and one of those to its name", images.join(", "))
        }
    };
    let mut bytes = Vec::new();
    let stream =
        archive.by_name(name).with_context(|| format!("{name} cannot be taken from this zip archive"))?;
    stream.take(LARGEST_IMAGE).read_to_end(&mut bytes).ok().context(DAMAGED)?;
    ensure!((bytes.len() as u64) < LARGEST_IMAGE, "{name} holds more than any drive");
    Ok(bytes)
}
