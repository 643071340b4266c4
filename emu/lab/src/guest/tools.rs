//! `--tools`: lays another system's files over our system disk. docs/tools.md gives the rules.

use crate::notes::Notes;
use crate::systems::{Release, Unix};
use anyhow::{Context, Result};
use shellmound_guest::WORLDS;
use shellmound_tools::fs::{Attributes, BLOCK_BYTES, Blocks, Content, FileSystem, InodeNumber, ROOT, Tree};
use std::collections::BTreeMap;

/// Where every lent command lies, whether or not one of ours has its name.
const LENT: &str = "lent";
const BINS: [&str; 2] = ["bin", "usr/bin"];
/// These belong to the running system.
const NOT_LENT: [&str; 7] = ["dev", "tmp", "usr/tmp", "usr/guest", LENT, "etc/lent", "etc/mtab"];
/// What its programs need. The rest is lent as far as there is room.
const NEEDED: [&str; 8] = [LENT, "etc", "lib", "usr/lib", "usr/include", "usr/dict", "usr/pub", "usr/games"];
/// The blocks and files that the rest must leave for the user.
const KEPT_FREE: [usize; 2] = [20_000, 10_500];

/// The shell, and commands that depend on our kernel's tables, terminals or accounts.
const ALWAYS_OURS: &str = "sh rsh login man mount newgrp ps tty umount who";
/// The common commands of the first release, which promised that they come before a lender's.
const FIRST_COMMANDS: &str = "basename cal cat chmod cmp comm cp date diff du echo ed expr false find grep \
    idcvt jove kill ln login ls mail man mkdir mount mv newgrp nice nohup od pr ps pwd rev rm rmdir sed shcvt \
    sleep sort split stty sum sync tail tee test time touch tr true tty umount uniq wc who xargs";
/// In the others, a name such as `file` or `join` may mean something else.
const UNIX_WORLDS: [&str; 4] = ["thompson", "mashey", "pwb", "bourne"];

type Listing = BTreeMap<Vec<u8>, InodeNumber>;

pub fn install<B: Blocks>(system: &mut FileSystem<B>, lender: &Unix, time: u32, notes: Notes) -> Result<()> {
    let owner = Attributes { permissions: 0o755, user: 0, group: 0, time };
    let mut disk = Disk { system, owner, release: lender.release, notes };
    disk.copy_files(&lender.tree).context("the files of --tools cannot be lent")?;
    disk.place_commands()?;
    disk.add_accounts(&lender.tree)?;
    if let Some(glob) = disk.listing(&format!("{LENT}/etc"))?.get(&b"glob"[..]) {
        // Ours is told of quoting in another way, so our shell looks for it here first.
        let ours = disk.system.lookup("/etc/glob")?;
        disk.set("etc", b"ownglob", Some(ours))?;
        disk.set("etc", b"glob", Some(*glob))?;
    }
    Ok(())
}

fn is_among(names: &str, name: &[u8]) -> bool {
    names.split(' ').any(|listed| listed.as_bytes() == name)
}

/// About how many blocks and files a tree takes.
fn extent(tree: &Tree) -> [usize; 2] {
    let blocks = tree.bytes().map_or(1, |bytes| (bytes.len() + bytes.len() / 64).div_ceil(BLOCK_BYTES) + 1);
    let parts = tree.children().map(|(_, child)| extent(child));
    parts.fold([blocks, 1], |sum, part| [sum[0] + part[0], sum[1] + part[1]])
}

struct Disk<'a, B> {
    system: &'a mut FileSystem<B>,
    owner: Attributes,
    release: Release,
    notes: Notes<'a>,
}

