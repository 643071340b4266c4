//! Command files for the Bourne shell. They keep off what PWB's edition changed from the Seventh's, and off
//! the faults that docs/shells/bourne.md says we do not copy.

use super::dice::Rule;
use super::older::among_files;
use super::{Edition, compare};

#[rustfmt::skip]
const RULES: &[Rule] = &[
    ("file", &["<list>\n<list>\n<list>\n<list>\n", "<list>\n<list>\n<list>\n<fault>\n<list>\n"]),
    ("list", &["<simple>", "<simple>\n<list>", "<simple>; <simple>", "<compound>", "<compound>", "<condition> && <simple>",
        "<condition> || <simple>", "<condition>; echo $?", "<pipeline>", "<assignment>", "<assignment>; <echo>", "<here>\n:"]),
    ("simple", &["<echo>", "<echo>", "<echo>", "<echo> ><new>", "<echo> >><new>", "<echo> 1>&2", "cat < <old>", "echo <pattern>",
        "sh sub <word> <word>", "v=<value> sh sub", "set x <word> <word>", "eval 'echo $<variable>'", "eval <variable>=<plain>",
        "export <variable>", "read <variable>", "read a b", ": <word>", ". sub", "(cd d; echo *)", "echo $# \"$*\"", "sh -c 'echo $0 $1' <plain> <plain>"]),
    ("echo", &["echo . <word>", "echo . <word> <word>", "echo . <word> <word> <word>"]),
    ("compound", &["{ <simple>; }", "( <list> )", "if <condition>\nthen <list>\nfi", "if <condition>; then <list>\nelse <list>\nfi",
        "if <condition>; then <simple>; elif <condition>; then <simple>; else <simple>; fi",
        "for <variable> in <word> <word> <pattern>\ndo <list>\ndone", "for <variable>\ndo <simple>; done",
        "for a in 1 2 3; do <condition> && <leave>; <echo>; done", "while test $# -gt 0; do <echo>; shift; done",
        "until test \"$n<#>\" = xx; do n<#>=x$n<#>; <simple>; done", "cat <old> | while read <variable>; do <echo>; done",
        "case <word> in\n<case>) <list>\n;;\n<case>|<case>) <simple>;;\n*) <simple>\nesac", "{ <list>\n} ><new>", "( <list>\nexit 3 ); echo $?",
        "(trap 'echo leaving' 0; <simple>; :)", "(<echo> ><new> & wait)"]),
    ("leave", &["break", "continue"]),
    ("case", &["a", "a*", "?", "[a-c]*", "$<variable>", "\"$1\"", "'*'", "*.c", "''"]),
    ("condition", &["test -f <old>", "test -d <old>", "test -s <new>", "test x$1 = xa", "test $# -gt 1", "test -z \"$<variable>\"", "true", "false",
        "cmp -s a.c <old>", "(exit 2)", "grep a <old> >/dev/null"]),
    ("pipeline", &["<echo> | <filter>", "cat <old> ^ <filter> | <filter>", "<compound> | <filter>", "<echo> 2>&1 | <filter> ><new>"]),
    ("filter", &["cat", "sort", "uniq", "tr a-m A-M", "sed 's/a/[&]/'", "(cat; echo <plain>)"]),
    ("here", &["cat <<!\n<word> <word>\n\t<word>\n!", "cat <<'end' ><new>\n<word>\nend", "sort <<\\!\n<word>\n<word>\n!"]),
    ("assignment", &["<variable>=<value>", "<variable>=<value> <variable>=<value>", "IFS=:; echo $<variable>; IFS=' \t\n'"]),
    ("value", &["<plain>", "'<plain> <plain>'", "", "$<variable>", "\"<parameter>\"", "`echo . <plain>`", "a:b", "'*.c'"]),
    ("word", &["<plain>", "<plain>", "<parameter>", "<parameter>", "\"<parameter>\"", "\"<plain> <parameter>\"", "'<parameter>'", "<plain><parameter>",
        "\\<special>", "'<special>'", "\"a<special>\"", "''", "`cat <old>`", "\"`cat <old>`\"", "\"\\$a\"", "`echo . <parameter>`"]),
    ("parameter", &["$a", "$<variable>", "${<variable>}", "$1", "$2", "$*", "$@", "$#", "$?", "$0", "${<variable>-<plain>}", "${<variable>=<plain>}",
        "${<variable>+<plain>}", "${3-$<variable>}"]),
    ("variable", &["a", "b", "v"]),
    ("plain", &["a", "b", "ab", "one", "7", "a.c", "x=y", "#", "%", "d/e", "do"]),
    ("special", &[";", "&", "|", "^", "(", ")", ">", "*", "?", "[", " "]),
    ("pattern", &["*", "?", "*.c", "[a-c]*", "d/*", "*/e", "z*", "\"*\".c", "[ab].?"]),
    ("old", &["a.c", "b.c", "data", "d/e"]),
    ("new", &["out", "out2", "d/out"]),
    ("fault", &["nonesuch <word>; echo $?", "cat < nofile; echo $?", "echo a >nodir/x", "cd nodir", "echo ${z?}", "echo ${z?gone}", "readonly a; a=1",
        "data; echo $?", "exit 5", "echo a | | cat", "fi", "set -e; false", "set -u; echo $z", "shift; shift; shift; shift; shift", "exec echo last",
        "echo a | read v", "exec >out", "echo ${a b}", "exit a"]),
];

#[test]
#[ignore = "needs v7.dsk in SHELLMOUND_MEDIA"]
fn bourne_does_what_the_seventh_editions_shell_does() {
    compare(Edition::Seventh, 150, |dice| {
        let script = dice.expand(&[RULES], "<file>echo last $1 $a\n");
        among_files(dice, script, "echo $0 has $# $1 $v\n")
    });
}
