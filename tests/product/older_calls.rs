//! The system calls of the Sixth Edition and of PWB, and the rules of lending, tried with our own programs.

use crate::support::Scratch;
use shellmound_tools::link::{Layout, link};
use shellmound_tools::{Target, asm};

/// The words by which each edition's C programs are known. All but `setd` are jumped over or harmless.
const SIXTH: &str = "setd\nmov sp, r0\nbr 1f\n.word 0, 0, 0, 0, 0, 0010016, 0\n1:";
const PWB: &str = "setd\nmov sp, r0\nbr 1f\n.word 0, 0, 0, 0, 0, 0022626, 0010016\n1:";
const UNMARKED: &str = "";

/// A program that runs `body`, and prints the words that it stored through r5. `name` is the string "data".
fn program(mark: &str, body: &str) -> Vec<u8> {
    let text = format!(
        ".text first\n{mark}\nmov #out, r5\n{}\nsub #out, r5\nmov r5, size\nmov #1, r0\ntrap 4\n.word out\n\
         size: .word 0\nclr r0\ntrap 1\nname: .asciz \"data\"\nroot: .asciz \"/\"\n.even\nout: .space 200\n",
        body.replace("; ", "\n")
    );
    let object = asm::assemble(Target::Pdp11, "older.s", &text).unwrap();
    let code = link(Target::Pdp11, Layout::Flat(0), &[&object], &[]).unwrap().flat_bytes();
    [[0o407, code.len() as u16, 0, 0, 0, 0, 0, 1].map(u16::to_le_bytes).concat(), code].concat()
}

fn words(bytes: &[u8]) -> Vec<u16> {
    bytes.as_chunks().0.iter().copied().map(u16::from_le_bytes).collect()
}

fn scratch_with(mark: &str, body: &str) -> Scratch {
    let scratch = Scratch::new();
    scratch.write_with_mode("work/try", program(mark, body), 0o755);
    scratch.write_with_mode("work/data", "0123456789".repeat(500), 0o644);
    scratch
}

fn results(mark: &str, body: &str) -> Vec<u16> {
    let output =
        scratch_with(mark, body).raw(&["run", "--shell", "bourne", "--put", "work", "-c", "try a bc"], b"");
    assert_eq!(String::from_utf8_lossy(&output.stderr), "");
    words(&output.stdout)
}

const OPEN: &str = "trap 5; .word name, 0; mov r0, r4";
const READ_TWO: &str = "mov r4, r0; trap 3; .word out, 2; add #2, r5";

#[test]
fn the_arguments_end_with_minus_one_and_reach_the_top_of_memory() {
    let body = "mov (sp), (r5)+; mov 6(sp), (r5)+; mov 8(sp), (r5)+";
    assert_eq!(results(SIXTH, body), [3, 0o177774, 0o177777]);
}

#[test]
fn seek_counts_bytes_or_blocks() {
    for (seeks, text) in [("3, 0", b"34"), ("1, 3", b"23"), ("-3, 2", b"78"), ("-1, 5", b"89")] {
        let body = format!("{OPEN}; trap 19; .word {seeks}; {READ_TWO}");
        assert_eq!(results(SIXTH, &body), words(text), "{seeks}");
    }
}

#[test]
fn stat_has_the_older_form_and_the_root_is_inode_one() {
    let file = results(SIXTH, "trap 18; .word name, out; add #38, r5");
    assert_eq!(file[2..6], [0o110644, 100 << 8 | 1, 100, 5000]);
    assert_eq!(file[18], 0);
    assert_eq!(results(SIXTH, "trap 18; .word root, out; add #6, r5")[1..], [1, 0o140755]);
    assert_eq!(results(SIXTH, &format!("trap 5; .word root, 0; mov r0, r4; {READ_TWO}")), [1]);
}

#[test]
fn getuid_packs_two_numbers_and_sleep_takes_no_word() {
    let body = "trap 24; mov r0, (r5)+; trap 13; mov r1, r4; mov #3, r0; trap 35; trap 13; sub r4, r1; mov r1, (r5)+";
    assert_eq!(results(SIXTH, body), [100 << 8 | 100, 3]);
}

#[test]
fn times_is_shorter_in_the_sixth_edition() {
    let body = "mov #7, out+12; trap 43; .word out; add #14, r5";
    assert_eq!((results(SIXTH, body)[6], results(PWB, body)[6]), (7, 0));
}

