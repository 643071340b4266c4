//! `run --system` and `boot --system`, on each of the original systems.

use crate::support::{Ran, Scratch, media};
use std::io::{BufRead, BufReader};
use std::process::Stdio;

const SYSTEMS: [(&str, &str); 5] =
    [("v4", "v4.tap"), ("v5", "v5.dsk"), ("v6", "v6.dsk"), ("pwb1", "pwb.dsk"), ("v7", "v7.dsk")];

fn on_each(test: impl Fn(&Scratch, &str)) {
    for (name, pack) in SYSTEMS {
        let scratch = Scratch::new();
        scratch.shellmound(&["systems", "add", name, media(pack).to_str().unwrap(), "--yes"]).ok();
        test(&scratch, name);
    }
}

fn run(scratch: &Scratch, system: &str, words: &[&str], input: &[u8]) -> Ran {
    scratch.raw(&[&["run", "--system", system], words].concat(), input).into()
}

#[test]
#[ignore = "needs v4.tap, v5.dsk, v6.dsk, pwb.dsk and v7.dsk in SHELLMOUND_MEDIA"]
fn arguments_files_and_every_byte_get_through() {
    on_each(|scratch, system| {
        let bytes = Vec::from_iter((0..5000).map(|number| (number * 7) as u8));
        scratch.write("data", &bytes);
        scratch.write("job", "cp data $1\ncat data\n");
        let words = ["run", "--system", system, "--exact", "--put", "data", "--get", "out", "job", "copy"];
        let output = scratch.raw(&words, b"");
        assert!(
            output.stdout == bytes && output.stderr.is_empty() && scratch.read("out/copy") == bytes,
            "{system}"
        );
    });
}

#[test]
#[ignore = "needs v4.tap, v5.dsk, v6.dsk, pwb.dsk and v7.dsk in SHELLMOUND_MEDIA"]
fn the_terminal_reads_standard_input_unedited_and_writes_standard_error() {
    on_each(|scratch, system| {
        let typed = format!("A#b@c\\#\n{}\nlast", "long ".repeat(100));
        let ran = run(scratch, system, &["-c", "echo Ready >/dev/tty\ncat /dev/tty"], typed.as_bytes());
        assert_eq!((ran.out, &*ran.err), (typed, "Ready\n"), "{system}");
    });
}

#[test]
#[ignore = "needs pwb.dsk and v7.dsk in SHELLMOUND_MEDIA"]
fn the_later_shells_keep_their_streams_apart_and_give_a_status() {
    for (pack, text) in [
        ("pwb.dsk", "= a </dev/tty\ncat <--\nsh absent\nexit 7"),
        ("v7.dsk", "read a\ncat\nsh absent\nexit 7"),
    ] {
        let ran =
            run(&Scratch::new(), media(pack).to_str().unwrap(), &["-c", text], b"first\n\x04\x7f rest\n");
        assert!(
            ran.status == 7 && ran.out == "\x04\x7f rest\n" && ran.err.contains("cannot open"),
            "{ran:?}"
        );
    }
}

#[test]
#[ignore = "needs v4.tap, v5.dsk, v6.dsk, pwb.dsk and v7.dsk in SHELLMOUND_MEDIA"]
fn the_limit_stops_a_job_whose_files_and_cost_are_still_given() {
    on_each(|scratch, system| {
        let ran = run(
            scratch,
            system,
            &["--limit", "20", "--stats=json", "--get", "out", "-c", "echo a >f\nsleep 999"],
            b"",
        );
        let cost: serde_json::Value = serde_json::from_str(ran.err.lines().last().unwrap()).unwrap();
        assert_eq!(
            (ran.status, scratch.read("out/f"), &cost["processes"]),
            (124, b"a\n".into(), &3.into()),
            "{system}"
        );
        assert!((20.0..20.1).contains(&cost["emulated_seconds"].as_f64().unwrap()));
    });
}

