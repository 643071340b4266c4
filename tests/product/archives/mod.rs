//! `shellmound disk` on tapes, archives and packs.

pub mod samples;
mod writers;

use crate::support::{Ran, Scratch, media};
use proptest::prelude::*;
use samples::{
    Files, bsd_disk, cpio, gzip, pack, seventh_ar, sixth_ar, sixth_disk, tape, tar, tar_header, tp, unpacked,
};
use shellmound_tools::archive::{self, View};

type Writer = fn(Files) -> Vec<u8>;

const FORMATS: [(&str, Writer); 6] = [
    ("a tar archive", tar),
    ("a tp archive", tp),
    ("a cpio archive", cpio),
    ("an ar archive", sixth_ar),
    ("an ar archive", seventh_ar),
    ("a 2.9BSD disk", bsd_disk),
];
const FILES: Files = &[("a", b"odd"), ("empty", b""), ("run", b"echo hi\n"), ("zlarge", &[b'x'; 7001])];

fn disk(scratch: &Scratch, words: &str) -> Ran {
    scratch.shellmound(&[&["disk"], &words.split(' ').collect::<Vec<_>>()[..]].concat())
}

fn holding(image: impl AsRef<[u8]>) -> Scratch {
    let scratch = Scratch::new();
    scratch.write("image", image);
    scratch
}

fn under(folder: &str, files: Files) -> Vec<(String, Vec<u8>)> {
    files.iter().map(|(name, data)| (format!("{folder}/{name}"), data.to_vec())).collect()
}

#[test]
fn every_format_opens_bare_on_tape_and_compressed() {
    for (what, write) in FORMATS {
        let bare = write(FILES);
        for image in [gzip(&bare), tape(std::slice::from_ref(&bare)), gzip(&tape(&[write(FILES)])), bare] {
            let scratch = holding(image);
            assert_eq!(disk(&scratch, "ls image").ok(), "a\nempty\nrun\nzlarge\n", "{what}");
            assert!(disk(&scratch, "ls -l image run").ok().ends_with(" 8 1977-05-31 00:00 run\n"), "{what}");
            assert_eq!(disk(&scratch, "get image /a -").ok(), "odd", "{what}");
            let ran = disk(&scratch, "get image / out");
            assert_eq!((ran.status, &*ran.err), (0, ""), "{what}");
            assert!(unpacked(&scratch, "out") == under("out", FILES), "{what}");
            disk(&scratch, "get image absent").refused("`absent` does not exist");
        }
    }
}

#[test]
fn a_file_from_compress_opens() {
    let scratch = holding(PACKED);
    assert_eq!(disk(&scratch, "get image a -").ok(), "ab".repeat(20));
}

/// What `compress` makes of a Sixth Edition archive with one member.
const PACKED: &[u8] = b"\x1f\x9d\x90\x6d\xfe\x85\x01\x40\xb0\xa0\xc1\x82\x28\x00\x84\x11\xb3\xb0\
    \x21\xc3\x87\x0e\x23\x42\x9c\x28\xd1\x21";

#[test]
fn only_a_plain_disk_is_changed_or_checked() {
    let others = [("a tape image", tape(&[sixth_disk(FILES)])), ("a gzip file", gzip(&sixth_disk(FILES)))];
    for (what, image) in FORMATS.map(|(what, write)| (what, write(FILES))).into_iter().chain(others) {
        let scratch = holding(&image);
        scratch.write("new", "new\n");
        for words in ["put image new", "rm image run", "check image", "check --repair image"] {
            disk(&scratch, words).refused(&format!("this is {what}; only"));
        }
        assert!(scratch.read("image") == image);
    }
}

#[test]
fn a_tapes_other_files_are_named_by_their_place() {
    let scratch = holding(tape(&[b"boot".to_vec(), tar(&[("d/one", b"1")]), cpio(&[("two", b"2")])]));
    let ran = disk(&scratch, "ls -R image");
    assert!(ran.err.contains("/file2 is the cpio archive at file 2"), "{}", ran.err);
    assert_eq!(ran.ok(), "d\nd/one\nfile0\nfile2\nfile2/two\n");
    assert_eq!(disk(&scratch, "get image file2/two -").ok(), "2");
}