impl<B: Blocks> Disk<'_, B> {
    /// It replaces nothing, so that the lent inodes are consecutive. That is how the kernel knows them.
    fn copy_files(&mut self, whole: &Tree) -> Result<()> {
        let mut tree = whole.clone();
        for path in NOT_LENT {
            tree.remove(path);
        }
        for path in BINS.into_iter().chain(["etc/glob"]) {
            tree.remove(path).map_or(Ok(()), |part| tree.insert(format!("{LENT}/{path}"), part))?;
        }
        self.drop_clashes(&mut tree, Some(ROOT))?;
        self.drop_excess(&mut tree)?;

        let first = self.system.make_directory(ROOT, LENT.as_bytes(), self.owner)?;
        self.system.write_tree(ROOT, &tree)?;
        let last = self.write_in_etc("lent", b"")?;
        let edition = match self.release {
            Release::Fourth | Release::Fifth | Release::Sixth => "6",
            Release::Workbench => "pwb",
            Release::Seventh => "7",
        };
        let line = format!("{edition} {first} {} /worlds/{}\n", last - 1, self.release.shell());
        self.write_in_etc("lent", line.as_bytes()).map(drop)
    }

    /// Leaves out devices, and files whose places ours have.
    fn drop_clashes(&mut self, tree: &mut Tree, ours: Option<InodeNumber>) -> Result<()> {
        let Content::Directory(children) = &mut tree.content else { return Ok(()) };
        let present = ours.map_or(Ok(Listing::new()), |directory| self.entries(directory))?;
        for (name, mut child) in std::mem::take(children) {
            let own = present.get(&name).copied();
            let is_kept = match own {
                Some(own) => child.is_directory() && self.is_directory(own)?,
                None => !matches!(child.content, Content::Device(..)),
            };
            if is_kept {
                self.drop_clashes(&mut child, own)?;
                children.insert(name, child);
            }
        }
        Ok(())
    }

    /// Leaves out the largest of the parts that are not needed, until the user has room.
    fn drop_excess(&mut self, tree: &mut Tree) -> Result<()> {
        let room = self.system.room()?;
        let mut parts: Vec<(usize, String)> = Vec::new();
        for above in ["", "usr/"] {
            for (name, part) in tree.get(above).into_iter().flat_map(Tree::children) {
                parts.push((extent(part)[0], format!("{above}{}", String::from_utf8_lossy(name))));
            }
        }
        parts.retain(|(_, path)| path != "usr" && !NEEDED.contains(&path.as_str()));
        parts.sort();
        while extent(tree).into_iter().zip(KEPT_FREE).zip(room).any(|((used, kept), room)| used + kept > room)
            && let Some((_, path)) = parts.pop()
        {
            tree.remove(&path);
            (self.notes)(&format!("/{path} of --tools is left out, as the disk has no room for it"));
        }
        Ok(())
    }

    fn place_commands(&mut self) -> Result<()> {
        let mut bin = self.listing(&format!("{LENT}/bin"))?;
        let mut usr_bin = self.listing(&format!("{LENT}/usr/bin"))?;
        let is_seventh = self.release == Release::Seventh;
        if is_seventh {
            usr_bin.extend(bin);
            bin = usr_bin.clone();
        }
        let common = self.listing("bin")?;
        for world in WORLDS.iter().map(Some).chain([None]) {
            let path = world.map_or("bin".to_owned(), |world| format!("worlds/{world}/bin"));
            let ours = self.listing(&path)?;
            let is_lenders = !is_seventh && world == Some(&self.release.shell());
            let gives_way = |name: &Vec<u8>| match ours.get(name) {
                None => true,
                Some(_) if is_lenders => !is_among(ALWAYS_OURS, name),
                Some(own) => common.get(name).is_some_and(|shared| {
                    let is_common = own == shared || world.is_some_and(|world| UNIX_WORLDS.contains(world));
                    is_common && !is_among(FIRST_COMMANDS, name)
                }),
            };
            for name in usr_bin.keys().filter(|name| gives_way(name)) {
                self.set(&path, name, None)?;
            }
            for (name, &inode) in bin.iter().filter(|(name, _)| gives_way(name)) {
                self.set(&path, name, Some(inode))?;
            }
        }
        usr_bin.iter().try_for_each(|(name, &inode)| self.set("usr/bin", name, Some(inode)))
    }

    /// Its users and groups, for `chown` and `ls -l`. Nobody can log in as them.
    fn add_accounts(&mut self, tree: &Tree) -> Result<()> {
        for name in ["passwd", "group"] {
            let inode = self.system.lookup(&format!("/etc/{name}"))?;
            let mut text = String::from_utf8_lossy(&self.system.read(inode)?).into_owned();
            let theirs = tree.get(format!("etc/{name}")).and_then(Tree::bytes).unwrap_or_default();
            for line in String::from_utf8_lossy(theirs).lines() {
                if let [account, _, rest] = line.splitn(3, ':').collect::<Vec<_>>()[..]
                    && !text.lines().any(|own| own.split(':').next() == Some(account))
                {
                    text += &format!("{account}:*:{rest}\n");
                }
            }
            self.write_in_etc(name, text.as_bytes())?;
        }
        Ok(())
    }

    fn write_in_etc(&mut self, name: &str, bytes: &[u8]) -> Result<InodeNumber> {
        let (etc, owner) = (self.system.lookup("/etc")?, Attributes { permissions: 0o644, ..self.owner });
        Ok(self.system.write_file(etc, name.as_bytes(), owner, bytes)?)
    }

    fn is_directory(&self, inode: InodeNumber) -> Result<bool> {
        Ok(self.system.inode(inode)?.kind() == shellmound_tools::fs::Kind::Directory)
    }

    fn entries(&mut self, directory: InodeNumber) -> Result<Listing> {
        Ok(self.system.entries(directory)?.into_iter().map(|entry| (entry.name, entry.inode)).collect())
    }

    /// The files of a directory. One that is not there has none.
    fn listing(&mut self, path: &str) -> Result<Listing> {
        let mut listing = match self.system.lookup(path) {
            Ok(directory) if self.is_directory(directory)? => self.entries(directory)?,
            _ => Listing::new(),
        };
        listing.retain(|_, inode| self.is_directory(*inode).is_ok_and(|is_directory| !is_directory));
        Ok(listing)
    }

    /// Makes a name stand for a file, or for none.
    fn set(&mut self, directory: &str, name: &[u8], file: Option<InodeNumber>) -> Result<()> {
        let directory = self.system.lookup(directory)?;
        if self.system.find(directory, name)?.is_some() {
            self.system.remove(directory, name)?;
        }
        Ok(file.map_or(Ok(()), |file| self.system.link(directory, name, file))?)
    }
}
