//! Bourne's shell at its limits and beside the original, and the conversion of PWB files to it.

use crate::case::{Case, bytes, latin1, parse};
use crate::support::{MACHINES, Ran, Scratch, files_in, media};

fn run(scratch: &Scratch, machine: &str, words: &[&str], input: &str) -> Ran {
    let start = ["run", "--machine", machine, "--shell", "bourne", "--limit", "3000"];
    scratch.raw(&[&start, words].concat(), &bytes(input)).into()
}

/// Each is a line that asks for too much, and the complaint.
fn excesses() -> [(String, &'static str); 8] {
    [
        ("x=x; while :; do x=$x$x; done".into(), "no space"),
        ("set x; while :; do set $* $*; done".into(), "no space"),
        (format!("echo {}", "long ".repeat(12_000)), "no space"),
        ("again='eval $again'; eval $again".into(), "nested too deeply"),
        ("echo . self >self; . self".into(), "nested too deeply"),
        (format!("{}:{}", "{ ".repeat(1000), "; }".repeat(1000)), "nested too deeply"),
        (format!(": {}{}", "${a-".repeat(1000), "}".repeat(1000)), "nested too deeply"),
        ("echo sh self >self; sh self".into(), "cannot fork"),
    ]
}

#[test]
fn an_excess_is_reported_and_an_interactive_shell_survives_it() {
    for (machine, (line, complaint)) in MACHINES.iter().flat_map(|m| excesses().map(|excess| (m, excess))) {
        let scratch = Scratch::new();
        scratch.write("once", format!("{line}\n"));
        let ran = run(&scratch, machine, &["once"], "");
        assert!(ran.status == 1 && ran.err.contains(complaint), "{machine} {line:.40}: {ran:?}");

        scratch.write("twice", format!("{line}\n{line}\nx=; set x; echo alive `echo and well`\n"));
        let ran = run(&scratch, machine, &["--put", "twice", "-c", "sh -i <twice"], "");
        assert_eq!(ran.err.matches(complaint).count(), 2, "{machine} {line:.40}: {}", ran.err);
        assert_eq!(ran.ok(), "alive and well\n");
    }
}

#[test]
fn a_here_document_may_be_larger_than_memory() {
    for machine in MACHINES {
        let scratch = Scratch::new();
        let lines = (0..7000).map(|n| format!("line $v {n}\n")).collect::<String>();
        scratch.write("big", format!("for v in a b; do cat <<END\n{lines}END\ndone\n"));
        let printed = run(&scratch, machine, &["--put", "big", "-c", "sh big"], "").ok();
        assert!(printed == lines.replace("$v", "a") + &lines.replace("$v", "b"));
    }
}

/// The cases that convert without complaint and yet print something else. docs/shells/bourne.md says why.
const UNLIKE: &[&str] = &[
    "a-long-pipe-into-an-assignment",
    "a-word-that-is-no-number-counts-as-zero",
    "break-outside-a-loop",
    "four-levels-are-too-many",
    "list-status-test",
    "no-match-goes-on",
    "not-found-ends-the-file",
    "pattern-in-name-bracket",
    "read-at-end-of-file",
    "redirection-failures",
    "sh-c-shares-the-file-pointer",
    "substitution-happens-as-the-line-is-read",
    "switch-backslash-first",
    "unquoted-value-is-parsed-again",
];

/// What the case prints once it and the command files that it calls are converted, unless shcvt complained.
fn converted_output(case: &Case) -> Option<String> {
    let scratch = Scratch::new();
    case.place_files(&scratch);
    scratch.write("work/script", bytes(case.section("script")));
    let is_called = |name: &&str| {
        ["sh", "next", "|"].iter().any(|caller| case.section("script").contains(&format!("{caller} {name}")))
    };
    let files =
        case.sections.iter().filter_map(|(heading, _)| heading.strip_prefix("file ")?.split(' ').next());
    let names = files.filter(is_called).collect::<Vec<_>>().join(" ");
    let driver =
        format!(r#"for f in script {names}; do shcvt $f; mv $f.b $f; done; exec sh script ${{1+"$@"}}"#);
    let mut words = vec!["--put", "work", "-c", &driver, "--"];
    words.extend(case.arguments.iter().map(String::as_str));
    let ran = run(&scratch, MACHINES[0], &words, case.section("stdin"));
    (!ran.err.contains("shcvt: ")).then_some(ran.out)
}

#[test]
fn pwb_cases_that_convert_without_complaint_print_the_same() {
    let mut files = files_in("tests/conformance/pwb", "cases");
    // These try PWB's own commands, which are another edition's under bourne.
    files.retain(|file| !file.ends_with("tools.cases") && !file.ends_with("edition.cases"));
    let cases = files.iter().flat_map(|file| parse(&latin1(&std::fs::read(file).unwrap())));
    let (mut alike, mut unlike) = (0, Vec::new());
    for case in cases {
        match converted_output(&case) {
            Some(output) if output == case.section("stdout") => alike += 1,
            Some(_) => unlike.push(case.name),
            None => {}
        }
    }
    unlike.sort();
    assert_eq!(unlike, UNLIKE);
    assert!(alike >= 25, "only {alike} were converted");
    let manual = include_str!("../../docs/shells/bourne.md");
    assert!(UNLIKE.iter().all(|name| manual.contains(name)));
}

/// Command files of the Seventh Edition, and commands that use them.
const PROCEDURES: [(&str, &str); 16] = [
    ("bin/1", "sh 1 emulated machine"),
    ("bin/false", "sh false"),
    ("bin/nohup", "sh nohup echo carried on"),
    ("bin/diff3", "sh diff3 a b c; sh diff3 -e a b c; sh diff3 a; ls /tmp"),
    ("bin/lorder", "sh lorder; sh lorder /usr/lib/libm.a; ls"),
    ("bin/calendar", "mv calendar go; (echo May 2 memo; echo 5/3 next; echo June 9 no) >calendar; sh go"),
    ("bin/spell", "H=history; export H; sh spell c; sh spell -v -b c"),
    ("bin/lookbib", "sh lookbib -p absent unix; sh lookbib Ritchie C"),
    ("bin/man", "sh -x man -t 1 sh; sh man -w cat"),
    ("bin/lint", "sh lint -p -Dx=1 a.c b.c"),
    ("bin/pcc", "sh -x pcc -c -O a.c b.s"),
    ("bin/plot", "sh -x plot -T4014; sh plot -Tnone"),
    // Its status is left out: the original lets the trap on 0 overwrite it.
    ("bin/struct", "sh -x struct -s a; true"),
    ("usr/games/ching", "sh -x ching 678967"),
    ("usr/src/cmd/cmake", "sh -x cmake cat.c ls.c nosuch"),
    ("usr/src/libm/mklib", "sh -x mklib"),
];

/// What they call that we do not have. The compilers and formatters are left missing, or are `echo`.
const HELPERS: [&str; 18] = [
    "bin/nm",
    "bin/join",
    "bin/egrep",
    "bin/deroff",
    "bin/sh",
    "lib/libm.a",
    "usr/lib/diff3",
    "usr/lib/calendar",
    "usr/lib/spell",
    "usr/dict/hstop",
    "usr/dict/hlista",
    "usr/dict/hlistb",
    "bin/ar",
    "usr/lib/refer/hunt",
    "usr/lib/refer/mkey",
    "usr/dict/papers/Ind.ia",
    "usr/dict/papers/Ind.ib",
    "usr/dict/papers/Ind.ic",
];

#[test]
#[ignore = "needs the Seventh Edition's tree, v7, in SHELLMOUND_MEDIA"]
fn the_seventh_editions_command_files_run_as_under_its_own_shell() {
    for (path, commands) in PROCEDURES {
        let [original, ours] = ["bin/sh", "/bin/bourne"].map(|shell| {
            let scratch = Scratch::new();
            let fetch = |path: &str| std::fs::read(media("v7").join(path)).unwrap();
            HELPERS.iter().for_each(|path| scratch.write_with_mode(&format!("work/v7/{path}"), fetch(path), 0o755));
            scratch.write(&format!("work/{}", path.rsplit('/').next().unwrap()), fetch(path));
            for (name, text) in [("a", "one\ntwo\n"), ("b", "one\n2\n"), ("c", "one\ntwo\nthre colour walked\n")] {
                scratch.write(&format!("work/{name}"), text);
            }
            let driver = format!("echo \"cd `pwd`/v7; {INSTALL}; cp {shell} /usr/bin/sh\" | login root; rm -r v7; PATH=/usr/bin:/bin; {commands}");
            let ran = run(&scratch, "pdp11", &["--date", "1979-05-02T12:00:00Z", "--put", "work", "-c", &driver], "");
            (ran.status, ran.out, ran.err)
        });
        assert!(original.0 != 0 || !original.1.is_empty() || !original.2.is_empty(), "{path} did nothing");
        assert_eq!(ours, original, "{path}");
    }
}

/// For root, in the folder of helpers.
const INSTALL: &str = "mkdir /lib /usr/man /usr/man/man1 /usr/lib /usr/lib/refer /usr/dict /usr/dict/papers; cp bin/* /usr/bin; cp lib/* /usr/lib; \
                       cp /man/sh /usr/man/man1/sh.1; cp /man/cat /usr/man/man1/cat.1; cp /bin/true /lib/cpp; cp /bin/echo /usr/lib/lint1; cp /bin/echo /usr/lib/lint2; \
                       find usr -type f -print | sed 's,.*,cp & /&,' | /bin/sh";
