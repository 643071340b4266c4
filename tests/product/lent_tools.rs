//! Original systems' programs on our kernel, and our home disk under the Seventh Edition's kernel.

use crate::support::{Scratch, media};

fn with_tools(scratch: &Scratch, text: &str) -> String {
    scratch
        .shellmound(&["run", "--shell", "bourne", "--tools", media("v7").to_str().unwrap(), "-c", text])
        .ok()
}

#[test]
#[ignore = "needs the Seventh Edition tree v7 in SHELLMOUND_MEDIA"]
fn its_programs_run_unmodified() {
    let cases = [
        ("/usr/bin/sh -c 'for i in a b; do echo $i; done'", "a\nb\n"),
        ("echo 2 3 | awk '{ printf \"%.3f %.3f\\n\", $1 / $2, sqrt($1) }'", "0.667 1.414\n"),
        ("echo '2 100 ^ p' | dc", "1267650600228229401496703205376\n"),
        ("echo 'define(twice,$1$1)twice(ab)' | m4", "abab\n"),
        ("(echo .pl 2; echo .ll 11; echo .na; echo one two three four) | nroff", "one two\nthree four\n"),
        (
            "echo 'main() { double x; x = 1; printf(\"%f\\n\", x / 8); return 0; }' >x.c; cc x.c; a.out",
            "0.125000\n",
        ),
    ];
    for (text, output) in cases {
        assert_eq!(with_tools(&Scratch::new(), text), output, "{text}");
    }
}

fn with_system(system: &str, shell: &str, text: &str) -> String {
    let scratch = Scratch::new();
    scratch.write("work/hello.c", "main() { printf(\"built\\n\"); }\n");
    scratch.write("work/prose", "a smal mistake\n");
    let system = media(system);
    scratch
        .shellmound(&[
            "run",
            "--shell",
            shell,
            "--tools",
            system.to_str().unwrap(),
            "--put",
            "work",
            "-c",
            text,
        ])
        .out
}

#[test]
#[ignore = "needs v5.dsk, v6.dsk and pwb_root.tap in SHELLMOUND_MEDIA"]
fn older_compilers_and_what_they_build_run_under_any_shell() {
    for system in ["v5.dsk", "v6.dsk", "pwb_root.tap"] {
        for shell in ["thompson", "pwb", "bourne"] {
            assert_eq!(with_system(system, shell, "cc hello.c\na.out"), "built\n", "{system} {shell}");
        }
    }
}

#[test]
#[ignore = "needs v6.dsk in SHELLMOUND_MEDIA"]
fn the_sixth_editions_own_commands_find_their_way_about() {
    let text = "mkdir d\nmv prose d\nchdir d\npwd\nls\nchdir ..\nrm -r d\nls d/*";
    assert_eq!(with_system("v6.dsk", "thompson", text), "/usr/guest/work/d\nprose\nNo match\n");
}

#[test]
#[ignore = "needs v7.dsk in SHELLMOUND_MEDIA"]
fn the_seventh_editions_spell_runs_from_an_older_shell() {
    for shell in ["thompson", "mashey", "pwb"] {
        assert!(with_system("v7.dsk", shell, "spell prose").lines().any(|line| line == "smal"), "{shell}");
    }
}

#[test]
#[ignore = "needs v7.dsk in SHELLMOUND_MEDIA"]
fn its_kernel_mounts_our_home_disk_and_its_icheck_finds_nothing_wrong() {
    let scratch = Scratch::new();
    scratch.write("keys", "expect \"% \"\nsend \"mkdir d; cat /man/* >d/big; expr 6 + 7 >d/note; cp d/big x; rm x; expr 1 + 1\\r\"\nexpect \"2\\r\"\n");
    scratch.shellmound(&["boot", "--home", "home", "--script", "keys"]).ok();
    let dialogue = r##"
        sleep 1
        send "boot\r"
        expect ": "
        send "hp(0,0)unix\r"
        expect "# "
        send "stty -lcase; /etc/mknod /dev/home b 6 8; icheck /dev/home; dcheck /dev/home\r"
        expect "missing"
        expect "# "
        send "mkdir /home; /etc/mount /dev/home /home; cat /home/d/note\r"
        expect "13"
    "##;
    scratch.write("keys", dialogue);
    let system = format!("rp0={}", media("v7.dsk").display());
    let console = scratch
        .shellmound(&[
            "boot",
            "pdp11",
            "--attach",
            &system,
            "--attach",
            "rp1=home",
            "--scratch",
            "--script",
            "keys",
        ])
        .ok();
    let report: Vec<&str> = console.split_once("/dev/home:").unwrap().1.split_whitespace().collect();
    assert!(report.windows(2).any(|words| words == ["missing", "0"]), "{console}");
    assert!(
        !["dup", "bad", "entries"].iter().any(|fault| report.iter().any(|word| word.starts_with(fault))),
        "{console}"
    );
}
