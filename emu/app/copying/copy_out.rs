//! Writes a guest's tree to the host: what the guest changed, and whatever else the host lacks.

use super::copy_in::{Origin, Origins};
use crate::host::{self, Output, Replaces, host_name};
use anyhow::{Context, Result, bail, ensure};
use shellmound_lab::clock::Clock;
use shellmound_lab::names::cut;
use shellmound_lab::text::TextForm;
use shellmound_tools::fs::{Attributes, Content, Tree};
use std::ffi::OsStr;
use std::path::{Component, Path, PathBuf};

/// Added to the name of something that cannot be put in its own place.
const SPARE_SUFFIX: &str = ".from-guest";

/// The tree as the guest was given it.
pub struct Before {
    pub tree: Tree,
    pub origins: Origins,
    pub clock: Clock,
    pub text_form: TextForm,
}

/// Writes a file as `path`, or a directory's contents into it. Devices are left out. What cannot have its
/// own place is put beside that, and the result is then an error.
pub fn copy_out(tree: &Tree, path: &Path, before: Option<&Before>) -> Result<()> {
    if !tree.is_directory() {
        return write_file(tree.attributes, tree.bytes().unwrap_or_default(), path, Replaces::Expendable);
    }
    std::fs::create_dir_all(path).with_context(|| path.display().to_string())?;
    let mut writer = Writer { before, top: path.canonicalize()?, failures: Vec::new() };
    writer.contents(tree, path, b"")?;
    let last = writer.failures.pop();
    writer.failures.into_iter().for_each(host::note);
    last.map_or(Ok(()), |failure| bail!(failure))
}

pub fn is_plain_name(name: &OsStr) -> bool {
    matches!(Path::new(name).components().next(), Some(Component::Normal(first)) if first == name)
}

fn holds(path: &Path, bytes: &[u8]) -> bool {
    let is_as_long = path.metadata().is_ok_and(|found| found.is_file() && found.len() == bytes.len() as u64);
    is_as_long && std::fs::read(path).is_ok_and(|found| found == bytes)
}

fn write_file(attributes: Attributes, bytes: &[u8], path: &Path, replaces: Replaces) -> Result<()> {
    let (permissions, time) = (Some(attributes.permissions), Some(attributes.time));
    if holds(path, bytes) {
        return host::describe_as(path, permissions, time);
    }
    Output { bytes, length: 0, permissions, time, replaces }.write(path)
}

fn differs(new: &Tree, old: Option<&Tree>) -> bool {
    old.is_none_or(|old| {
        new.bytes() != old.bytes() || new.children().any(|(name, child)| differs(child, old.get(name)))
    })
}

struct Writer<'a> {
    before: Option<&'a Before>,
    /// With no link in it.
    top: PathBuf,
    failures: Vec<String>,
}

/// One name in the guest's tree, and what is known of its past.
struct Item<'a> {
    tree: &'a Tree,
    /// With its date as the host counts it.
    attributes: Attributes,
    place: &'a [u8],
    old: Option<&'a Tree>,
    origin: Option<&'a Origin>,
}

impl Item<'_> {
    /// The mode and the date, each only if the guest has changed it.
    fn changed_attributes(&self) -> (Option<u16>, Option<u32>) {
        let (Attributes { permissions, time, .. }, old) =
            (self.tree.attributes, self.old.map(|old| old.attributes));
        (
            old.is_some_and(|old| old.permissions != permissions).then_some(permissions),
            old.is_some_and(|old| old.time != time).then_some(self.attributes.time),
        )
    }

    fn came_from(&self, target: &Path) -> Option<&Origin> {
        self.origin.filter(|origin| host::is_same_file(&origin.path, target))
    }
}

