//! A machine that is booted from rubbish only halts or hangs, so plain cases of that are refused.

use super::device::{Class, Device};
use super::loader;
use anyhow::{Result, bail};
use shellmound_tools::archive::describe;

/// What people take for images, besides all that `describe` knows.
const CONTAINERS: [(&[u8], &str); 9] = [
    (b"conectix", "a dynamic VHD file"),
    (b"vhdxfile", "a VHDX file"),
    (b"QFI\xfb", "a QEMU image"),
    (b"IMD ", "an ImageDisk file"),
    (b"Rar!\x1a\x07", "a RAR archive"),
    (b"LZIP\x01", "an lzip file"),
    (b"\x04\x22\x4d\x18", "an LZ4 file"),
    (b"GIF8", "a GIF picture"),
    (b"version https://git-lfs", "Git LFS's pointer to a file that was not fetched"),
];

/// `head` is the first few megabytes of what is in the drive.
pub fn check(device: Device, head: &[u8]) -> Result<()> {
    if device.is("ptr") {
        return loader::read(head).map(drop);
    }
    // A floppy's bootstrap is on its second track.
    let boot_bytes = if device.is("rx") || device.is("ry") { 27 * 256 } else { 512 };
    let start = &head[..head.len().min(boot_bytes)];
    if start.iter().all(|&byte| byte == 0) {
        bail!("its first block is blank");
    }
    match what_else(device.kind.class, head, start) {
        Some(what) if device.kind.class == Class::Tape => bail!("it is {what}, and not a tape image"),
        Some(what) => bail!("it is {what}, and not a disk image"),
        None => Ok(()),
    }
}

fn what_else(class: Class, head: &[u8], start: &[u8]) -> Option<String> {
    if let Some((_, what)) = CONTAINERS.iter().find(|(magic, _)| head.starts_with(magic)) {
        return Some((*what).into());
    }
    let text = String::from_utf8_lossy(start);
    // Its last character may have been cut in two.
    let mut characters = text.strip_suffix('\u{fffd}').unwrap_or(&text).chars();
    if start.len() >= 8 && characters.all(|c| c.is_ascii_whitespace() || !c.is_control() && c != '\u{fffd}') {
        let is_page = text.to_ascii_lowercase().contains("<html");
        return Some(if is_page { "a web page" } else { "a text file" }.into());
    }
    // A boot block may look like a program, and a `tp` archive starts with one.
    let may_boot = |what: &String| match class {
        Class::Tape => what == "a tape image",
        _ => what.ends_with(" disk") || what.contains("PDP-11") || what.contains(" tp "),
    };
    describe(head).filter(|what| !may_boot(what))
}
