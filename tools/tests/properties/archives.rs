//! Any files come back whole from each kind of archive, and a cut never passes for a whole file.

#[path = "../../../tests/product/archives/writers.rs"]
mod writers;

use proptest::prelude::*;
use shellmound_tools::archive::{self, Format, Part};
use std::collections::BTreeMap;
use writers::Files;

type Contents = BTreeMap<String, Vec<u8>>;
type Writer = fn(Files) -> Vec<u8>;

const WRITERS: [(Format, Writer); 5] = [
    (Format::Tar, writers::tar),
    (Format::Tp, writers::tp),
    (Format::Cpio, writers::cpio),
    (Format::Ar, writers::sixth_ar),
    (Format::Ar, writers::seventh_ar),
];

/// Names that every format has room for. Some files are archives themselves, or end where a block does.
fn files() -> impl Strategy<Value = Contents> {
    let bytes = prop_oneof![
        4 => prop::collection::vec(any::<u8>(), 0..700),
        2 => (prop::sample::select(&[0u8, b' ', b'\n', 0xff][..]), prop::sample::select(&[0usize, 1, 511, 512, 513, 1024][..]))
            .prop_map(|(byte, size)| vec![byte; size]),
        1 => prop::sample::select(&WRITERS[..]).prop_map(|(_, write)| write(&[("inner", b"text")])),
    ];
    prop::collection::btree_map("[a-z0-9][!-.0-~]{0,7}", bytes, 1..6)
}

fn written(write: Writer, files: &Contents) -> Vec<u8> {
    write(&Vec::from_iter(files.iter().map(|(name, bytes)| (&name[..], &bytes[..]))))
}

fn held(part: &Part) -> Contents {
    let file = |(name, tree): (&[u8], &shellmound_tools::fs::Tree)| {
        (String::from_utf8_lossy(name).into_owned(), tree.bytes().unwrap_or_default().to_vec())
    };
    part.tree.children().map(file).collect()
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(600))]

    #[test]
    fn files_come_back_whole(files in files(), kind in 0..WRITERS.len(), is_on_tape: bool) {
        let (format, write) = WRITERS[kind];
        let image = written(write, &files);
        let parts = archive::open(&if is_on_tape { writers::tape(&[image]) } else { image }).unwrap();
        prop_assert_eq!((parts.len(), parts[0].format), (1, format));
        prop_assert!(parts[0].damage.is_empty(), "{:?}", parts[0].damage);
        prop_assert_eq!(held(&parts[0]), files);
    }

    #[test]
    fn a_file_that_a_cut_shortens_is_reported(files in files(), kind in 0..WRITERS.len(), cut: prop::sample::Index) {
        let image = written(WRITERS[kind].1, &files);
        for part in archive::open(&image[..cut.index(image.len())]).unwrap_or_default() {
            for (name, bytes) in held(&part) {
                prop_assert!(files.get(&name).is_some_and(|whole| whole.starts_with(&bytes)), "{}", name);
                prop_assert!(bytes == files[&name] || !part.damage.is_empty(), "{}", name);
            }
        }
    }
}