#[test]
fn every_file_system_of_a_pack_is_read_and_changed() {
    let scratch = holding(pack(&[("src/run", b"echo hi\n")]));
    scratch.write("new", "new\n");
    assert_eq!(disk(&scratch, "ls image").ok(), "block18452\ndev\netc\nusr\n");
    assert_eq!(disk(&scratch, "get image usr/src/run -").ok(), "echo hi\n");
    assert_eq!(disk(&scratch, "get image block18452/stray -").ok(), "old\n");

    let before = scratch.read("image");
    disk(&scratch, "rm image etc/rc usr/absent").refused("does not exist");
    assert!(scratch.read("image") == before);
    disk(&scratch, "put image new /usr/src").ok();
    disk(&scratch, "rm image usr/src/run block18452/stray").ok();
    assert_eq!(disk(&scratch, "ls -R image usr block18452").ok(), "usr/src\nusr/src/new\n");
    assert!(scratch.read("image")[..18392 * 512] == before[..18392 * 512]);
    let report = disk(&scratch, "check image").ok();
    assert!(report.starts_with("consistent: ") && report.contains("\n/usr: consistent: "), "{report}");
}

#[test]
fn no_name_leads_outside_the_target() {
    let files: Files = &[("../up", b"1"), ("/rooted", b"2"), ("x/../../../far", b"3")];
    for write in [tar, tp, cpio, seventh_ar] {
        let scratch = holding(write(files));
        let ran = disk(&scratch, "get image / deep/er/out");
        assert!(ran.err.contains("/up: its name led out of the archive"), "{}", ran.err);
        ran.ok();
        assert_eq!(
            unpacked(&scratch, "deep"),
            under("deep/er/out", &[("far", b"3"), ("rooted", b"2"), ("up", b"1")])
        );
    }
}

#[test]
fn links_become_copies_and_are_never_followed_out() {
    let links =
        [("hard", "1real"), ("soft", "2real"), ("away", "2../..")].map(|(name, to)| tar_header(name, 0, to));
    let first = tar(&[("real", b"data")]);
    let scratch = holding([&first[..1024], &links.concat(), &tar(&[("away/in", b"in")])].concat());
    let ran = disk(&scratch, "get image / deep/out");
    assert!(ran.err.contains("/away: left out: a symbolic link"), "{}", ran.err);
    let expected: Files = &[("away/in", b"in"), ("hard", b"data"), ("real", b"data"), ("soft", b"data")];
    assert_eq!(unpacked(&scratch, "deep"), under("deep/out", expected));
}

#[test]
fn an_archive_is_not_replaced_by_its_own_member() {
    let image = tar(&[("image", b"inner")]);
    let scratch = holding(&image);
    disk(&scratch, "get image /").refused("would be replaced");
    assert!(scratch.read("image") == image);
}

#[test]
fn what_comes_before_a_cut_is_saved() {
    for (what, write) in FORMATS {
        for whole in [write(FILES), tape(&[write(FILES)])] {
            let scratch = holding(&whole[..whole.len() - 4000]);
            let ran = disk(&scratch, "get image / out");
            assert!(
                ran.status == 125 && ran.err.contains("/zlarge: ") && ran.err.contains("cut off"),
                "{what}: {ran:?}"
            );
            assert_eq!(scratch.read("out/run"), b"echo hi\n");
            assert!(scratch.read("out/zlarge").starts_with(&[b'x'; 2000]), "{what}");
            assert_eq!(disk(&scratch, "get image run -").ok(), "echo hi\n");
        }
    }
    let packed = gzip(&tar(FILES));
    let scratch = holding(&packed[..packed.len() - 10]);
    let ran = disk(&scratch, "get image / out");
    assert!(ran.status == 125 && ran.err.contains("this gzip file is damaged or cut off"), "{ran:?}");
    assert_eq!(scratch.read("out/run"), b"echo hi\n");
}

