//! Command files for the Sixth Edition's shell and for PWB's. Every jump that goes back uses up an argument.
//!
//! They keep off the faults that docs/shells says we do not copy, such as `>>` inside parentheses, and off
//! what is left to chance: process numbers, the statuses of older programs, and two writers of one file.

use super::dice::{Dice, Rule};
use super::{Edition, Trial, compare};

#[rustfmt::skip]
const BOTH: &[Rule] = &[
    ("file", &["<block><block><block><block>", "<block><block><block><fault><block>"]),
    ("block", &["<line>\n", "<line>\n<line>\n", "<line>\n<block>", "<jump>", "<shared>"]),
    ("line", &["<command>", "<command>; <command>", "<pipeline>", "<pipeline> ><new>", "<pipeline> | tee <new>",
        "if <test> <echo> .", "if <test> <echo> . ><new>",
        "(<command>; <command>) ><new>", "( <pipeline> ) <pipe> <filter>", ": <word> <word>", "; <command> ;;", "shift",
        "chdir d; <echo>; chdir ..", "sh sub <plain> $<digit> '<plain> <plain>'", "sh -c 'echo <plain>; echo <plain>'", "\t<command>", "",
        "echo <word> \\\n<word>", "echo <word> >><new> <word>", "wait"]),
    ("command", &["<echo>", "<echo>", "<echo>", "<echo> ><new>", "><new> <echo>", "cat <old>",
        "cat < <old>", "echo <pattern>", "echo <word> <pattern> <word>", "cat < <old> ><new>"]),
    ("echo", &["echo <word>", "echo <word> <word>", "echo <word>\t<word>  <word>"]),
    ("pipeline", &["<echo> <pipe> <filter>", "cat <old> <pipe> <filter> <pipe> <filter>", "<echo><pipe><filter>"]),
    ("pipe", &["|", "^"]),
    ("filter", &["cat", "sort", "uniq", "grep a", "(cat; echo <plain>)"]),
    ("word", &["<plain>", "<plain>", "<plain>", "$<digit>", "x$<digit>y", "'<inner>'", "\"<inner>\"", "<plain>'<inner>'<plain>",
        "\\<special>", "<plain>\\ <plain>", "''", "$<digit>$<digit>"]),
    ("inner", &["<plain>", "<plain> <plain>", "$<digit>", "<special>", "a<special>b", "  "]),
    ("plain", &["a", "b", "ab", "one", "two", "7", "-x", "a.c", "x=y", "#", "%", "{", "d/e"]),
    ("special", &[";", "&", "|", "^", "(", ")", ">", "*", "?", "["]),
    ("digit", &["1", "1", "2", "2", "3", "9", "0"]),
    ("pattern", &["*", "?", "*.c", "[a-c]*", "d/*", "?.?", "[ab].c", "z*", "*.c z*", "nodir/*", "a*c", "d/?"]),
    ("old", &["a.c", "b.c", "data", "d/e"]),
    ("new", &["out", "out2", "d/out"]),
    ("test", &["<primary>", "<primary>", "! <primary>", "<primary> -a <primary>", "<primary> -o <primary>",
        "\\( <primary> -o <primary> \\) -a <primary>"]),
    ("primary", &["x$1 = x", "x$<digit> != xa", "a = a", "a = b", "-r <old>", "-r nofile", "-w <new>", "{ cmp -s a.c <old> }"]),
    ("jump", &["goto l<#>\n<line>\n: l<#>\n", "if <test> goto l<#>\n<block>: l<#>\n", "if <test> exit\n",
        ": l<#>\nif x$1 = x goto e<#>\n<echo>\nshift\ngoto l<#>\n: e<#>\n", "goto l<#>; <echo>\n<echo>\n:   l<#> more\n"]),
    ("shared", &["ed - <old>\n1p\n$a\n<plain> $1\n.\nw <new>\nq\n", "sh -t\n<echo>\n", "ed - data\ng/a/s//<digit>/p\nw\nq\n"]),
    ("fault", &["nonesuch <word>\n", "echo 'open\n", "cat < nofile\n", "echo a >nodir/x\n", "chdir nodir\n", "goto nowhere\n",
        "echo a | | cat\n", "(echo a\n", "echo a >out >out2\n", "data\n", "echo a | nonesuch\n", "if a = echo b\n", "cat\n", "exit\n",
        "echo a | chdir .\n", "echo a | : b\n", "chdir\n"]),
];

