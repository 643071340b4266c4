//! Command files for Georgia Tech's shell. Every loop counts to a small number.
//!
//! They keep off the faults that docs/shells/swt.md says we do not copy, and off the differences that it lists.

use super::dice::Rule;
use super::older::among_files;
use super::{Edition, compare};

#[rustfmt::skip]
const SHELL: &[Rule] = &[
    ("file", &["<block><block><block><block>", "<block>if 0\n<echo>\nelif <column>\n<echo>\nelse\n<echo>\nfi\n<block><block>",
        "<block><block><block><fault><block>"]),
    ("block", &["<line>\n", "<line>\n<line>\n", "<line>\n<block>", "<control>", "<control>", "<shared>"]),
    ("line", &["<command>", "<command>; <command>", "<net>", "<net> ><new>", "<net> >><new>", "<net> | tee <new>", "<assignment>",
        "{ <command>; <command> } | <filter>", "{ <assignment>; <echo> }", "{ echo (<plain> <plain>) <word> }",
        "{ echo (1 2)(<plain> <plain>) }", "<echo> # <plain>", "# <word>", "", "   <command>", "echo <word> _\n  <word>",
        "sub <word> <word>", "cd d; <echo>; cd \\", "<net> | set <variable> =", "<old>> <filter>", "forget c; declare c = <plain>"]),
    ("command", &["<echo>", "<echo>", "<echo>", "<echo> ><new>", "cat <old>", "<value>", "<value>"]),
    ("echo", &["echo <word>", "echo <word> <word>", "echo <word>  <word> <word>"]),
    ("net", &["<echo> | <filter>", "cat <old> | <filter> | <filter>", "iota <small> | <filter>",
        "sort <old> |$ sort <old> | common -<column>", "cat <old> |.2 <echo> | cat /dev/stdin1 /dev/stdin2",
        "<echo> |end <echo>, :end <filter>"]),
    ("filter", &["cat", "sort", "sort -r", "uniq", "find a", "find -x '%[a-f]'", "tlit a-z A-Z", "tlit aeiou", "change a '<&>'",
        "change '?$'", "tc -l", "tc -w", "length", "take 2", "drop 1", "quote", "join -l20", "{ cat; echo <plain> }", "copy",
        "substr 2 2", "slice -i b -x f"]),
    ("word", &["<plain>", "<plain>", "<plain>", "[<variable>]", "x[<variable>]y", "[<value>]", "'<inner>'", "\"<inner>\"",
        "<plain>'<inner>'<plain>", "''", "[arg <digit>]", "[<echo>]"]),
    ("value", &["eval <sum>", "eval <test>", "echo [nargs]", "args", "args <small>", "take <signed> <string>", "drop <signed> <string>",
        "substr <signed> <signed> <string>", "index <string> <plain>", "length <string>", "cmp <plain> <relation> <plain>",
        "declared <variable>", "basename <part> <path>", "quote <word>", "argsto 3", "iota <small> <small>"]),
    ("assignment", &["set <variable> = <plain>", "set <variable> = '<plain> <plain>'", "set n = [eval <sum>]", "declare <variable> = <plain>"]),
    ("sum", &["<number>", "n", "<number> <operator> <number>", "n <operator> <number> <operator> <number>", "- <number>",
        "'(' <sum> ')' <operator> <number>", "<number> / 0"]),
    ("test", &["1", "0", "<sum> <relation> <sum>", "<number> '&' <number>", "<number> '|' <number>", "'~' <number>"]),
    ("relation", &["=", "'<'", "'>'", "'<='", "'>='", "'~='"]),
    ("operator", &["+", "-", "*", "/", "%"]),
    ("number", &["1", "2", "7", "30", "1000"]),
    ("small", &["1", "2", "3", "5"]),
    ("signed", &["1", "2", "9", "0", "-1", "-3"]),
    ("column", &["1", "2", "3"]),
    ("string", &["abcdef", "a", "'one two'", "''", "[<variable>]"]),
    ("part", &["-b", "-s", "-d", "-f"]),
    ("path", &["a.c", "d/e", "//nodir/x.y.z", "name"]),
    ("inner", &["<plain>", "<plain> <plain>", "[n]", "<special>", "a<special>b"]),
    ("plain", &["a", "b", "ab", "one", "two", "7", "-x", "a.c", "x=y", "%", "d/e"]),
    ("special", &[";", ",", "|", "(", ")", ">", "*", "{", "}", "#", "_"]),
    ("variable", &["a", "b", "c"]),
    ("digit", &["1", "1", "2", "3", "9"]),
    ("old", &["a.c", "b.c", "data", "d/e"]),
    ("new", &["out", "out2", "d/out"]),
    ("control", &["if [eval <test>]\n<line>\nfi\n", "if [eval <test>]\nthen\n<block>else\n<block>fi\n",
        "if [file -e <path>]; <echo>; else; <echo>; fi\n", 
        "case [arg 1]\nwhen a b\n<echo>\nwhen two\n<block>out\n<echo>\nesac\n", "goto l<#>\n<line>\n:l<#>\n",
        "declare i<#> = 0\n:l<#>\nset i<#> = [eval i<#> + 1]\n<line>\nif [eval i<#> '<' 3]\ngoto l<#>\nfi\n",
        "declare i<#> = 0\nrepeat\nset i<#> = [eval i<#> + 1]\necho [i<#>] <plain>\nuntil [eval i<#> = 3]\n",
        "if [eval <test>]\nexit\nfi\n"]),
    ("shared", &[">> cto | <filter>\n<plain> [n]\n<plain>\n-EOF\n", ">> cto end ><new>\n<inner>\nend\n", "set <variable> =\n",
        "echo 'echo <plain>; echo [nargs]' | sh\n"]),
    ("fault", &["nonesuch <word>\n", "echo 'open\n", "nofile> cat\n", "echo a >nodir/x\n", "cd nodir\n", "goto nowhere\n", "cat nofile\n",
        "echo a | | cat\n", "{ echo a\n", "echo [echo a\n",  "error <plain> <plain>\n", "eval 1 +\n", "eval z\n",
        "fi\n", "else\n", "if 0\n", "echo a >out >out2\n", "echo a |9 cat\n", "echo a |nolabel cat\n", "take\n", "argsto\n", 
        "tc a.c data\n", "day x y\n", "forget z\n",  "echo )\n", "echo a 4>out\n"]),
];

#[test]
#[ignore = "needs gt-swt-recovery in SHELLMOUND_MEDIA"]
fn swt_does_what_georgia_techs_shell_does() {
    compare(Edition::Subsystem, 150, |dice| {
        let script = dice.expand(&[SHELL], "declare a = x b = 'y z' c = '' n = 4\n<file>echo last [arg 1]\n");
        among_files(dice, script, "echo [nargs] with [arg 1] and [arg 2]\n")
    });
}
