//! Georgia Tech's programs of 1984, over our layer of PRIMOS. docs/swt84.md gives these figures.

use crate::support::{Ran, Scratch, media};
use std::path::PathBuf;

const PROGRAM_FOLDERS: [&str; 4] = ["BIN", "LBIN", "EXTRA/BIN", "GAMES"];
const HELLO: &str = "#include <stdio.h>\nmain() { printf(\"hello, %d\\n\", 6 * 7); }\n";

fn dump(path: &str) -> PathBuf {
    media("gt-swt-recovery").join("swt_b/MFD").join(path)
}

/// A scratch folder with the system installed, and with a folder `work` that every job is given.
fn installed() -> Scratch {
    let scratch = Scratch::new();
    scratch
        .shellmound(&["systems", "add", "swt84", media("gt-swt-recovery").to_str().unwrap(), "--yes"])
        .ok();
    scratch.write("work/doc", "The kat sat.\n");
    scratch.write("work/hello.c", HELLO);
    scratch.write("work/std.r/cat.r", "# a stand-in\n");
    scratch
}

fn run(scratch: &Scratch, limit: &str, commands: &str, input: &str) -> Ran {
    let words = ["run", "--system", "swt84", "--limit", limit, "--put", "work", "-c", commands];
    scratch.raw(&words, input.as_bytes()).into()
}