#[test]
#[ignore = "needs v4.tap, v5.dsk, v6.dsk, pwb.dsk and v7.dsk in SHELLMOUND_MEDIA"]
fn root_installs_a_program_for_one_run_only() {
    on_each(|scratch, system| {
        scratch.write("src/hi.c", "main() { printf(\"built\\n\"); }\n");
        let place = ["--root", "--put-at", "/usr/hi", "src", "--in", "/usr/hi"];
        let ran = run(scratch, system, &[&place[..], &["-c", "cc hi.c\nmv a.out /bin/hi\nhi"]].concat(), b"");
        assert_eq!(ran.out, "built\n", "{system}");
        let ran = run(scratch, system, &["-c", "hi"], b"");
        assert!((ran.out + &ran.err).contains("not found"), "{system}");
    });
}

#[test]
#[ignore = "needs v4.tap, v5.dsk, v6.dsk, pwb.dsk and v7.dsk in SHELLMOUND_MEDIA"]
fn a_kill_in_the_middle_of_writing_loses_nothing_that_was_synced() {
    on_each(|scratch, system| {
        let work = "cp /unix a; cp a b; rm a; echo BUS''Y; cp b c; cp c d";
        let synced = "expect \"# \"\nsend \"echo Kept >note; sync\\r\"\nsleep 3\n";
        scratch.write("work", format!("{synced}send \"{work}\\r\"\nsleep 3000\n"));
        let mut child =
            scratch.command(&["boot", system, "--script", "work"]).stdout(Stdio::piped()).spawn().unwrap();
        let mut lines = BufReader::new(child.stdout.take().unwrap()).split(b'\n');
        assert!(lines.any(|line| line.unwrap().trim_ascii().ends_with(b"BUSY")));
        child.kill().and_then(|()| child.wait()).unwrap();
        scratch.write("look", "expect \"# \"\nsend \"cat note\\r\"\nexpect \"Kept\"\n");
        scratch.shellmound(&["boot", system, "--script", "look"]).ok();
    });
}

#[test]
#[ignore = "needs v4.tap, v5.dsk, v6.dsk, pwb.dsk and v7.dsk in SHELLMOUND_MEDIA"]
fn a_boot_reaches_the_prompt_and_keeps_changes_apart_from_the_pristine_copy() {
    on_each(|scratch, system| {
        scratch.write("leave", "expect \"# \"\nsend \"echo Kept >/note\\r\"\n");
        scratch
            .write("look", "expect \"# \"\nsend \"cat /note\\r\"\nexpect \"# \"\nsend \"\\4\"\nsleep 60\n");
        scratch.shellmound(&["boot", system, "--script", "leave"]).ok();
        assert!(scratch.shellmound(&["boot", "--script", "look", system]).ok().contains("Kept"), "{system}");
        assert!(
            !scratch.shellmound(&["boot", system, "--scratch", "--script", "look"]).ok().contains("Kept")
        );
        assert!(!run(scratch, system, &["-c", "cat /note"], b"").out.contains("Kept"));
        assert!(scratch.shellmound(&["systems", "remove", system]).ok().contains("is kept as"));
    });
}

#[test]
#[ignore = "needs v1_rf0.dsk and v1_rk0.dsk in SHELLMOUND_MEDIA"]
fn the_first_edition_boots_to_a_prompt_keeps_its_changes_and_runs_no_job() {
    let scratch = Scratch::new();
    for pack in ["v1_rf0.dsk", "v1_rk0.dsk"] {
        scratch.write(&format!("packs/{pack}"), std::fs::read(media(pack)).unwrap());
    }
    scratch.shellmound(&["systems", "add", "v1", "packs/v1_rf0.dsk", "--yes"]);
    scratch.shellmound(&["boot", "v1"]).refused("not installed");
    scratch.shellmound(&["systems", "add", "v1", "packs", "--yes"]).ok();
    let typed = |words: &[&str], keys: &[u8]| Ran::from(scratch.raw(words, keys)).ok();
    assert!(typed(&["boot", "v1"], b"echo on the root >one\recho on usr >/usr/two\r").contains("\n# echo"));
    assert!(
        typed(&["boot", "v1"], b"cat one /usr/two\r").replace([' ', '\r'], "").contains("ontheroot\nonusr\n")
    );
    assert!(!typed(&["boot", "v1", "--scratch"], b"cat one\r").contains("on the root"));
    for option in ["--system", "--tools"] {
        scratch.shellmound(&["run", option, "v1", "-c", "ls"]).refused("can only be booted");
    }
}
