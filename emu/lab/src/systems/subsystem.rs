//! Installs Georgia Tech's Software Tools Subsystem from the dump of its disk. docs/swt84.md describes both.
//!
//! The dump has the commands in place, but the shared programs only where they were built.

use super::system::{Identity, System};
use crate::account::owned_by_guest;
use crate::names::cut;
use anyhow::{Context, Result, bail, ensure};
use shellmound_tools::archive::{self, Format, SEGMENT_DIRECTORY_MARK};
use shellmound_tools::fs::{Attributes, Content, Tree};

/// Where the dump's top directory may lie in what the user has. The twin of `swt_b` was spoilt as text.
pub const PLACES: [&str; 3] = ["swt_b/MFD", "MFD", ""];
/// A file by which the dump is known.
pub const LANDMARK: &str = "SRC/LIB/SH/SH2030";
/// Only this tape has the programs that are segment directories.
pub const SECOND_TAPE: &str = "112784_2.TAP";
pub(crate) const MAPS: &str = "system/maps";
/// 27 November 1984, when the dump was made.
const TIME: u32 = 470_361_600;

/// These keep their paths.
const IN_PLACE: [&str; 8] =
    ["AUX", "BIN", "DOC", "EXTRA", "GAMES", "LBIN", "SRC/LIB/SH/SRC/INTCMD.U", "SRC/MISC/SRCLOC"];
/// Each directory, and the files under SRC that go into it. The Subsystem cannot start without those of the first.
const BUILT: [(&str, &str); 4] = [
    ("system", "LIB/SWT/SW2035 LIB/SH/SH2030 SPC/SWT.U/ST2030 SPC/SE.U/SE2031 SPC/INITSWT.U/INITSWT"),
    ("cmdnc0", "SPC/SWT.U/SWT SPC/SWTSEG.U/SWTSEG.SAVE"),
    ("lib", "LIB/SWT/VSWTLB LIB/SH/VSHLIB LIB/MATH/VSWTMATH LIB/EDT/VEDTLB LIB/CIO/CIOLIB"),
    (
        MAPS,
        "LIB/SWT/VSWTLB.M LIB/SH/VSHLIB.M SPC/SWT.U/SWT.M SPC/SE.U/SE.M SPC/INITSWT.U/INITSWT.M SPC/FMT.U/FMT.M \
        SPC/RP.U/RP.M SPC/C1.U/C1.M SPC/VCG.U/VCG.M LCL/SPC/P4C.U/P4C.M",
    ),
];
const C_LIBRARIES: &str = "C_TAPE/LIB";
/// The nine words before a program's image start with its first address, which is `'100` in the shell.
const START_OF_SHELL: [u8; 2] = [0, 0o100];

/// `read` gives what lies at a path in the dump, if anything does. `tape` is the image of [`SECOND_TAPE`].
pub fn assemble(mut read: impl FnMut(&str) -> Result<Option<Tree>>, tape: Option<&[u8]>) -> Result<System> {
    let mut tree = Tree::directory(owned_by_guest(TIME));
    for path in IN_PLACE {
        read(path)?.map_or(Ok(()), |part| tree.insert(path.to_ascii_lowercase(), for_guest(&part)))?;
    }
    read(C_LIBRARIES)?.map_or(Ok(()), |part| tree.insert("lib", for_guest(&part)))?;
    for (directory, path) in
        BUILT.iter().flat_map(|(to, paths)| paths.split(' ').map(move |path| (*to, path)))
    {
        let name = path.rsplit('/').next().unwrap_or(path).to_ascii_lowercase();
        match read(&format!("SRC/{path}"))? {
            Some(file) => tree.insert(format!("{directory}/{name}"), for_guest(&file))?,
            None => ensure!(directory != "system" && name != "swt", "this dump lacks SRC/{path}"),
        }
    }
    let shell = tree.get("system/sh2030").and_then(Tree::bytes).unwrap_or_default();
    ensure!(
        shell.starts_with(&START_OF_SHELL) && !shell.is_ascii(),
        "its programs have been converted as text; give the folder swt_b"
    );
    tape.map_or(Ok(()), |tape| add_segment_directories(&mut tree, tape).context(SECOND_TAPE))?;
    Ok(System { identity: Identity::Subsystem, tree })
}

/// From an archive of the repository, if that is what `files` is.
pub fn find_in(files: &Tree) -> Option<Result<System>> {
    let dump =
        PLACES.iter().filter_map(|place| files.get(place)).find(|dump| dump.get(LANDMARK).is_some())?;
    Some(assemble(|path| Ok(dump.get(path).cloned()), files.get(SECOND_TAPE).and_then(Tree::bytes)))
}

/// Whether the tape was there, without which `cc` has no code generator.
pub fn has_segment_directories(tree: &Tree) -> bool {
    tree.get("bin/vcg").is_some_and(Tree::is_directory)
}

/// They take the place of the stumps that the repository has for them.
fn add_segment_directories(tree: &mut Tree, tape: &[u8]) -> Result<()> {
    let part = archive::open(tape)?.into_iter().find(|part| part.format == Format::Magsav);
    let part = part.context("this is not a MAGSAV tape")?;
    let saved = for_guest(part.tree.get("MFD").unwrap_or(&part.tree));
    for (path, directory) in
        saved.walk().into_iter().filter(|(_, found)| found.get(SEGMENT_DIRECTORY_MARK).is_some())
    {
        if tree.remove(&path).is_some() {
            tree.insert(&path, directory.clone())?;
        }
    }
    part.damage.first().map_or(Ok(()), |damage| bail!("it is damaged: {damage}"))
}

/// Names are in small letters and cut to our length. The user owns all of it, since some commands write there.
fn for_guest(tree: &Tree) -> Tree {
    let directory = owned_by_guest(TIME);
    if !tree.is_directory() {
        return Tree {
            attributes: Attributes { permissions: 0o644, ..directory },
            content: tree.content.clone(),
        };
    }
    let children = tree.children().map(|(name, child)| (cut(name).to_ascii_lowercase(), for_guest(child)));
    Tree { attributes: directory, content: Content::Directory(children.collect()) }
}
