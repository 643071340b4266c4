//! Files as people really have them.

use crate::support::Scratch;

const CLEAN: &str = "echo one\necho '     two'\n";

fn with_parity(parity: u32) -> Vec<u8> {
    CLEAN
        .replace('\n', "\r\n")
        .bytes()
        .map(|byte| if byte.count_ones() % 2 == parity { byte } else { byte | 0x80 })
        .collect()
}

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

fn variants() -> Vec<(&'static str, Vec<u8>)> {
    let high = |text: &str| text.bytes().map(|byte| byte | 0x80).collect::<Vec<u8>>();
    vec![
        ("CRLF", CLEAN.replace('\n', "\r\n").into()),
        ("CR", CLEAN.replace('\n', "\r").into()),
        ("byte-order mark", format!("\u{feff}{CLEAN}").into()),
        ("UTF-16LE", utf16(&format!("\u{feff}{}", CLEAN.replace('\n', "\r\n")), u16::to_le_bytes)),
        ("UTF-16BE", utf16(&format!("\u{feff}{CLEAN}"), u16::to_be_bytes)),
        ("unmarked UTF-16LE", utf16(CLEAN, u16::to_le_bytes)),
        ("unmarked UTF-16BE", utf16(CLEAN, u16::to_be_bytes)),
        ("Ctrl-Z", format!("{CLEAN}\x1a").into()),
        ("NUL padding", format!("{CLEAN}\x1a\0\0\0\0\0\0\0").into()),
        ("even parity", [vec![0; 9], with_parity(0), vec![0; 9]].concat()),
        ("odd parity", with_parity(1)),
        ("Prime", [high("echo one\n"), vec![0], high("echo '"), vec![0o221, 5], high("two'\n")].concat()),
    ]
}

#[test]
fn command_files_run_alike_and_text_files_arrive_alike() {
    for (name, bytes) in variants() {
        let scratch = Scratch::new();
        scratch.write("file", &bytes);
        assert_eq!(scratch.run("pdp11", &["file"]).ok(), "one\n     two\n", "{name}");
        assert_eq!(scratch.run("pdp11", &["--put", "file", "-c", "cat file"]).ok(), CLEAN, "{name}");
        assert!(
            scratch.raw(&["run", "--shell", "pwb", "--exact", "--put", "file", "-c", "cat file"], b"").stdout
                == bytes,
            "{name}"
        );
    }
}

#[test]
fn each_mended_file_is_named_with_what_was_done() {
    let scratch = Scratch::new();
    variants()
        .iter()
        .enumerate()
        .for_each(|(number, (_, bytes))| scratch.write(&format!("in/{number}"), bytes));
    scratch.write("in/clean", CLEAN);
    scratch.write("job", ":\r\n");
    let said = scratch.run("pdp11", &["--put", "in", "job"]).err;
    assert_eq!(said.lines().count(), variants().len() + 1, "{said}");
    for line in [
        "job: in the copy, its CRLF line ends became LF",
        "in/4: in the copy, it was converted from UTF-16\n",
    ] {
        assert!(said.contains(line), "{said}");
    }
}

#[test]
fn data_that_only_looks_like_text_arrives_byte_for_byte() {
    let picture = [&b"P5\n8 8\n255\n"[..], &[b'd'; 29], b"\r\n\n", &[0; 32]].concat();
    let files =
        [&picture[..], b"\r\0\0\0", b"A\0B\0\n\0C\0", b"f\xfcr\n", b"name\n\0", b"%PDF-1.1\r\n", b"a\rb"];
    for bytes in files {
        let scratch = Scratch::new();
        scratch.write("file", bytes);
        let output = scratch.raw(&["run", "--shell", "pwb", "--put", "file", "-c", "cat file"], b"");
        assert_eq!((&output.stdout[..], &output.stderr[..]), (bytes, &b""[..]));
    }
}