#[test]
fn only_pwb_has_tell_and_udata() {
    let tell = format!("{OPEN}; trap 19; .word 200, 3; trap 40; mov r0, (r5)+; mov r1, (r5)+");
    assert_eq!(results(PWB, &tell), [1, 36864]);
    let login = results(PWB, "mov #out, r0; clr r1; trap 57; .word 1; add #18, r5");
    assert_eq!(login, words(b"guest\0\0\0/usr/guest"));
    let ran = scratch_with(SIXTH, &tell).shellmound(&["run", "--shell", "pwb", "--put", "work", "-c", "try"]);
    assert!(ran.err.contains("Bad system call"), "{}", ran.err);
}

#[test]
fn exec_hands_the_login_on_to_our_shell() {
    let strings = r#"sh: .asciz "/bin/pwb"; c: .asciz "-c"; text: .asciz "echo $s"; .even"#;
    let body = format!("trap 11; .word sh, list; list: .word sh, c, text, 0; {strings}");
    assert_eq!(results(SIXTH, &body), words(b"/usr/guest"));
}

#[test]
fn explain_names_the_older_calls() {
    let scratch = scratch_with(SIXTH, &format!("{OPEN}; trap 19; .word -3, 2; mov #1, r0; trap 35"));
    let story =
        scratch.shellmound(&["explain", "--text", "--shell", "bourne", "--put", "work", "-c", "try"]).ok();
    for call in ["open(\"data\") = 3", "seek(3, -3, 2) = 0", "sleep(1) = 0"] {
        assert!(story.contains(call), "{story}");
    }
}

#[test]
fn profile_reads_the_symbols_of_a_program_that_is_not_yet_on_the_disk() {
    let scratch = Scratch::new();
    scratch.write(
        "p.c",
        "int spin(void) { for (int i = 0; i < 9000; i++); return 0; }\nint main(void) { return spin(); }\n",
    );
    scratch.shellmound(&["cc", "p.c", "-o", "p"]).ok();
    let report = scratch.shellmound(&["profile", "--shell", "bourne", "--put", "p", "-c", "cp p q; q"]).ok();
    assert!(report.contains("q: spin"), "{report}");
}

/// A tree that is taken for the Sixth Edition.
fn lender() -> Scratch {
    let scratch = Scratch::new();
    let says = |letter: char| program(SIXTH, &format!("mov #'{letter}' + 10 * 256, (r5)+"));
    scratch.write("v6/bin/cat", says('c'));
    scratch.write("v6/bin/sh", says('s'));
    scratch.write("v6/usr/bin/wc", says('w'));
    scratch.write("v6/bin/ids", program(UNMARKED, "trap 24; mov r0, (r5)+"));
    scratch.write("v6/usr/bin/loop", ": again\nif $1x = x exit\necho $1\nshift\ngoto again\n");
    scratch.write("v6/usr/source/s1/note", "source\n");
    scratch.write("v6/usr/man/man2/seek.2", "about seek\n");
    scratch.write("v6/etc/passwd", "root::0:3::/:\nken::6:1::/usr/ken:\n");
    scratch
}

fn lent(shell: &str, text: &str) -> String {
    lender().shellmound(&["run", "--shell", shell, "--tools", "v6", "-c", text]).ok()
}

#[test]
fn an_unmarked_program_is_of_the_lent_edition_even_as_a_copy() {
    assert_eq!(lent("bourne", "ids; cp /bin/ids copy; copy"), "dddd");
}

#[test]
fn an_older_systems_commands_come_first_in_its_own_world_alone() {
    assert_eq!(lent("thompson", "cat /dev/null; wc; sh -c 'echo ours'; /lent/bin/sh"), "c\nw\nours\ns\n");
    assert_eq!(lent("bourne", "cat /usr/source/s1/note; /usr/bin/wc"), "source\nw\n");
}

#[test]
fn a_lent_command_file_runs_under_its_own_shell() {
    for shell in ["thompson", "pwb", "bourne", "intent", "swt", "multics"] {
        assert_eq!(lent(shell, "loop a b"), "a\nb\n", "{shell}");
    }
}

#[test]
fn its_accounts_and_manual_come_too() {
    assert_eq!(
        lent("bourne", "grep ken: /etc/passwd; man seek; man 2 seek"),
        "ken:*:6:1::/usr/ken:\nabout seek\nabout seek\n"
    );
}

#[test]
fn an_older_system_has_no_umask() {
    assert_eq!(lent("bourne", ">made; ls -l made | sed 's/ .*//'"), "-rw-rw-rw-\n");
}
