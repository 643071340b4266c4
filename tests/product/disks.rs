//! `shellmound disk`.

use crate::support::{MACHINES, Ran, Scratch, media};

fn disk(scratch: &Scratch, words: &str) -> Ran {
    scratch.shellmound(&[&["disk"], &words.split(' ').collect::<Vec<_>>()[..]].concat())
}

fn pattern(length: usize) -> Vec<u8> {
    (0..length).map(|n| (n % 251) as u8).collect()
}

#[test]
fn trees_go_in_and_out_of_both_editions() {
    for edition in ["", " --sixth"] {
        let scratch = Scratch::new();
        scratch.write("tree/a/b/note", "hello\n");
        scratch.write("tree/huge", pattern(1_000_000));
        scratch.write("extra", pattern(4097));
        disk(&scratch, &format!("new image --from tree{edition}")).ok();
        let empty_room = disk(&scratch, "check image").ok();
        disk(&scratch, "put image extra /a/renamed").ok();
        disk(&scratch, "put image tree/a/b /").ok();
        assert_eq!(disk(&scratch, "ls -R image").ok(), "a\na/b\na/b/note\na/renamed\nb\nb/note\nhuge\n");
        assert!(disk(&scratch, "ls -l image huge").ok().contains(" 1000000 "));
        assert_eq!(disk(&scratch, "get image b/note -").ok(), "hello\n");
        disk(&scratch, "get image / out").ok();
        assert!(
            scratch.read("out/huge") == pattern(1_000_000) && scratch.read("out/a/renamed") == pattern(4097)
        );
        disk(&scratch, "rm image b").refused("not empty");
        disk(&scratch, "rm -r image b a/renamed").ok();
        assert_eq!(disk(&scratch, "check image").ok(), empty_room);
    }
}

#[test]
fn a_failure_changes_nothing() {
    let scratch = Scratch::new();
    scratch.write("tree/small", "x\n");
    scratch.write("tree/too-big", pattern(60_000));
    disk(&scratch, "new image --blocks 100").ok();
    let before = scratch.read("image");
    disk(&scratch, "put image tree").refused("the disk is full");
    disk(&scratch, "put image tree/small /no/such").refused("does not exist");
    disk(&scratch, "rm image absent").refused("does not exist");
    disk(&scratch, "new image").refused("exists already");
    disk(&scratch, "ls tree/small").refused("not a Sixth or Seventh Edition file system");
    assert!(scratch.read("image") == before);
}

#[test]
fn a_new_disk_is_a_home_disk_that_the_guest_leaves_consistent() {
    let scratch = Scratch::new();
    scratch.write("tree/note", "hello\n");
    disk(&scratch, "new image --from tree").ok();
    for machine in MACHINES {
        let keys = format!("mkdir {machine}; cp note /bin/ed {machine}\n");
        Ran::from(scratch.raw(&["boot", machine, "--shell", "mashey", "--home", "image"], keys.as_bytes()))
            .ok();
        assert_eq!(disk(&scratch, &format!("get image {machine}/note -")).ok(), "hello\n");
        disk(&scratch, "check image").ok();
        assert_eq!(scratch.read("image").len(), 9614 * 512);
    }
}

/// An image with one file, whose name in the root has been replaced by `entry`.
fn with_entry(scratch: &Scratch, entry: &[u8]) {
    scratch.write("tree/victim-name-14", "data\n");
    disk(scratch, "new image --blocks 100 --from tree").ok();
    let mut image = scratch.read("image");
    let at = image.windows(14).position(|name| name == b"victim-name-14").unwrap() - 2;
    image[at..at + entry.len()].copy_from_slice(entry);
    scratch.write("image", image);
}

#[test]
fn get_never_writes_outside_its_target() {
    for name in ["../escaped\0", "/tmp/escaped\0", "x/../../esc\0"] {
        let scratch = Scratch::new();
        with_entry(&scratch, &[&[3, 0], name.as_bytes()].concat());
        disk(&scratch, "get image / deep/out").refused("cannot be a file's name");
        assert_eq!(scratch.path("deep").read_dir().unwrap().count(), 1);
    }
}

#[test]
fn check_names_faults_and_repair_rescues_a_lost_file() {
    let scratch = Scratch::new();
    with_entry(&scratch, &[9, 0]);
    let ran = disk(&scratch, "check image");
    assert_eq!(ran.status, 1);
    assert!(
        ran.out.contains("for inode 9, which is not in use") && ran.out.contains("inode 3 has no name"),
        "{}",
        ran.out
    );
    assert!(disk(&scratch, "check --repair image").ok().contains("repaired"));
    assert_eq!(disk(&scratch, "get image lost.3 -").ok(), "data\n");
    assert!(disk(&scratch, "check image").ok().starts_with("consistent"));
}

#[test]
#[ignore = "needs v6.dsk in SHELLMOUND_MEDIA"]
fn the_sixth_edition_reads_what_we_put_and_finds_its_disk_sound() {
    let scratch = Scratch::new();
    scratch.write("image", std::fs::read(media("v6.dsk")).unwrap());
    scratch.write("note", "from the host\n".repeat(1000));
    disk(&scratch, "rm -r image /usr/games").ok();
    disk(&scratch, "put image note /usr").ok();
    let keys = "expect \"@\"\nsend \"unix\\r\"\nexpect \"login: \"\nsend \"root\\r\"\nexpect \"# \"\n\
                send \"wc /usr/note; icheck /dev/rk0\\r\"\nexpect \"1000\"\nexpect \"free\"\nexpect \"# \"\n";
    scratch.write("keys", keys);
    let console = scratch.shellmound(&["boot", "pdp11", "--attach", "rk0=image", "--script", "keys"]).ok();
    let report = console.split_once("icheck").unwrap().1;
    assert!(["dup", "bad", "missing"].iter().all(|fault| !report.contains(fault)), "{console}");
}
