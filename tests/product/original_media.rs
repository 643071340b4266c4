//! Images, boot ROM entries and SIMH command files, tried with tiny programs of our own.

use crate::original::{attachment, converse};
use crate::support::{Ran, Scratch};
use std::io::Write;

/// `add #'A', r0; movb r0, @#0177566; halt`, which prints the unit that was booted as a letter.
pub const PRINT_UNIT: [u16; 5] = [0o062700, 0o101, 0o110037, 0o177566, 0];

pub fn bytes(words: &[u16]) -> Vec<u8> {
    words.iter().flat_map(|word| word.to_le_bytes()).collect()
}

pub fn magnetic_tape(program: &[u16]) -> Vec<u8> {
    let record =
        |data: &[u8]| [&(data.len() as u32).to_le_bytes(), data, &(data.len() as u32).to_le_bytes()].concat();
    [record(b"a label!"), record(&bytes(program))].concat()
}

pub fn paper_tape(program: &[u16]) -> Vec<u8> {
    let block = |data: &[u16]| {
        let block = bytes(&[&[1, 6 + 2 * data.len() as u16, 0o1000], data].concat());
        [&[0; 9], &block[..], &[block.iter().fold(0, |sum: u8, byte| sum.wrapping_sub(*byte))]].concat()
    };
    [block(program), block(&[])].concat()
}

fn boot(scratch: &Scratch, attachment: &str) -> Ran {
    scratch.shellmound(&["boot", "pdp11", "--attach", attachment, "--script", "wait"])
}

pub fn with_images() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("wait", "sleep 9");
    scratch.write("disk", bytes(&PRINT_UNIT));
    scratch.write("reel", magnetic_tape(&PRINT_UNIT));
    scratch.write("paper", paper_tape(&[&[0o005000], &PRINT_UNIT[..]].concat()));
    scratch
}

pub fn follow(scratch: &Scratch, commands: impl AsRef<[u8]>) -> Ran {
    scratch.write("boot.ini", commands);
    scratch.shellmound(&["boot.ini", "--script", "wait"])
}

#[test]
fn the_rom_boots_every_kind_of_device_and_leaves_a_short_image_alone() {
    let scratch = with_images();
    for (attachment, unit) in
        [("rp1=disk", "B"), ("rk7=disk", "H"), ("rl3=disk", "D"), ("tm2=reel", "C"), ("ptr=paper", "A")]
    {
        assert_eq!(boot(&scratch, attachment).ok(), unit, "{attachment}");
    }
    assert_eq!(scratch.read("disk"), bytes(&PRINT_UNIT));
}

#[test]
fn compressed_and_read_only_images_boot_with_a_warning() {
    let (scratch, image) = (with_images(), bytes(&PRINT_UNIT));
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    gzip.write_all(&image).unwrap();
    scratch.write("gz", gzip.finish().unwrap());
    scratch.write(
        "zst",
        ruzstd::encoding::compress_to_vec(&image[..], ruzstd::encoding::CompressionLevel::Fastest),
    );
    scratch.write_with_mode("locked", &image, 0o444);
    for (name, why) in [("gz", "compressed"), ("zst", "compressed"), ("locked", "read-only")] {
        let ran = boot(&scratch, &format!("rk0={name}"));
        assert!(
            ran.out == "A" && ran.err.contains(&format!("{why}, so changes to it will not be kept")),
            "{ran:?}"
        );
    }
    for name in ["gz", "zst"] {
        scratch.write("cut", &scratch.read(name)[..14]);
        boot(&scratch, "rk0=cut").refused("is damaged");
    }
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut stream = flate2::GzBuilder::new()
        .filename("x")
        .comment("y")
        .extra([1, 2, 0, 0])
        .write(Vec::new(), flate2::Compression::fast());
    stream.write_all(bytes).and_then(|()| stream.finish()).unwrap()
}