fn names_in(folder: &str) -> Vec<String> {
    let entries = dump(folder).read_dir().unwrap();
    let mut names: Vec<_> = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

/// The screen, after `keys`, each of which is typed and then given five seconds.
fn type_in(scratch: &Scratch, keys: &[&str]) -> String {
    let lines = keys.iter().map(|keys| format!("send \"{keys}\"\nsleep 5\n"));
    scratch.write("keys", format!("expect \"] \"\n{}", lines.collect::<String>()));
    scratch.shellmound(&["boot", "swt84", "--scratch", "--script", "keys"]).ok().replace('\r', "")
}

#[test]
#[ignore = "needs gt-swt-recovery in SHELLMOUND_MEDIA"]
fn fmt_reproduces_the_manual() {
    let pages = names_in("DOC/MAN/S1");
    let line = |page: &String| {
        // A blank fills out a line that would not end with a whole word.
        let line = format!("fmt =fmac=/evp =doc=/man/s1_macros =doc=/man/s1/{page} >{page}");
        line.clone() + if line.len() % 2 == 0 { " \n" } else { "\n" }
    };
    let scratch = installed();
    scratch.write(
        "manual",
        Vec::from_iter(pages.iter().flat_map(|page| line(page).into_bytes()).map(|c| c | 0o200)),
    );
    scratch
        .shellmound(&[
            "run",
            "--system",
            "swt84",
            "--date",
            "1984-11-27",
            "--exact",
            "--get",
            "made",
            "manual",
        ])
        .ok();
    let differs = |page: &&String| {
        scratch.read(&format!("made/{}", page.to_lowercase()))
            != std::fs::read(dump("DOC/FMAN/S1").join(page)).unwrap()
    };
    assert_eq!(pages.len(), 221);
    assert_eq!(Vec::from_iter(pages.iter().filter(differs)), ["FMT.D"], "only it prints the time of day");
}

#[test]
#[ignore = "needs gt-swt-recovery in SHELLMOUND_MEDIA"]
fn most_programs_run_without_a_fault() {
    // What is left of P4C outside the tape starts as text does.
    let is_program = |path: &String| path == "LBIN/P4C" || std::fs::read(dump(path)).unwrap()[0] < 0o200;
    let paths = PROGRAM_FOLDERS
        .iter()
        .flat_map(|folder| names_in(folder).into_iter().map(move |name| format!("{folder}/{name}")));
    let programs: Vec<_> = paths.filter(is_program).map(|path| path.to_lowercase()).collect();
    let scratch = installed();
    let faults = |path: &&String| {
        let ran = run(&scratch, "60", &format!("/swt/{path}"), "one two\nthree\n4\nfive six\n");
        ran.err.contains("primos: ") || ![0, 1, 124].contains(&ran.status)
    };
    let failed: Vec<_> =
        programs.iter().filter(faults).map(|path| path.rsplit('/').next().unwrap()).collect();
    assert_eq!(programs.len(), 208);
    assert_eq!(failed.join(" "), "mt rdproj basys broadcast execute lfo nodes ns terminate who ring");
}

/// Each shell program, a use of it, its input, and part of what that must print or have printed.
const SHELL_PROGRAMS: [(&str, &str, &str, &str); 35] = [
    ("batch", "batch 'echo batched >out'; cat out", "", "batched\n"),
    ("bug", "bug; cat =bug=/(r s)030", "me\ncat\n\nIt purrs.\n", "It purrs.\nBug Number 030"),
    ("bye", "echo before; bye; error unreached", "", "before\n"),
    ("cc", "cc hello.c; =ebin=/bnames hello.b", "", "main\n"),
    ("ccl", "ccl hello; hello", "", "hello, 42\n"),
    ("compile", "compile -m c hello.c; hello", "", "hello, 42\n"),
    ("cto", ">> cto STOP\ndata\nSTOP\necho resumed", "", "data\nresumed\n"),
    ("e", "e doc", "s/k/c/p\nw\nq\n", "The cat sat.\n"),
    ("ek", "ek a b", "", "a b\n"),
    ("files", "files .c$", "", "hello.c\n"),
    ("fos", "fos doc", "", "The kat sat.\n"),
    ("history", "history; tail 3 =doc=/hist/history", "me\nall\na\nnew\n.\nw\nq\ny\n", "*me\n$all\n#new\n"),
    ("kill", "echo before; kill 2; error unreached", "", "before\n"),
    ("ld", "cc hello.c; ld -ub hello.b; hello.o", "", "hello, 42\n"),
    ("locate", "locate -cmd cat", "", "=src=/std.r/cat.r\n"),
    ("lorder", "cc hello.c; lorder hello.b; =ebin=/bnames hello.b.lib", "", "main\n"),
    ("mkclist", "del =extra=/clist; mkclist -s; file -nz =extra=/clist", "", "1\n"),
    ("mklib", "cc hello.c; mklib hello; =ebin=/bnames hello", "", ".rfl\nmain\n.sfl\n"),
    ("mv", "mv doc moved; cat moved; file doc", "", "The kat sat.\n0\n"),
    ("phone", "echo ann 1 >p; template -a phonelist p; phone Ann", "", "ann 1\n"),
    ("pr", "pr doc", "", "page 1"),
    ("pwd", "pwd", "", "/usr/guest/work\n"),
    ("raid", "raid -a", "", "Bug Number 0"),
    ("rtime", "rtime echo timed", "", "0."),
    ("save", "del =varsfile=; save; file =varsfile=", "", "1\n"),
    (
        "source",
        "template -a src /usr/guest/work; mkdir misc; cp /swt/src/misc/srcloc misc; source cat",
        "",
        "# a stand-in\n",
    ),
    ("sp", "sp doc", "", "The kat sat.\n"),
    ("speling", "speling doc", "", "kat\n"),
    ("ssr", "declare _search_rule; ssr '^int,^var'", "", "^int,^var\n"),
    ("subscribe", "subscribe; tail 1 =news=/subscribers", "", "GUEST\n"),
    ("systat", "echo hi | mail guest; systat", "", "Undelivered Mail:\nguest"),
    ("ucc", "ucc hello.c; hello", "", "hello, 42\n"),
    ("us", "us", "", "GUEST"),
    ("usage", "usage uniq", "", "uniq [-n]"),
    ("whereis", "whereis 000", "", "The console"),
];

#[test]
#[ignore = "needs gt-swt-recovery in SHELLMOUND_MEDIA"]
fn shell_programs_do_their_work() {
    let scratch = installed();
    let failure = |&(name, commands, input, wanted): &(&str, &str, &str, &str)| {
        scratch.write("printer.txt", "");
        let ran = run(&scratch, "900", commands, input);
        let all = format!("{}{}{}", ran.out, ran.err, String::from_utf8_lossy(&scratch.read("printer.txt")));
        (ran.status != 0 || !all.contains(wanted)).then(|| format!("{name}: status {}\n{all}", ran.status))
    };
    let failures: String = SHELL_PROGRAMS.iter().filter_map(failure).collect();
    assert!(failures.is_empty(), "{failures}");
}

#[test]
#[ignore = "needs gt-swt-recovery in SHELLMOUND_MEDIA"]
fn control_p_a_fault_and_a_missing_entry_each_end_one_command() {
    let keys =
        ["iota 30000 | sort >sorted\\r", "\\x10", "iota -f '*s*s' 3\\r", "a\\r", "who\\r", "file sorted\\r"];
    let screen = type_in(&installed(), &keys);
    for wanted in ["### POINTER_FAULT$ raised at", "needs the entry GMETR$", "] file sorted\n0\n"] {
        assert!(screen.contains(wanted), "{wanted:?} is not in:\n{screen}");
    }
}

#[test]
#[ignore = "needs gt-swt-recovery in SHELLMOUND_MEDIA"]
fn the_screen_editor_writes_a_file() {
    let screen =
        type_in(&installed(), &["se note\\r", "a\\rone two\\r.\\rw\\rq\\r", "note> tlit a-z A-Z\\r"]);
    assert!(screen.contains("cmd>") && screen.contains("\nONE TWO\n"), "{screen}");
}
