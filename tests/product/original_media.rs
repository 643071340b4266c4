//! Images, boot ROM entries and SIMH command files, tried with tiny programs of our own.

use crate::original::{attachment, converse};
use crate::support::{Ran, Scratch};
use std::io::{BufRead, BufReader, Read, Write};
use std::process::Stdio;

/// `add #'A', r0; movb r0, @#0177566; halt`, which prints the unit that was booted as a letter.
const PRINT_UNIT: [u16; 5] = [0o062700, 0o101, 0o110037, 0o177566, 0];

fn bytes(words: &[u16]) -> Vec<u8> {
    words.iter().flat_map(|word| word.to_le_bytes()).collect()
}

fn magnetic_tape(program: &[u16]) -> Vec<u8> {
    let record =
        |data: &[u8]| [&(data.len() as u32).to_le_bytes(), data, &(data.len() as u32).to_le_bytes()].concat();
    [record(b"a label!"), record(&bytes(program))].concat()
}

fn paper_tape(program: &[u16]) -> Vec<u8> {
    let block = |data: &[u16]| {
        let block = bytes(&[&[1, 6 + 2 * data.len() as u16, 0o1000], data].concat());
        [&[0; 9], &block[..], &[block.iter().fold(0, |sum: u8, byte| sum.wrapping_sub(*byte))]].concat()
    };
    [block(program), block(&[])].concat()
}

fn boot(scratch: &Scratch, attachment: &str) -> Ran {
    scratch.shellmound(&["boot", "pdp11", "--attach", attachment, "--script", "wait"])
}

fn with_images() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("wait", "sleep 9");
    scratch.write("disk", bytes(&PRINT_UNIT));
    scratch.write("reel", magnetic_tape(&PRINT_UNIT));
    scratch.write("paper", paper_tape(&[&[0o005000], &PRINT_UNIT[..]].concat()));
    scratch
}

fn follow(scratch: &Scratch, commands: impl AsRef<[u8]>) -> Ran {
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
                 17777776|rk0|ptr|disk|paper|after=9|\"x\"|0K|8K|11/40|pc|sr|reset|locked";
    let (scratch, words, mut rng) =
        (with_images(), words.split('|').collect::<Vec<_>>(), fastrand::Rng::with_seed(7));
    scratch.write("wait", "sleep 0.01");
    for _ in 0..crate::effort::cases(25) {
        let line = |_| {
            (0..rng.usize(1..5)).map(|_| words[rng.usize(..words.len())]).collect::<Vec<_>>().join(" ") + "\n"
        };
        let ran = follow(&scratch, (0..200).map(line).collect::<String>());
        assert!(matches!(ran.status, 0 | 125), "{}", ran.err);
    }
}

#[test]
fn a_telnet_client_talks_to_a_line_of_the_multiplexer() {
    // Enables line 0 both ways, then sends back each character plus one.
    let program = [
        0o012701, 0o160100, 0o012761, 0o10000, 2, 0o005261, 4, 0o012711, 0o40, 0o016100, 2, 0o100375,
        0o005200, 0o005711, 0o100376, 0o110061, 6, 0o000767,
    ];
    let scratch = Scratch::new();
    scratch.write("disk", bytes(&program));
    let mut command = scratch.command(&["boot", "--attach", "rk0=disk", "--attach", "dz=0"]);
    let mut child =
        command.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap();
    let note = BufReader::new(child.stderr.take().unwrap()).lines().next().unwrap().unwrap();
    let port: u16 = note.trim_end_matches(['`', '\r']).rsplit(' ').next().unwrap().parse().unwrap();
    let (mut line, mut reply) = (std::net::TcpStream::connect(("127.0.0.1", port)).unwrap(), [0; 9]);
    line.set_read_timeout(Some(std::time::Duration::from_secs(60))).unwrap();
    let exchanged = line.write_all(b"\xff\xfd\x01HAL").and_then(|()| line.read_exact(&mut reply));
    child.kill().and_then(|()| child.wait()).and(exchanged).unwrap();
    assert_eq!(&reply[6..], b"IBM");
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