#[rustfmt::skip]
const WORKBENCH: &[Rule] = &[
    ("line", &["= <variable> x<word>", "= <variable> \"$<variable>\"", "<echo> | = <variable>", "= <variable> < <old>", "= <variable> \"\" <plain>",
        "test <test>; echo $r", "test <test> && <echo>", "test <test> || <echo>", "cmp -s a.c <old> && <echo> || <echo>",
        "expr <number> <operator> <number> | = <variable>", "echo $n $*", "shift 2", "if <test> = <variable> <plain>",
        "cd d; <echo>; cd ..", "echo \"<plain>\\n<plain>\\c\""]),
    ("word", &["$<variable>", "$<variable>", "\"$<variable>\"", "<plain>$<variable><plain>", "\"\\$<variable>\""]),
    ("variable", &["a", "b", "c"]),
    ("number", &["1", "2", "7", "30", "$n"]),
    ("operator", &["+", "-", "'*'"]),
    ("primary", &["-f <old>", "-d d", "-d data", "-s <old>", "-z \"$<variable>\"", "-n \"$<digit>\"", "<number> -lt <number>",
        "<number> -eq <number>", "<number> -ge <number>"]),
    ("block", &["if <test> then\n<block>endif\n", "if <test> then\n\t<line>\nelse\n<block>endif\n", "if <test> then\n<echo>\nelse <echo>\nendif\n",
        "switch \"$1\"\n: a\n<echo>\n: t*\n<echo>\nbreaksw\n: default\n<echo>\nendsw\n",
        "while \"x$1\" != x\n<echo>\nshift\nif <test> <leave>\n<echo>\nend\n",
        "= i 0\nwhile $i -lt 3\nexpr $i + 1 | = i\nif $i = 2 <leave>\n<echo> $i\nend\n",
        "pump | <filter>\n<word> <word>\n\t<word>\n!\n", "pump + - mark ><new>\n\t<word>\nmark\n"]),
    ("leave", &["break", "continue"]),
    ("fault", &["exit <number>\n", "= 1 a\n", "if a = b then\n", "end\n", "break\n", "test a -lt 1\n", "switch z\n", "echo a | shift\n"]),
];

/// Arguments and files that the grammars' names refer to.
pub fn among_files(dice: &mut Dice, script: String, sub: &str) -> Trial {
    let files = [
        ("a.c", "alpha\nbeta\n"),
        ("b.c", "beta\n"),
        ("data", "pear\napple\napple\nfig\n"),
        ("d/e", "deep\n"),
        ("sub", sub),
    ];
    let arguments =
        (0..dice.pick(&[0, 1, 2, 3, 4])).map(|_| dice.pick(&["a", "b", "two", "3", "a.c", "-x"]).to_owned());
    Trial {
        script,
        arguments: arguments.collect(),
        files: files.map(|(name, text)| (name.to_owned(), text.into())).into(),
        input: b"typed one\ntyped two\n".into(),
    }
}

fn trial(dice: &mut Dice, rules: &[&[Rule]]) -> Trial {
    let script = dice.expand(rules, "<file>echo last $1\n");
    among_files(dice, script, "echo $0 has $1 and $2\n")
}

#[test]
#[ignore = "needs v6.dsk in SHELLMOUND_MEDIA"]
fn thompson_does_what_the_sixth_editions_shell_does() {
    compare(Edition::Sixth, 150, |dice| trial(dice, &[BOTH]));
}

#[test]
#[ignore = "needs pwb.dsk in SHELLMOUND_MEDIA"]
fn pwb_does_what_the_workbenchs_shell_does() {
    compare(Edition::Workbench, 150, |dice| trial(dice, &[BOTH, WORKBENCH]));
}
