//! The Software Tools shell: its printer, its program interface, and the original's shell programs.

use crate::support::{MACHINES, Ran, Scratch, media};
use std::path::{Path, PathBuf};

/// Runs a command file beside whatever is in the scratch folder's `work`.
fn run(scratch: &Scratch, machine: &str, options: &[&str], script: &str) -> Ran {
    std::fs::create_dir_all(scratch.path("work")).unwrap();
    scratch.write("script", format!("{script}\n"));
    let start = ["run", "--machine", machine, "--shell", "swt", "--limit", "600", "--put", "work"];
    scratch.shellmound(&[&start, options, &["script"]].concat())
}

#[test]
fn a_session_ends_with_its_input_and_keeps_its_variables() {
    let scratch = Scratch::new();
    let session = |machine: &str, input: &str| {
        Ran::from(scratch.raw(&["boot", machine, "--shell", "swt", "--home", "disk"], input.as_bytes())).ok()
    };
    session("prime", "declare _nottyeof kept = 41\nsleep 1\ncopy\n");
    assert!(session("pdp11", "eval kept + 1\n").contains("42\r\n"));
}

fn compile(scratch: &Scratch, machine: &str, source: &Path) {
    std::fs::create_dir_all(scratch.path("work")).unwrap();
    scratch.shellmound(&["cc", "--machine", machine, source.to_str().unwrap(), "-o", "work/program"]).ok();
}

#[test]
fn listings_reach_the_printer() {
    for machine in MACHINES {
        let paper = |script: &str| {
            let scratch = Scratch::new();
            scratch.write("work/text", "1one\n0two\n");
            assert_eq!(run(&scratch, machine, &["--printer", "paper"], script).ok(), "");
            String::from_utf8(scratch.read("paper")).unwrap()
        };
        assert_eq!(paper("cat text >/dev/lps; sp text / -c 2; fos text"), "1one\n0two\n".repeat(4));
        assert_eq!(paper("text> sp / -f -n"), "\x0c    1  one\n\n    2  two\n");
        assert_eq!(paper("set _prt_form = narrow; echo a >/dev/lps"), "User: guest\nForm: narrow\n\x0ca\n");
        assert_eq!(
            paper("declare _prt_dest = lab; sp text"),
            "User: guest\nDestination: lab\n\x0c1one\n0two\n"
        );
        assert_eq!(paper("fos 'text text'; declare f = text; fos"), "1one\n0two\n".repeat(3));
        assert_eq!(paper("fos text -n"), "    1  1one\n    2  0two\n");
        assert_eq!(paper("pr -h title text / -c 2").matches("     title  ").count(), 2);
        for (command, indent) in [("print text", ""), ("pr text", "     ")] {
            let listing = paper(command);
            assert!(listing.starts_with(&format!("\n\n{indent}text  ")), "{listing}");
            assert!(listing.contains(&format!("page 1\n\n\n\n{indent}1one\n")), "{listing}");
        }
    }
}

#[test]
fn the_example_reaches_the_calling_shell() {
    for machine in MACHINES {
        let scratch = Scratch::new();
        compile(&scratch, machine, &Path::new(env!("CARGO_MANIFEST_DIR")).join("guest/examples/tally.c"));
        let script = "program n; program n 'echo now [n] | tlit a-z A-Z; set n = 7'; n; x program n";
        let ran = run(&scratch, machine, &[], script);
        assert_eq!(ran.out, "level 2: n = 1\nNOW 2\nlevel 2: n = 7\n7\n");
        assert!(ran.status == 1 && ran.err.contains("did not start this program"), "{ran:?}");
    }
}

#[test]
fn the_rest_of_the_program_interface_works() {
    let source = r#"
        #include <fcntl.h>
        #include <stdio.h>
        #include <subsystem.h>
        int main(void)
        {
            char value[4];
            printf("%d ", svmake("outer", "a<sp>long one"));
            printf("%d %s\n", svget("outer", value, sizeof value), value);
            svdel("outer");
            printf("%d ", svput("outer", "changed"));
            printf("%d %d\n", svrest("saved", false), svrest("absent", false));
            printf("%d\n", shell(open("commands", O_RDONLY)));
            printf("%d\n", svsave("top", false));
            svdump(1);
            return 0;
        }"#;
    for machine in MACHINES {
        let scratch = Scratch::new();
        scratch.write("source.c", source);
        scratch.write("work/saved", "restored\nyes\n");
        scratch.write("work/commands", "outer\nnosuch\n");
        compile(&scratch, machine, &scratch.path("source.c"));
        assert_eq!(
            run(&scratch, machine, &[], "declare outer; { program } | copy; cat top").ok(),
            "3 3 a l\n2 0 -1\nchanged\n-1\n0\nScope level 1:\nScope level 2:\n   outer = changed\n\
             Scope level 3:\n   restored = yes\n# swt variables, format 1\n"
        );
    }
}