impl Writer<'_> {
    fn contents(&mut self, directory: &Tree, folder: &Path, above: &[u8]) -> Result<()> {
        for (name, tree) in
            directory.children().filter(|(_, tree)| !matches!(tree.content, Content::Device(..)))
        {
            let place = &[above, b"/", name].concat();
            let (old, origin) = self
                .before
                .map_or((None, None), |before| (before.tree.get(place), before.origins.get(place)));
            let long_name = origin
                .and_then(|origin| origin.path.file_name())
                .filter(|long| cut(long.as_encoded_bytes()) == name);
            let name = long_name.map_or_else(|| host_name(name.into()), OsStr::to_owned);
            ensure!(is_plain_name(&name), "{}: {name:?} cannot be a file's name here", folder.display());
            let time = match (origin, self.before) {
                (Some(origin), _)
                    if old.is_some_and(|old| old.attributes.time == tree.attributes.time)
                        && !differs(tree, old) =>
                {
                    host::modified(&origin.metadata)
                }
                (_, Some(before)) => before.clock.for_host(tree.attributes.time),
                _ => tree.attributes.time,
            };
            let attributes = Attributes { time, ..tree.attributes };
            let (item, target) = (Item { tree, attributes, place, old, origin }, folder.join(name));
            if let Err(why) = self.item(&item, &target) {
                self.put_aside(&item, &target, &why);
            }
        }
        Ok(())
    }

    fn item(&mut self, item: &Item, target: &Path) -> Result<()> {
        // The guest chooses the names, so it must not reach through a link that it was not given.
        let stays_inside = host::resolved(target).is_some_and(|end| end.starts_with(&self.top));
        let may_follow = !target.is_symlink() || stays_inside || item.came_from(target).is_some();
        ensure!(may_follow, "{} is a link that leads out of {}", target.display(), self.top.display());
        let plain = self.plain_text(item);
        match plain.as_deref().or(item.tree.bytes()) {
            None => self.directory(item, target),
            Some(bytes) if differs(item.tree, item.old) => changed_file(item, bytes, target),
            Some(bytes) => unchanged_file(item, bytes, target),
        }
    }

    /// The file's text, if the guest keeps it in another form. One that the user had in that form stays so.
    fn plain_text(&self, item: &Item) -> Option<Vec<u8>> {
        let form = self.before?.text_form;
        let as_given = item.origin.and_then(|origin| origin.unmended.as_deref().or(item.old?.bytes()));
        let was_in_that_form = as_given.is_some_and(|bytes| form.for_host(bytes).is_some());
        form.for_host(item.tree.bytes()?).filter(|_| !was_in_that_form)
    }

    fn directory(&mut self, item: &Item, target: &Path) -> Result<()> {
        let is_new = !target.is_dir();
        if is_new {
            std::fs::create_dir(target).with_context(|| format!("cannot make {}", target.display()))?;
        }
        self.contents(item.tree, target, item.place)?;
        // Last, since the mode may shut us out.
        match (item.attributes, item.changed_attributes()) {
            (Attributes { permissions, time, .. }, _) if is_new => {
                host::describe_as(target, Some(permissions), Some(time))
            }
            (_, (permissions @ Some(_), _)) => host::describe_as(target, permissions, None),
            _ => Ok(()),
        }
    }

    fn put_aside(&mut self, item: &Item, target: &Path, why: &anyhow::Error) {
        if !differs(item.tree, item.old) {
            return host::note(format_args!("{why:#}; the guest had not changed it"));
        }
        let numbered = |number: u32| {
            let mut name = target.as_os_str().to_owned();
            name.push(if number == 1 { SPARE_SUFFIX.into() } else { format!("{SPARE_SUFFIX}-{number}") });
            PathBuf::from(name)
        };
        let spare = (1..1000).map(numbered).find(|spare| spare.symlink_metadata().is_err());
        let saved = spare.filter(|spare| self.item(item, spare).is_ok());
        let outcome =
            saved.map(|spare| format!("; the guest's is in {}", spare.display())).unwrap_or_default();
        self.failures.push(format!("{why:#}{outcome}"));
    }
}

fn changed_file(item: &Item, bytes: &[u8], target: &Path) -> Result<()> {
    let (found, name) = (target.metadata().ok(), target.display());
    ensure!(found.as_ref().is_none_or(|found| found.is_file()), "{name} is not an ordinary file");
    let Some(origin) = item.came_from(target) else {
        return write_file(item.attributes, bytes, target, Replaces::Expendable);
    };
    ensure!(!origin.is_abridged, "{name} has remarks that the guest's copy lacks");
    ensure!(
        found.and_then(|found| found.modified().ok()) == origin.metadata.modified().ok(),
        "{name} has been changed on the host meanwhile"
    );
    write_file(item.attributes, bytes, target, Replaces::EarlierSelf)
}

/// It goes back as the host had it, and only to where there is nothing.
fn unchanged_file(item: &Item, bytes: &[u8], target: &Path) -> Result<()> {
    let bytes = item.origin.and_then(|origin| origin.unmended.as_deref()).unwrap_or(bytes);
    if target.symlink_metadata().is_err() {
        return write_file(item.attributes, bytes, target, Replaces::Nothing);
    }
    ensure!(
        item.came_from(target).is_some() || holds(target, bytes),
        "{} is left as it is",
        target.display()
    );
    match item.changed_attributes() {
        (None, None) => Ok(()),
        (permissions, time) => host::describe_as(target, permissions, time),
    }
}