/// Its members are stored, and not compressed.
fn zip(members: &[(&str, &[u8])]) -> Vec<u8> {
    let (mut file, mut directory) = (Vec::new(), Vec::new());
    for (name, data) in members {
        let mut sum = flate2::Crc::new();
        sum.update(data);
        let sizes = [sum.sum(), data.len() as u32, data.len() as u32].map(u32::to_le_bytes).concat();
        let shared = [bytes(&[10, 0, 0, 0, 33]), sizes, bytes(&[name.len() as u16, 0])].concat();
        let offset = (file.len() as u32).to_le_bytes();
        directory.extend([b"PK\x01\x02\x0a\0", &shared[..], &[0; 10], &offset, name.as_bytes()].concat());
        file.extend([b"PK\x03\x04", &shared[..], name.as_bytes(), data].concat());
    }
    let count = members.len() as u16;
    let end = bytes(&[0, 0, count, count, directory.len() as u16, 0, file.len() as u16, 0, 0]);
    [&file[..], &directory, b"PK\x05\x06", &end].concat()
}

#[test]
fn every_valid_form_of_gzip_and_zstd_is_unpacked() {
    let (scratch, image) = (with_images(), bytes(&PRINT_UNIT));
    let (first, rest) = image.split_at(3);
    let frame =
        |data: &[u8]| [b"\x28\xb5\x2f\xfd\0\0", &[(data.len() << 3 | 1) as u8, 0, 0][..], data].concat();
    let skipped = b"\x5f\x2a\x4d\x18\x02\0\0\0ab".to_vec();
    for file in [
        [gzip(first), gzip(&[]), gzip(rest), vec![0; 700]].concat(),
        [skipped.clone(), frame(first), skipped.clone(), frame(rest), skipped].concat(),
    ] {
        scratch.write("packed", &file);
        assert_eq!(boot(&scratch, "rk0=packed").ok(), "A");
        scratch.write("packed", [&file[..], b"more"].concat());
        boot(&scratch, "rk0=packed").refused("is damaged");
    }
}

#[test]
fn an_image_is_taken_from_a_zip_archive_if_it_is_clear_which() {
    let (scratch, image) = (with_images(), bytes(&PRINT_UNIT));
    scratch.write("one.zip", zip(&[("README.txt", b"words"), ("kit/a.dsk", &image)]));
    scratch.write("two.zip", zip(&[("a.dsk", &[0; 9]), ("b.dsk", &image)]));
    assert_eq!([boot(&scratch, "rk0=one.zip").ok(), boot(&scratch, "rk1=two.zip/b.dsk").ok()], ["A", "B"]);
    boot(&scratch, "rk0=two.zip").refused("holds a.dsk, b.dsk");
    boot(&scratch, "rk0=two.zip/c.dsk").refused("has no c.dsk");
    scratch.write("cut.zip", &scratch.read("one.zip")[..60]);
    boot(&scratch, "rk0=cut.zip").refused("damaged");
}

#[test]
fn what_is_plainly_not_an_image_is_refused_by_name() {
    let scratch = with_images();
    for (contents, what) in [
        (&b"<!DOCTYPE html>\n<html>Not found"[..], "a web page"),
        (b"version https://git-lfs.github.com/spec/v1\n", "Git LFS"),
        (b"set cpu 11/70\n", "a text file"),
        (b"%PDF-1.4\n\xff\xfe", "a PDF document"),
        (b"conectix\0\0\0\x02", "VHD"),
        (&[magnetic_tape(&PRINT_UNIT), vec![0; 8]].concat(), "a tape image"),
    ] {
        scratch.write("file", contents);
        boot(&scratch, "rk0=file").refused(what);
    }
}

#[test]
fn a_stated_type_wins_over_a_footer_and_a_footer_over_the_size() {
    let scratch = with_images();
    let footer = format!("{:\0<512}", format!("{:\0<68}RL02", "simhPDP-11"));
    scratch.write("marked", [&bytes(&PRINT_UNIT)[..], &[0; 502], footer.as_bytes()].concat());
    let shown =
        follow(&scratch, "at rl0 disk\nat -r rl1 marked\nset rl2 rl01\nat -r rl2 marked\nsh rl\nq").ok();
    assert!(
        ["rl0: disk, rl01", "rl1: marked, rl02", "rl2: marked, rl01"].iter().all(|line| shown.contains(line)),
        "{shown}"
    );
}

#[test]
fn what_cannot_boot_is_refused() {
    let scratch = with_images();
    scratch.write("blank", [0; 600]);
    boot(&scratch, "rk0=blank").refused("first block is blank");
    boot(&scratch, "ptr=disk").refused("absolute loader");
    boot(&scratch, "ptp=disk").refused("nothing to boot");
    boot(&scratch, "rl4=disk").refused("no drive `rl4`");
    scratch
        .shellmound(&["boot", "--attach", "rk0=disk", "--model", "11/40", "--memory", "1M"])
        .refused("at most 248K");
}

