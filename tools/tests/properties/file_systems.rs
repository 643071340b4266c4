//! A file system of either edition against a map of names, through any series of changes.

use proptest::prelude::*;
use shellmound_tools::fs::{Attributes, Edition, Error, FileSystem, Tree};
use std::collections::BTreeMap;

type Volume = FileSystem<Vec<u8>>;
/// A directory has no bytes.
type Listing = BTreeMap<Vec<u8>, Option<Vec<u8>>>;

const OWNER: Attributes = Attributes { permissions: 0o755, user: 3, group: 1, time: 1000 };
const NAMES: [&str; 4] = ["a", "b", "fourteen-bytes", "fifteen-letters"];

#[derive(Clone, Debug)]
enum Change {
    Write { size: usize, seed: u8 },
    MakeDirectory,
    Remove,
    Reopen,
}

fn edition() -> impl Strategy<Value = Edition> {
    prop::sample::select(&[Edition::Sixth, Edition::Seventh][..])
}

/// Sizes gather where a file needs another level of indirect blocks.
fn size() -> impl Strategy<Value = usize> {
    let blocks = prop::sample::select(&[0usize, 1, 8, 10, 138, 256, 1792][..]);
    (blocks, 0usize..3).prop_map(|(blocks, beyond)| (blocks * 512 + beyond).saturating_sub(1))
}

fn change() -> impl Strategy<Value = (Vec<&'static str>, Change)> {
    let change = prop_oneof![
        3 => (size(), any::<u8>()).prop_map(|(size, seed)| Change::Write { size, seed }),
        2 => Just(Change::MakeDirectory),
        2 => Just(Change::Remove),
        1 => Just(Change::Reopen),
    ];
    (prop::collection::vec(prop::sample::select(&NAMES[..]), 1..3), change)
}

/// No two blocks of a file are alike.
fn contents(size: usize, seed: u8) -> Vec<u8> {
    (0..size).map(|at| ((at / 512) >> (at % 2 * 8)) as u8 ^ seed).collect()
}

fn listing(volume: &mut Volume) -> Listing {
    let tree = volume.read_tree(volume.root()).unwrap();
    tree.walk().into_iter().map(|(path, tree)| (path, tree.bytes().map(<[u8]>::to_vec))).collect()
}

fn reopened(volume: Volume) -> Volume {
    FileSystem::open(volume.finish(0).unwrap()).unwrap()
}

/// The model changes only if the file system says that it has.
fn apply(volume: &mut Volume, model: &mut Listing, path: &[&str], change: &Change) -> Result<(), Error> {
    let (name, above) = path.split_last().unwrap();
    let (name, key) = (name.as_bytes(), path.join("/").into_bytes());
    if !above.is_empty() && model.get(above.join("/").as_bytes()) != Some(&None) {
        return Ok(());
    }
    let directory = volume.lookup(&above.join("/"))?;
    match *change {
        Change::Write { size, seed } => {
            volume.write_file(directory, name, OWNER, &contents(size, seed))?;
            model.insert(key, Some(contents(size, seed)))
        }
        Change::MakeDirectory => {
            volume.make_directory(directory, name, OWNER).map(|_| model.insert(key, None))?
        }
        Change::Remove => volume.remove(directory, name).map(|()| model.remove(&key))?,
        Change::Reopen => None,
    };
    Ok(())
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(100))]

    /// A small disk fills, and a change that is refused must then leave everything as it was.
    #[test]
    fn changes_leave_a_sound_disk_that_holds_what_was_written(
        edition in edition(),
        blocks in prop_oneof![6u32..30, 140u32..160, Just(6000)],
        changes in prop::collection::vec(change(), 1..16),
    ) {
        let (mut volume, mut model) = (Volume::format(edition, Vec::new(), blocks, 8, OWNER).unwrap(), Listing::new());
        let room = volume.room().unwrap();
        for (path, change) in changes {
            if let Change::Reopen = change {
                volume = reopened(volume);
            }
            let outcome = apply(&mut volume, &mut model, &path, &change);
            prop_assert!(!matches!(outcome, Err(Error::Damaged(_))), "{:?}", outcome);
        }
        let mut volume = reopened(volume);
        prop_assert_eq!((volume.edition(), volume.check().unwrap()), (edition, vec![]));
        prop_assert!(listing(&mut volume) == model);
        for path in model.clone().keys().rev() {
            let path: Vec<&str> = str::from_utf8(path).unwrap().split('/').collect();
            apply(&mut volume, &mut model, &path, &Change::Remove).unwrap();
        }
        prop_assert_eq!(volume.room().unwrap(), room);
    }

    #[test]
    fn a_tree_keeps_its_names_and_attributes(
        edition in edition(),
        files in prop::collection::btree_map("([a-c]/){0,3}[d-z][ -.0-~]{0,13}", (0u16..0o10000, any::<(u8, u8, u32)>(), 0usize..600), 0..60),
    ) {
        let mut tree = Tree::directory(OWNER);
        for (path, &(permissions, (user, group, time), size)) in &files {
            let attributes = Attributes { permissions, user: user.into(), group: group.into(), time };
            tree.insert(path, Tree::file(attributes, contents(size, user))).unwrap();
        }
        let mut volume = Volume::format(edition, Vec::new(), 500, 128, OWNER).unwrap();
        volume.write_tree(volume.root(), &tree).unwrap();
        let mut volume = reopened(volume);
        prop_assert_eq!(volume.check().unwrap(), []);
        let found = volume.read_tree(volume.root()).unwrap();
        prop_assert_eq!(format!("{:?}", found.walk()), format!("{:?}", tree.walk()));
    }

    #[test]
    fn what_repair_calls_mended_passes_the_check(
        edition in edition(),
        slips in prop::collection::vec((any::<prop::sample::Index>(), prop_oneof![0u8..40, any::<u8>()]), 1..4),
    ) {
        let mut tree = Tree::directory(OWNER);
        for (path, size) in [("a/b/c", 1), ("a/large", 6000), ("empty", 0)] {
            tree.insert(path, Tree::file(OWNER, vec![0; size])).unwrap();
        }
        let mut volume = Volume::format(edition, Vec::new(), 60, 16, OWNER).unwrap();
        volume.write_tree(volume.root(), &tree).unwrap();
        let mut image = volume.finish(0).unwrap();
        // The first bytes give the disk's size, and a huge one only makes the test slow.
        let structure: Vec<usize> = (518..image.len()).filter(|&at| image[at] != 0).collect();
        for (place, byte) in slips {
            image[*place.get(&structure)] = byte;
        }
        if let Ok(mut volume) = Volume::open(image) && let Ok(true) = volume.repair() {
            prop_assert_eq!(reopened(volume).check().unwrap(), []);
        }
    }
}
