//! The host's side of Georgia Tech's system: installing it, its text, its disk and its profile.

use crate::support::{Scratch, media};

const SHARED: [&str; 6] = [
    "LIB/SWT/SW2035",
    "LIB/SH/SH2030",
    "SPC/SWT.U/ST2030",
    "SPC/SE.U/SE2031",
    "SPC/INITSWT.U/INITSWT",
    "SPC/SWT.U/SWT",
];

/// It has the shape of the dump, and nothing that runs.
fn with_made_up_dump() -> Scratch {
    let scratch = Scratch::new();
    for path in SHARED {
        scratch.write(&format!("checkout/swt_b/MFD/SRC/{path}"), b"\0\x40\x80\x80");
    }
    scratch.write("checkout/swt_b/MFD/BIN/SH", "stub");
    scratch.write("checkout/swt_b/MFD/DOC/A_NAME_OF_MORE_THAN_14", "text");
    scratch
}

#[test]
fn the_dump_is_installed_under_the_guests_names_and_what_it_lacks_is_said() {
    for source in ["checkout", "checkout/swt_b", "checkout/swt_b/MFD"] {
        let scratch = with_made_up_dump();
        let added = scratch.shellmound(&["systems", "add", "swt84", source, "--yes"]);
        assert!(
            added.status == 0 && added.err.contains("112784_2.TAP") && added.out.contains("None is stated"),
            "{added:?}"
        );
        scratch.shellmound(&["disk", "export", "prime", "pack", "--system", "swt84"]).ok();
        let pack = scratch.read("pack");
        assert!(
            [&b"a_name_of_more"[..], b"sh2030\0", b"login program\0"]
                .iter()
                .all(|name| pack[..40 << 20].windows(name.len()).any(|found| found == *name))
        );
    }
}

#[test]
fn what_cannot_be_done_with_it_is_refused_with_the_cause() {
    let scratch = with_made_up_dump();
    scratch.write("master/swt/src/lib/sh/build", "");
    for (words, cause) in [
        ("run --tools checkout -c x", "cannot be lent"),
        ("run --system checkout --machine pdp11 -c x", "only on the Prime"),
        ("run --system checkout --shell bourne -c x", "is `swt`"),
        ("run --system master -c x", "`recovery` branch"),
        ("run --system swt84 -c x", "systems add swt84"),
        ("systems add v6 checkout --yes", "not Sixth Edition"),
        ("disk export pdp11 pack --system checkout", "only on the Prime"),
    ] {
        scratch.shellmound(&Vec::from_iter(words.split(' '))).refused(cause);
    }
    scratch.write("checkout/swt_b/MFD/SRC/LIB/SH/SH2030", "@ converted\n");
    scratch.shellmound(&["run", "--system", "checkout", "-c", "x"]).refused("converted as text");
    std::fs::remove_file(scratch.path("checkout/swt_b/MFD/SRC/LIB/SWT/SW2035")).unwrap();
    scratch.shellmound(&["run", "--system", "checkout", "-c", "x"]).refused("lacks SRC/LIB/SWT/SW2035");
}

fn installed() -> Scratch {
    let scratch = Scratch::new();
    scratch
        .shellmound(&["systems", "add", "swt84", media("gt-swt-recovery").to_str().unwrap(), "--yes"])
        .ok();
    scratch
}

#[test]
#[ignore = "needs gt-swt-recovery in SHELLMOUND_MEDIA"]
fn text_is_converted_both_ways_and_nothing_else_is() {
    let scratch = installed();
    let files: [(&str, &[u8]); 3] =
        [("plain", b"b\na\n"), ("prime", b"\x91\x02\xe1\x8a"), ("data", b"\0\x01\x8a\xff")];
    files.iter().for_each(|(name, bytes)| scratch.write(&format!("w/{name}"), bytes));
    let commands = "sort plain >sorted; cp data copy; cat prime; echo b >>prime; cto >typed";
    let ran = scratch.raw(&["run", "--system", "swt84", "--put", "w", "--get", "w", "-c", commands], b"_\n");
    assert_eq!((&ran.stdout[..], &ran.stderr[..], ran.status.code()), (&b"  a\n"[..], &b""[..], Some(0)));
    let got = ["plain", "sorted", "typed", "copy", "prime"].map(|name| scratch.read(&format!("w/{name}")));
    assert_eq!(got, [&b"b\na\n"[..], b"a\nb\n", b"_\n", files[2].1, b"\x91\x02\xe1\x8a\xe2\x8a"]);
}

#[test]
#[ignore = "needs gt-swt-recovery in SHELLMOUND_MEDIA"]
fn a_command_file_runs_whatever_its_name() {
    let scratch = installed();
    for name in ["My Script.sh", "a=b=c", "1st", "-n", "echo", "é"] {
        scratch.write(name, "echo [args]\n");
        assert_eq!(
            scratch.shellmound(&["run", "--system", "swt84", &format!("./{name}"), "a b", "c"]).ok(),
            "a b c\n",
            "{name}"
        );
    }
}

#[test]
#[ignore = "needs gt-swt-recovery in SHELLMOUND_MEDIA"]
fn files_and_variables_last_between_boots() {
    let scratch = installed();
    let boot = |keys: &[u8]| String::from_utf8(scratch.raw(&["boot", "swt84"], keys).stdout).unwrap();
    boot(b"declare tree = elm\necho oak >wood\n");
    assert!(boot(b"echo [tree] [cat wood] | tlit a-z A-Z\n").contains("ELM OAK"));
}

#[test]
#[ignore = "needs gt-swt-recovery in SHELLMOUND_MEDIA"]
fn a_profile_names_the_originals_commands_and_routines() {
    let (scratch, commands) = (installed(), "fmt =doc=/man/s1/ed.d | tc; iota 3");
    let ran = scratch
        .shellmound(&["profile", "--system", "swt84", "--folded", "stacks", "--top", "99", "-c", commands]);
    assert!(
        ["1  fmt\n", "1  tc\n", "1  iota\n", "fmt: GETWRD\n", "library: GETLIN\n"]
            .iter()
            .all(|row| ran.out.contains(row)),
        "{ran:?}"
    );
    assert!(String::from_utf8(scratch.read("stacks")).unwrap().contains("fmt;MAIN;PROCE0;TEXT;GETWRD"));
}

#[cfg(unix)]
#[test]
#[ignore = "needs gt-swt-recovery and p50em in SHELLMOUND_MEDIA"]
fn p50em_runs_the_original_shell_from_the_exported_disk() {
    use crate::peer::{FIRST_DISK, HALTED, Peer};
    let scratch = installed();
    scratch.shellmound(&["disk", "export", "prime", FIRST_DISK, "--system", "swt84"]).ok();
    let mut prime = Peer::p50em(&scratch.path(""), "14114");
    prime.expect("] ");
    prime.send("echo (elm oak) | tlit a-z A-Z\r");
    assert!(prime.expect("] ").split_whitespace().collect::<String>().ends_with("ELMOAK"));
    prime.send("stop\r");
    prime.expect(HALTED);
}
