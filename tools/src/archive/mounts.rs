//! Works out where a system mounts the other file systems of its pack or its tape.

use super::{Format, Part, Place};
use crate::fs::{Content, Edition, Kind, Tree};

const SIXTH: Format = Format::FileSystem(Edition::Sixth);
const SEVENTH: Format = Format::FileSystem(Edition::Seventh);

/// Where the distributed drivers start each partition, by minor device. An unused one is 0.
const PARTITIONS: [(Format, &[u32]); 11] = [
    // The Sixth Edition's RP04 and RP03.
    (SIXTH, &[0, 18392, 84018, 149644, 0, 41800, 83600, 125400]),
    (SIXTH, &[0, 40600, 0, 72000, 0, 15600, 0, 65600]),
    // PWB's RP04, RP06 and RP03.
    (SIXTH, &[0, 11286, 64790, 118294, 11286, 76912, 142538]),
    (SIXTH, &[0, 11286, 64790, 118294, 76912, 142538, 208164, 273790]),
    (SIXTH, &[0, 7600, 43800, 8000, 4400, 40600]),
    // The Seventh Edition's RP06 and RP03.
    (SEVENTH, &[0, 9614, 0, 0, 18392, 179740, 18392, 18392]),
    (SEVENTH, &[0, 0, 5000, 7000]),
    // 2.9BSD's RP06, RP03, RK06 and RM02.
    (Format::BsdFileSystem, &[0, 9614, 18392, 171798, 18392]),
    (Format::BsdFileSystem, &[0, 10400, 15600]),
    (Format::BsdFileSystem, &[0, 5940, 8316, 8316]),
    (Format::BsdFileSystem, &[0, 4800, 9600, 9600, 72320]),
];

pub(super) fn is_partition(start: u32) -> bool {
    PARTITIONS.iter().any(|(_, starts)| starts.contains(&start))
}

/// The devices and directories that `/etc/rc` and `/etc/fstab` name, in order.
fn mounts(root: &Tree) -> Vec<(String, String)> {
    let text = |path| String::from_utf8_lossy(root.get(path).and_then(Tree::bytes).unwrap_or_default());
    let (rc, fstab) = (text("etc/rc"), text("etc/fstab"));
    let commands = rc.split(['\n', ';']).filter_map(|command| {
        let mut words = command.split_whitespace().skip_while(|word| matches!(*word, "if" | "then" | "else"));
        words.next().filter(|word| matches!(*word, "mount" | "/etc/mount" | "/bin/mount"))?;
        words.next().zip(words.next())
    });
    let table = fstab.lines().filter_map(|line| {
        let mut fields = line.split([':', ' ', '\t']).filter(|field| !field.is_empty());
        fields.next().zip(fields.next())
    });
    let is_mount =
        |(device, at): &(&str, &str)| device.starts_with("/dev/") && at.len() > 1 && at.starts_with('/');
    commands.chain(table).filter(is_mount).map(|(device, at)| (device.into(), at.into())).take(64).collect()
}

/// Whether a part can be what the root's system means by `device`.
fn is_on(root: &Part, device: &str, part: &Part) -> bool {
    match (part.place, root.tree.get(device).map(|device| &device.content)) {
        (Place::Block(start), Some(&Content::Device(Kind::BlockDevice, [_, minor]))) => PARTITIONS
            .iter()
            .any(|(format, starts)| *format == root.format && starts.get(usize::from(minor)) == Some(&start)),
        // A tape has no partitions, and holds file systems in the order that they are mounted.
        (Place::Tape { .. }, _) => part.format == root.format,
        _ => false,
    }
}

/// The Sixth Edition's tape has two disks that its setup guide mounts by hand.
fn customary_place(root: &Part, part: &Part) -> Option<&'static str> {
    let customs = [("/usr/source", "s1"), ("/usr/doc", "man/man1")];
    let is_empty =
        |at: &str| root.tree.get(at).is_none_or(|at| at.is_directory() && at.children().next().is_none());
    let fits =
        |&(at, mark): &(&str, &str)| part.format == SIXTH && is_empty(at) && part.tree.get(mark).is_some();
    customs.into_iter().find(fits).map(|(at, _)| at)
}

/// The directory for each part, if that is known. The root is the first file system of a pack, or on a
/// tape the first part with `/etc` and `/bin`, or failing that the first archive.
pub fn mount_points(parts: &[Part]) -> Vec<Option<String>> {
    let mut points = vec![None; parts.len()];
    let is_root = |part: &Part| {
        !matches!(part.place, Place::Tape { .. })
            || ["etc", "bin"].iter().all(|name| part.tree.get(name).is_some())
    };
    let first = || parts.iter().position(|part| part.tree.is_directory());
    let Some(top) = parts.iter().position(is_root).or_else(first) else { return points };
    let root = &parts[top];
    points[top] = Some("/".to_owned());
    for (device, at) in mounts(&root.tree) {
        let fits = |&index: &usize| points[index].is_none() && is_on(root, &device, &parts[index]);
        if let Some(index) = (top..parts.len()).find(fits).filter(|_| !points.contains(&Some(at.clone()))) {
            points[index] = Some(at);
        }
    }
    for (index, part) in parts.iter().enumerate() {
        let at = customary_place(root, part).map(str::to_owned);
        if points[index].is_none() && !points.contains(&at) {
            points[index] = at;
        }
    }
    points
}

/// What a mount would hide stays in sight, and keeps its name.
pub(super) fn mount(point: &mut Tree, mounted: Tree) {
    if let (Content::Directory(present), Content::Directory(children)) = (&mut point.content, mounted.content)
    {
        for (name, child) in children {
            match present.get_mut(&name) {
                Some(old) => mount(old, child),
                None => drop(present.insert(name, child)),
            }
        }
    }
}

/// The root, with the other parts at their [`mount_points`]. A part that has none is left out.
pub fn join(parts: Vec<Part>) -> Tree {
    let points = mount_points(&parts);
    let mut placed: Vec<_> =
        points.into_iter().zip(parts).filter_map(|(at, part)| Some((at?, part.tree))).collect();
    placed.sort_by_key(|(at, _)| at.len());
    let mut placed = placed.into_iter();
    let mut root =
        placed.next().map_or_else(|| Tree::directory(super::members::UNKNOWN_FILE), |(_, tree)| tree);
    for (at, tree) in placed {
        match root.get_mut(&at) {
            Some(point) => mount(point, tree),
            None => drop(root.insert(&at, tree)),
        }
    }
    root
}
