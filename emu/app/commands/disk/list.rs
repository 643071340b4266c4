//! `shellmound disk ls`.

use super::opened::{Opened, printable};
use anyhow::Result;
use shellmound_tools::archive::{Counts, Remark};
use shellmound_tools::fs::{Attributes, Content, Kind, Tree};
use std::io::Write;
use std::time::{Duration, UNIX_EPOCH};

pub fn ls(opened: &Opened, paths: &[String], long: bool, recursive: bool) -> Result<()> {
    let (mut output, mut listed) = (std::io::BufWriter::new(std::io::stdout()), Vec::new());
    for written in paths.iter().map(String::as_str).chain(paths.is_empty().then_some("/")) {
        let (path, top) = opened.find(written)?;
        let mut print = |name: &str, path: &[u8], tree: &Tree| {
            let details = long.then(|| describe(tree, opened.view.counts.get(path)));
            writeln!(output, "{}{name}", details.unwrap_or_default())
        };
        let written = written.trim_end_matches('/');
        if !top.is_directory() {
            print(written, &path, top)?;
        }
        let prefix =
            if paths.len() < 2 || written.is_empty() { String::new() } else { format!("{written}/") };
        let below = if recursive {
            top.walk()
        } else {
            top.children().map(|(name, tree)| (name.to_vec(), tree)).collect()
        };
        for (name, tree) in below {
            print(&(prefix.clone() + &printable(&name)), &[&path[..], b"/", &name].concat(), tree)?;
        }
        listed.push(path);
    }
    output.flush()?;
    opened.introduce(&listed);
    // On a disk, a damaged file takes no other name with it.
    let hides_names = |remark: &Remark| {
        let is_file = |tree: &Tree| !tree.is_directory() && opened.view.counts.contains_key(&remark.path);
        let is_shown = listed.iter().any(|path| {
            let is_directory = opened.view.tree.get(path).is_some_and(Tree::is_directory);
            is_directory && (remark.path == *path || recursive || opened.view.counts.is_empty())
        });
        is_shown && !opened.view.tree.get(&remark.path).is_some_and(is_file)
    };
    opened.report(&listed, hides_names, "the list may not be whole")
}

/// An archive has no `counts`.
fn describe(tree: &Tree, counts: Option<&Counts>) -> String {
    let (letter, size) = match &tree.content {
        Content::Directory(_) => ('d', counts.map_or(0, |counts| counts.size).to_string()),
        Content::File(bytes) => ('-', bytes.len().to_string()),
        Content::Device(kind, [major, minor]) => {
            (if *kind == Kind::BlockDevice { 'b' } else { 'c' }, format!("{major},{minor}"))
        }
    };
    let Attributes { permissions: mode, user, group, time } = tree.attributes;
    let permission = |(index, letter): (usize, char)| match (mode & 0o400 >> index != 0, index) {
        (true, 2) if mode & 0o4000 != 0 => 's',
        (true, 5) if mode & 0o2000 != 0 => 's',
        (true, _) => letter,
        (false, _) => '-',
    };
    let permissions: String = "rwxrwxrwx".chars().enumerate().map(permission).collect();
    let time = humantime::format_rfc3339_seconds(UNIX_EPOCH + Duration::from_secs(time.into())).to_string();
    let links = counts.map_or(1, |counts| counts.links);
    format!("{letter}{permissions} {links:2} {user:3} {group:3} {size:>8} {} ", time[..16].replace('T', " "))
}