#[test]
fn a_command_file_takes_abbreviations_and_names_what_it_ignores() {
    let commands = "\u{feff}; a comment\r\nSET CPU 11/35, 56K\r\nset cr enabled\r\nat rk1 disk ; a pack\r\nb rk1\r\n\
                    lo paper\r\nd 1004 132\r\ng\r\necho done\r\nq\r\n";
    let ran = follow(&with_images(), commands);
    assert_eq!((ran.status, &*ran.out), (0, "BZdone\r\n"), "{}", ran.err);
    assert!(
        ran.err.contains("line 2: SET CPU 11/35, 56K: using the nearest model, the 11/40"),
        "{}",
        ran.err
    );
    assert!(ran.err.contains("line 3: set cr enabled: ignored"), "{}", ran.err);
    assert_eq!(ran.err.matches("ignored").count(), 1);
}

#[test]
fn a_command_file_answers_what_it_expects() {
    // Prints `?`, then echoes what is typed.
    let echo =
        [0o112737, 0o77, 0o177566, 0o105737, 0o177560, 0o100375, 0o113737, 0o177562, 0o177566, 0o000771];
    let scratch = with_images();
    scratch.write("echo", paper_tape(&echo));
    for commands in [
        "load echo\nexpect \"?\" send \"a;\"; continue\nexpect ';' send after=1000,'b'; go\nrun",
        "load echo\nexpect \"?\"\ngo\nsend \"a;\"\nexpect \";\"\ngo\nsend \"b\"\ngo",
        "load echo\ngo\nexpect \"?\"\nsend \"a;\"\nexpect \";\"\nsend \"b\"",
    ] {
        assert_eq!(follow(&scratch, commands).ok(), "?a;b", "{commands}");
    }
}

#[test]
fn no_command_file_panics() {
    let words = "set|cpu|rl0|at|det|d|go|run|boot|load|send|expect|-r|-|\"|'|\\|;|,|é|0|1001|177777|77777777777|0-7|\
                 17777776|rk0|ptr|disk|paper|after=9|\"x\"|0K|8K|11/40|pc|sr|reset|locked|ex|-m|-b|-v|-w|mov|\
                 #1,(r0)+|.-2|break|1000[2]|step|if|(|)|==|%1|%x:~-3,1%|env|x=1|else|on|error|call|:a|a|return|shift|show|\
                 dz|dci|lines=99|vector=776|address=177560|en|throttle|0/0|rq0|badblock|ksp|r0-pc|0/7|echof|until|exist";
    let (scratch, words, mut rng) =
        (with_images(), words.split('|').collect::<Vec<_>>(), fastrand::Rng::with_seed(7));
    scratch.write("wait", "sleep 0.01");
    for _ in 0..crate::effort::cases(25) {
        let line = |_| {
            (0..rng.usize(1..5)).map(|_| words[rng.usize(..words.len())]).collect::<Vec<_>>().join(" ") + "\n"
        };
        let ran = follow(&scratch, (0..200).map(line).collect::<String>());
        assert!(matches!(ran.status, 0 | 1 | 125), "{}", ran.err);
    }
}

#[test]
#[ignore = "needs v6.dsk and DEC's BASIC tape in SHELLMOUND_MEDIA"]
fn command_files_in_the_tutorials_style_boot_real_systems() {
    let scratch = Scratch::new();
    let path = |name| attachment("", name).replace("--attach==", "");
    let unix = format!(
        "set cpu 11/40\nset tto 7b\nattach rk0 {}\nd sr 173030\nexpect \"@\" send \"unix\\r\"; continue\nboot rk0\n",
        path("v6.dsk")
    );
    let basic = format!("set cpu 11/20\nset cpu 32k\nload {}\ngo\n", path("DEC-11-AJPB-PB.ptap"));
    for (commands, dialogue) in
        [(unix, "#  => ls /\n RKUNIX"), (basic, "*O  =>\n READY => PRINT 111*111\n 12321")]
    {
        scratch.write("boot.ini", commands);
        converse(&scratch, &["--scratch", "--ini", "boot.ini"], dialogue).ok();
    }
}
