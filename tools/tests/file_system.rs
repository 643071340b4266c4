//! Seventh Edition file-system images.

use shellmound_tools::fs::{Attributes, Edition, Error, FileSystem, ROOT};

const PLAIN: Attributes = Attributes { permissions: 0o644, user: 5, group: 6, time: 1000 };

fn empty(blocks: u32) -> FileSystem<Vec<u8>> {
    FileSystem::format(Edition::Seventh, Vec::new(), blocks, 16, PLAIN).unwrap()
}

#[test]
fn files_of_every_depth_of_indirection_come_back_whole() {
    for blocks in [0, 1, 10, 11, 138, 139, 16_522, 16_523] {
        let bytes: Vec<u8> = (0..(blocks * 512usize).saturating_sub(7)).map(|n| (n % 253) as u8).collect();
        let mut file_system = empty(17_000);
        let directory = file_system.make_directory(ROOT, b"fourteen-bytes", PLAIN).unwrap();
        file_system.write_file(directory, b"file", PLAIN, &bytes).unwrap();
        let mut reopened = FileSystem::open(file_system.finish(0).unwrap()).unwrap();
        let file = reopened.lookup("/fourteen-bytes/file").unwrap();
        assert!(reopened.read(file).unwrap() == bytes, "{blocks} blocks");
        assert_eq!((reopened.inode(file).unwrap().user, reopened.inode(ROOT).unwrap().links), (5, 3));
    }
}

#[test]
fn a_replaced_file_gives_its_blocks_back() {
    let mut file_system = empty(30);
    for round in 0..20 {
        file_system.write_file(ROOT, b"file", PLAIN, &[round; 4000]).unwrap();
    }
    assert_eq!(file_system.entries(ROOT).unwrap().len(), 1);
}

#[test]
fn each_limit_has_its_own_error() {
    assert!(matches!(empty(30).write_file(ROOT, b"big", PLAIN, &[1; 20_000]), Err(Error::Full)));
    assert!(matches!(empty(30).write_file(ROOT, b"fifteen-letters", PLAIN, b""), Err(Error::NameTooLong(_))));
    assert!(matches!(empty(30).write_file(ROOT, b"a/b", PLAIN, b""), Err(Error::BadName(_))));
    assert!(matches!(FileSystem::open(vec![0; 4096]), Err(Error::NotAFileSystem)));
    let mut file_system = empty(30);
    let outcome = (0..15).try_for_each(|n| file_system.write_file(ROOT, &[b'a' + n], PLAIN, b"").map(drop));
    assert!(matches!(outcome, Err(Error::NoInodes)));
}