#[test]
fn a_command_file_in_an_eight_bit_code_keeps_its_bytes_and_a_doubt_is_told() {
    let scratch = Scratch::new();
    scratch.write("western", b"echo \x93caf\xe9\x94\n");
    let output = scratch.raw(&["run", "--shell", "bourne", "western"], b"");
    assert_eq!(output.stdout, b"\x93caf\xe9\x94\n");
    assert!(String::from_utf8_lossy(&output.stderr).contains("line 1: the typographic"));
    scratch.write("either", b"f\xfcr\n");
    assert!(scratch.run("pdp11", &["either"]).err.contains("could be ASCII with parity bits"));
}

#[test]
fn the_compiler_reads_the_same_forms_and_keeps_a_strings_bytes() {
    let source = "#include \"own.h\"\nint main(void) { puts(WORD); return 0; }\n";
    let forms =
        [source.replace('\n', "\r").into(), utf16(source, u16::to_le_bytes), format!("{source}\x1a").into()];
    for bytes in forms {
        let scratch = Scratch::new();
        scratch.write("a.c", bytes);
        scratch.write("own.h", b"#include <stdio.h>\r\n#define WORD \"caf\xe9 caf\xc3\xa9\" /* \xfc */\r\n");
        scratch.shellmound(&["cc", "a.c"]).ok();
        assert_eq!(scratch.raw(&["run", "a.out"], b"").stdout, b"caf\xe9 caf\xc3\xa9\n");
    }
}

#[test]
fn only_the_command_file_gains_a_last_newline() {
    let scratch = Scratch::new();
    scratch.write("file", "cat data");
    scratch.write("data", "a\r\nb");
    assert_eq!(scratch.run("pdp11", &["--put", "data", "file"]).ok(), "a\nb");
    assert_eq!(scratch.run("pdp11", &["--exact", "--put", "data", "file"]).ok(), "");
}

#[test]
fn binaries_are_never_touched() {
    let mut rng = fastrand::Rng::with_seed(7);
    let mut files: Vec<Vec<u8>> =
        (1..200).map(|length| std::iter::repeat_with(|| rng.u8(..)).take(length * 7).collect()).collect();
    files.extend(
        [&b"\x07\x01\r\n\0\0"[..], b"\x89PNG\r\n\x1a\n", &[0; 64], &[0xff; 64], b"ab\0\0", b"a\0b\r\n"]
            .map(Vec::from),
    );
    let scratch = Scratch::new();
    files.iter().enumerate().for_each(|(number, bytes)| scratch.write(&format!("in/{number}"), bytes));
    scratch.run("pdp11", &["--put", "in", "--get", "out", "-c", ":"]).ok();
    for (number, bytes) in files.iter().enumerate() {
        assert_eq!(&scratch.read(&format!("out/{number}")), bytes);
    }
}

#[test]
fn utf8_passes_through_every_shell() {
    for (shell, machine) in
        shellmound_guest::WORLDS.iter().flat_map(|shell| crate::support::MACHINES.map(|m| (shell, m)))
    {
        let ran = Scratch::new().shellmound(&[
            "run",
            "--machine",
            machine,
            "--shell",
            shell,
            "-c",
            "echo café 日本語 Àÿ🐚",
        ]);
        assert_eq!((&*ran.out, &*ran.err), ("café 日本語 Àÿ🐚\n", ""), "{shell} on {machine}");
    }
}

#[test]
fn typeset_marks_get_a_warning_that_names_the_line() {
    let scratch = Scratch::new();
    scratch.write("pasted", ": fine\necho “a”\nls –l >/dev/null\n");
    let ran = scratch.run("pdp11", &["pasted"]);
    assert_eq!(ran.out, "“a”\n");
    assert!(
        ran.err.contains("pasted, line 2: the typographic `“`")
            && ran.err.contains("line 3: the typographic `–`"),
        "{}",
        ran.err
    );
}

#[test]
fn a_command_that_the_guest_lacks_gets_a_word_on_supplying_it() {
    for shell in shellmound_guest::WORLDS {
        let ran = Scratch::new().shellmound(&["run", "--shell", shell, "-c", "echo first\nnroff paper"]);
        assert!(
            ran.err.contains("line 2: the guest has no `nroff`. Supply it with --put"),
            "{shell}: {}",
            ran.err
        );
    }
}
