//! Writes a host file.

use super::guard::{ensure_expendable, ensure_idle, lock};
use super::platform;
use anyhow::{Context, Result, ensure};
use same_file::Handle;

use std::fs::{File, Metadata};
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};

use std::time::{Duration, UNIX_EPOCH};

/// As many as a kernel follows.
const MOST_LINKS: usize = 40;

/// Which ordinary file an output may take the place of.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Replaces {
    Nothing,
    /// Any but an input, a disk or a stored machine.
    #[default]
    Expendable,
    /// The caller has made sure that it is an earlier version of the same thing.
    EarlierSelf,
}

#[derive(Clone, Copy, Default)]
pub struct Output<'a> {
    pub bytes: &'a [u8],
    /// If it is more than that of the bytes, zeros follow them, which the host need not store.
    pub length: u64,
    /// Without any, it has those of the file that it replaces, or the usual ones.
    pub permissions: Option<u16>,
    /// Seconds since 1970.
    pub time: Option<u32>,
    pub replaces: Replaces,
}

enum Place {
    /// Our own standard output or standard error, under another name. The shell may have opened it to append.
    Standard(Box<dyn Write>),
    /// A pipe or a device.
    Stream,
    /// Where the links lead, and what is there.
    File(PathBuf, Option<Metadata>),
}

/// Where the links lead, even if that is to nothing yet.
fn end_of_links(path: &Path) -> PathBuf {
    let next = |path: &PathBuf| Some(path.parent()?.join(path.read_link().ok()?));
    std::iter::successors(Some(path.to_owned()), next).take(MOST_LINKS).last().unwrap_or_default()
}

/// The same with no link in it at all, if its folder exists.
pub fn resolved(path: &Path) -> Option<PathBuf> {
    let end = end_of_links(path);
    end.canonicalize().ok().or_else(|| Some(folder_of(&end).canonicalize().ok()?.join(end.file_name()?)))
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

fn place(path: &Path, replaces: Replaces, start: &[u8]) -> Result<Place> {
    let found = match path.metadata() {
        Err(error) if error.kind() == ErrorKind::NotFound => {
            return Ok(Place::File(end_of_links(path), None));
        }
        found => found?,
    };
    ensure!(!found.is_dir(), "it is a directory");
    ensure!(replaces != Replaces::Nothing, "it exists already");
    if !found.is_file() {
        return Ok(Place::Stream);
    }
    ensure_idle(path)?;
    if replaces == Replaces::Expendable {
        ensure_expendable(path, start)?;
    }
    let is = |stream: std::io::Result<Handle>| {
        stream.is_ok_and(|stream| Handle::from_path(path).is_ok_and(|file| file == stream))
    };
    Ok(match () {
        () if is(Handle::stdout()) => Place::Standard(Box::new(std::io::stdout())),
        () if is(Handle::stderr()) => Place::Standard(Box::new(std::io::stderr())),
        () => Place::File(end_of_links(path), Some(found)),
    })
}

pub fn cannot_write(path: &Path) -> String {
    format!("cannot write {}", path.display())
}

/// Fails now if [`write`] would refuse later, so that no work is done in vain.
pub fn check(path: &Path) -> Result<()> {
    writable_place(path, b"").map(drop).with_context(|| cannot_write(path))
}

pub fn write(path: &Path, bytes: &[u8]) -> Result<()> {
    let output = Output { bytes, ..Output::default() };
    writable_place(path, bytes)
        .and_then(|place| output.put_in(place, path))
        .with_context(|| cannot_write(path))
}

fn writable_place(path: &Path, start: &[u8]) -> Result<Place> {
    let place = place(path, Replaces::Expendable, start)?;
    match &place {
        Place::File(target, None) => _ = folder_of(target).metadata()?,
        Place::File(_, Some(old)) => ensure!(!old.permissions().readonly(), "it is read-only"),
        _ => {}
    }
    Ok(place)
}

/// Opens a file to add to it, and makes it if need be.
pub fn open_to_append(path: &Path) -> Result<Box<dyn Write>> {
    let opened = place(path, Replaces::Expendable, b"").and_then(|place| match place {
        Place::Standard(stream) => Ok(stream),
        _ => Ok(Box::new(File::options().append(true).create(true).open(path)?) as _),
    });
    opened.with_context(|| cannot_write(path))
}

/// Holds a file that has just been written, to add to it. No other output replaces it meanwhile.
pub fn hold_to_append(path: &Path) -> Result<File> {
    let file = File::options().read(true).append(true).open(path).with_context(|| cannot_write(path))?;
    lock(&file, path).with_context(|| cannot_write(path))?;
    Ok(file)
}

/// Gives a file or a directory a mode and a date.
pub fn describe_as(path: &Path, permissions: Option<u16>, time: Option<u32>) -> Result<()> {
    let described = platform::open_to_describe(path).and_then(|file| describe(&file, permissions, time));
    described.with_context(|| format!("cannot set the mode and date of {}", path.display()))
}

fn describe(file: &File, permissions: Option<u16>, time: Option<u32>) -> std::io::Result<()> {
    time.map_or(Ok(()), |time| file.set_modified(UNIX_EPOCH + Duration::from_secs(time.into())))?;
    permissions.map_or(Ok(()), |permissions| platform::set_permissions(file, permissions))
}

impl Output<'_> {
    pub fn write(&self, path: &Path) -> Result<()> {
        let written = place(path, self.replaces, self.bytes).and_then(|place| self.put_in(place, path));
        written.with_context(|| cannot_write(path))
    }

    fn put_in(&self, place: Place, path: &Path) -> Result<()> {
        match place {
            Place::Standard(stream) => Ok(self.pour(stream)?),
            Place::Stream => Ok(self.pour(File::options().write(true).open(path)?)?),
            Place::File(target, old) => self.replace(&target, old.as_ref()),
        }
    }

    fn pour(&self, mut stream: impl Write) -> std::io::Result<()> {
        use std::io::Read;
        let zeros = std::io::repeat(0).take(self.length.saturating_sub(self.bytes.len() as u64));
        std::io::copy(&mut self.bytes.chain(zeros), &mut stream).and_then(|_| stream.flush())
    }

    fn fill(&self, mut file: &File) -> std::io::Result<()> {
        file.write_all(self.bytes)?;
        file.set_len(self.length.max(self.bytes.len() as u64))?;
        describe(file, self.permissions, self.time)
    }

    /// The new file takes the old one's place in one step, unless that would part it from its other names.
    fn replace(&self, target: &Path, old: Option<&Metadata>) -> Result<()> {
        let in_place = || Ok(self.fill(&File::options().write(true).truncate(true).open(target)?)?);
        if old.is_some_and(platform::has_other_names) {
            return in_place();
        }
        let spare = match platform::usual_file().tempfile_in(folder_of(target)) {
            Err(error) if error.kind() == ErrorKind::PermissionDenied && old.is_some() => return in_place(),
            // The temporary name would only confuse the message.
            made => made.map_err(|error| std::io::Error::from(error.kind()))?,
        };
        old.into_iter().for_each(|old| platform::take_owner(spare.as_file(), old));
        // A private file must not be readable even while it is written.
        describe(spare.as_file(), self.permissions.or(old.map(platform::permissions)), None)?;
        self.fill(spare.as_file())?;
        if old.is_some() {
            spare.as_file().sync_data()?;
        }
        let placed = if old.is_some() { spare.persist(target) } else { spare.persist_noclobber(target) };
        Ok(placed.map(drop).map_err(|failure| failure.error)?)
    }
}