#[test]
fn reading_goes_on_after_a_bad_header() {
    for (write, first_header) in [(tar as Writer, 1024), (tp, 512 + 64), (cpio, 32)] {
        let mut image = write(FILES);
        image[first_header] ^= 1;
        let ran = disk(&holding(image), "ls image");
        assert!(ran.status == 125 && ran.err.contains("damaged"), "{ran:?}");
        assert_eq!(ran.out, "a\nrun\nzlarge\n");
    }
}

#[test]
fn a_spoilt_start_is_named() {
    let mut image = tar(FILES);
    image[0] ^= 1;
    let ran = disk(&holding(image), "ls image");
    assert!(ran.out == "empty\nrun\nzlarge\n" && ran.err.contains("damaged from byte 0"), "{ran:?}");
    disk(&holding(""), "ls image").refused("it is empty");
    disk(&holding("!<arch>\r\n"), "ls image").refused("its line ends have been changed");
}

#[test]
fn a_tp_name_ends_where_rubbish_starts() {
    assert_eq!(
        disk(&holding(tp(&[("one", b"1"), ("two", b"2"), ("long\x07\x06\u{e9}", b"3")])), "get image long -")
            .ok(),
        "3"
    );
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(crate::effort::cases(2000) as u32))]

    #[test]
    fn no_damage_panics_or_makes_a_path_that_climbs(
        format in 0..FORMATS.len() + 1,
        is_on_tape: bool,
        slips in prop::collection::vec((any::<prop::sample::Index>(), prop_oneof![Just(0xff), Just(b'/'), any::<u8>()]), 0..6),
        cut in prop::option::weighted(0.3, any::<prop::sample::Index>()),
    ) {
        let mut image = FORMATS.get(format).map_or(sixth_disk as Writer, |format| format.1)(FILES);
        if is_on_tape {
            image = tape(&[image, tar(FILES)]);
        }
        let structure: Vec<usize> = (0..image.len() - 1).filter(|&at| !matches!(image[at..at + 2], [0, 0] | [b'x', b'x'])).collect();
        for (place, byte) in slips {
            image[*place.get(&structure)] = byte;
        }
        image.truncate(cut.map_or(image.len(), |cut| cut.index(image.len())));
        archive::describe(&image);
        if let Ok(parts) = archive::open_all(&image) {
            let tree = View::of(parts).tree;
            prop_assert!(tree.walk().iter().all(|(path, _)| path != b".." && !path.ends_with(b"/..")));
        }
    }
}

#[test]
#[ignore = "needs v6.tap.gz, v7.tap.gz, v7.dsk, pwb_usr.tap and bsd.dsk in SHELLMOUND_MEDIA"]
fn distribution_media_open_whole() {
    let expected = [
        ("v6.tap.gz", "usr/source/s1/run", "cc -s -f -O ac.c\n"),
        ("v7.tap.gz", "usr/src/libm/mklib", "ar rc libm.a"),
        ("v7.dsk", "usr/src/libm/mklib", "ar rc libm.a"),
        ("pwb_usr.tap", "man/man1/ar.1", ".th AR I"),
        ("bsd.dsk", "2.9stamp", "Berkeley UNIX"),
    ];
    for (name, path, start) in expected {
        let scratch = Scratch::new();
        scratch.shellmound(&["disk", "get", media(name).to_str().unwrap(), "/", "out"]).ok();
        assert!(scratch.read(&format!("out/{path}")).starts_with(start.as_bytes()), "{name}");
    }
}

#[test]
#[ignore = "needs v6.dsk and v7.dsk in SHELLMOUND_MEDIA"]
fn the_host_and_the_guests_ar_agree_on_real_libraries() {
    for name in ["v6.dsk", "v7.dsk"] {
        let scratch = Scratch::new();
        scratch.shellmound(&["disk", "get", media(name).to_str().unwrap(), "lib/libc.a"]).ok();
        disk(&scratch, "get libc.a / host").ok();
        scratch.run("pdp11", &["--put", "libc.a", "--get", "guest", "-c", "ar x libc.a; rm libc.a"]).ok();
        let contents =
            |folder| unpacked(&scratch, folder).into_iter().map(|(_, bytes)| bytes).collect::<Vec<_>>();
        assert!(contents("host").len() > 70 && contents("host") == contents("guest"), "{name}");
    }
}