/// The command files among the original's `bin` and `lbin`.
fn original_programs() -> Vec<PathBuf> {
    let folders = ["gt-swt/swt/bin", "gt-swt/swt/lbin"].map(|folder| media(folder).read_dir().unwrap());
    let paths = folders.into_iter().flatten().map(|entry| entry.unwrap().path());
    paths.filter(|path| std::fs::read(path).is_ok_and(|bytes| bytes.starts_with(b"#"))).collect()
}

/// Runs a command with the original programs in the working directory, where they are found first.
fn run_original(machine: &str, files: &[(&str, &str)], command: &str) -> Ran {
    let scratch = Scratch::new();
    for path in original_programs() {
        scratch
            .write(&format!("work/{}", path.file_name().unwrap().display()), std::fs::read(&path).unwrap());
    }
    files.iter().for_each(|(name, text)| scratch.write(&format!("work/{name}"), text));
    let templates = "template -a aux . src . termlist terms phonelist phones news . ubin .";
    run(&scratch, machine, &[], &format!("{templates}\n{command}"))
}

#[test]
#[ignore = "needs gt-swt in SHELLMOUND_MEDIA"]
fn the_original_shell_programs_run_unmodified() {
    let files = [
        ("code/a.r", "text\n"),
        ("code/b.f", ""),
        ("p.r", ""),
        ("p_lex.r", ""),
        ("p_com.i", ""),
        ("doc", ".skipped line\nThe kat sat.\n"),
        ("spelling/words", "sat\nthe\n"),
        ("misc/srcloc", "c|cat|std/cat.r\ns|cat|lib/cat.r\nc|ls|code/a.r\n"),
        ("terms", "001 hall\n002 lab\n"),
        ("phones", "ann 1\nbob 2\n"),
        ("subscribers", ""),
    ];
    let successes = [
        ("files .r$ code", "a.r\n"),
        (">> cto STOP\ndata\nSTOP\necho resumed", "data\nresumed\n"),
        ("declare _search_rule; ssr '^int,^var,&'; _search_rule", "^int,^var,&\n^int,^var,&\n"),
        ("mv code/a.r b; cat b; file code/a.r", "text\n0\n"),
        ("cmp [pwd] = [cd -p]", "1\n"),
        ("sep p -names", "p.r\np_com.i\np_def.i\np_lex.r\np_link.i\n"),
        ("speling doc", "kat\n"),
        ("locate -cmd CAT", "std/cat.r\n"),
        ("whereis 002; whereis -", "002 lab\n001 hall\n002 lab\n"),
        ("phone Bob", "bob 2\n"),
        ("bye; echo unreached", ""),
        ("save; file =varsfile=", "1\n"),
        ("subscribe; cat subscribers", "guest\n"),
        ("systat", "Pending Messages:\nUndelivered Mail:\nguest\n"),
        (
            "mkdir b; cp =bin=/(basename cat change cmp find tlit) b; cp locate b; template -a bin b; source ls",
            "==================== code/a.r ====================\ntext\n",
        ),
        ("usage uniq", "    uniq [-n]\n"),
    ];
    let failures = [
        ("mv a", "Usage: mv <source> <destination>"),
        ("ccl nosuch", "nosuch.c: can't open"),
        ("rfl nosuch.r", "nosuch.r: can't open"),
        ("rfc", "Usage: rfc "),
        ("lorder", "Usage: lorder "),
        ("kill", "Usage: kill "),
    ];
    assert_eq!(original_programs().len(), 67);
    for machine in MACHINES {
        for (command, output) in successes {
            assert_eq!(run_original(machine, &files, command).ok(), output, "{command}");
        }
        for (command, message) in failures {
            let ran = run_original(machine, &files, command);
            assert!(ran.status != 0 && ran.err.contains(message), "{command}: {ran:?}");
        }
    }
}
