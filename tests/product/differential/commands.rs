//! Command lines and data for each edition's commands.
//!
//! The grammars keep away from what docs/editions.md lists as not copied, from dates, and from the order
//! of a directory's slots. A status is shown only where the original defined one.

use super::dice::{Dice, Rule};
use super::{Edition, Trial, compare};

const COMMANDS_IN_A_FILE: usize = 8;

#[rustfmt::skip]
const DATA: &[Rule] = &[
    ("row", &["<word>", "<word> <count>", "<word> <count> <word>", "<word>:<count>:<word>", "<count> <word>", "  <word>\t<count>",
        "<word>  <word> <word>.", "", "<word> (<word>) +<count>"]),
    ("word", &["ash", "Ash", "box", "elm", "fir", "oak", "yew", "Yew", "beech", "a", "apple", "x-ray"]),
    ("count", &["1", "2", "3", "7", "10", "25", "100", "-4", "007", "3.5"]),
];

#[rustfmt::skip]
const ALL: &[Rule] = &[
    ("command", &["<checked><status>", "<checked><status>", "<checked><status>", "<unchecked>", "<checked> >out<status>",
        "cat <text> | <filter> | <filter>", "<filter> < <text>", "<filter> < <text>", "<edit>"]),
    ("text", &["one", "two", "one", "two", "long", "ordered1"]),
    ("input", &["<text>", "<text>", "<text>", "<text>", "<text>", "absent"]),
    ("any", &["<input>", "<input>", "bytes", "empty"]),
    ("ordered", &["ordered1", "ordered2", "empty"]),
    ("new", &["new", "new2", "d/new", "nowhere/new"]),
    ("small", &["1", "2", "3", "4", "5"]),
    ("checked", &["cat <input> <any>", "cat <text> - < <text>", "cmp <compare> <any> <any>", "comm <hide> <ordered> <ordered>",
        "comm ordered1 absent", "cp <any> <new>", "cp <text> d", "cp one one", "ln <input> <new>", "chmod 644 <input> <input>",
        "diff one two", "diff two one", "diff <input> <input>", "diff empty <text>", "grep <select> '<pattern>' <input>",
        "grep <select> '<pattern>' <text> <input>", "grep -b '<pattern>' long",
        "sort <order> <input>", "sort <order> <text> <text>", "sort -m ordered1 ordered2",
        "sort <order> -o sorted <text>", "uniq <repeats> <input>", "ls <list> <place>", "ls <list> <place> <place>", "du -s <input> d",
        "mkdir made", "rmdir made", "rm <spare>", "rm -f <spare>", "mv <spare> <new>", "mv spare1 d", "sum <any> <any>"]),
    ("unchecked", &["od <dump> <any>", "od <dump> bytes +<small>0", "wc <input>", "wc <input> <input>", "pr <pages> <text> | grep -v Page",
        "pr -m -l2<small> <merge> one two | grep -v Page", "pr -t -l<small> <text>", "split -<small>0 <text>", "split -<small> ordered1 part",
        "du <usage> d | sort", "find d <search> -a -print | sort", "cal <small> 19<small>0", "rm -r junk", "rmdir <place>",
        "nice cat <text>", "mv junk moved"]),
    ("filter", &["sort <order>", "uniq <repeats>", "grep <select> '<pattern>'", "tr <translation>", "wc", "od <dump>", "tee copy"]),
    ("compare", &["", "", "-s", "-l"]),
    ("hide", &["", "-1", "-2", "-3", "-12", "-23", "-13"]),
    ("select", &["", "", "-v", "-c", "-n", "-v -c", "-n -v"]),
    ("pattern", &["<piece>", "<piece>", "<piece><piece>", "^<piece>", "<piece>$", "<piece>.*<piece>", "^<piece> *<piece>"]),
    ("piece", &["a", "e", "ash", "1", "x", ".", "[abc]", "[^ae ]", "[0123456789]", "ee*", "pp*l", " ", ":", "\\.", "[-:]", "[Yy]ew"]),
    ("order", &["", "-r", "-n", "-d", "<key>", "<key> <key>", "-r <key>", "<key> -r", "-n <key>", "-t: <key>", "-b <key>"]),
    ("key", &["+1", "+2", "+0 -1", "+1 -2", "+1n", "+1nr", "+1b", "+0r", "+0.1", "+1.1 -2", "+0d"]),
    ("repeats", &["", "-c", "-d", "-u", "-1", "+2", "-c -1", "-d -c", "-1 +1"]),
    ("list", &["", "-a", "-s", "-r", "-d", "-as", "-dr"]),
    ("place", &["d", "d/inner", "one", "long", "junk", "absent"]),
    ("spare", &["spare1", "spare2", "absent"]),
    ("dump", &["", "-b", "-c", "-d", "-h", "-o", "-bc", "-od"]),
    ("pages", &["", "-l1<small>", "-2 -l1<small>", "-3 -l20", "-2 -w30 -l16", "-3 -s: -l18", "+2 -l1<small>", "-h title -l20"]),
    ("merge", &["", "-s", "-s:", "-w40"]),
    ("usage", &["", "-a", "-s"]),
    ("search", &["-name '*e*'", "-type d", "-type f", "! -name 'e*'", "-size +0", "-size 1", "-links 1", "-name '.*'",
        "\\( -name east -o -type d \\)", "-type f -a -exec cmp -s {} one \\;"]),
    ("translation", &["abc xyz", "-d aeiou", "'[a-z]' '[A-Z]'", "-s ' ' ' '", "' ' '\\012'", "-cd 'abe\\012'", "aeiou AE", "-ds a p"]),
    ("edit", &["ed - <text> < edits1", "ed <text> < edits2", "ed <input> < edits1"]),
    ("edits", &["<step><step><step><step><ending>"]),
    ("step", &["<lines>p\n", "<lines>d\n", "<line>a\n<row>\n.\n", "<line>i\n<row>\n<row>\n.\n", "<lines>c\n<row>\n.\n", ".=\n",
        "<lines>m$\n", "<lines>t0\n", "g/<pattern>/p\n", "v/<pattern>/d\n", "g/<pattern>/s//<replacement>/<every>p\n",
        "1,$s/<pattern>/<replacement>/<every>\n", "g/<piece>/s/\\(<piece>\\)\\(.\\)/\\2\\1/p\n", "<line>a\n<word>\n.\nka\n1d\n'a,$p\n", "<line>l\n",
        "<line>r ordered2\n", "<lines>w piece\n", "<line>\n\n", "f\n", "!echo escaped\n", "g/<pattern>/s/$/!/\\\np\n"]),
    ("line", &["1", "2", "$", "$-1", "/<piece>/", "?<piece>?", ".", "3"]),
    ("lines", &["<line>", "1,2", "2,4", "1,$", "2;+1", "$-2,$"]),
    ("replacement", &["X", "", "[&]", "&&", "\\&"]),
    ("every", &["", "g"]),
    ("ending", &["w edited\nq\n", "1,$p\nq\n", "q\n1p\n", "e two\n$p\nq\n"]),
];

/// The Sixth Edition's shell shows a status only through `if`, and few commands set one.
#[rustfmt::skip]
const SIXTH: &[Rule] = &[
    ("status", &[""]),
    ("script", &[""]),
    ("unchecked", &["if { cmp -s <any> <any> } echo same", "if { grep -c '<pattern>' <input> } echo ran", "if { cp <any> <new> } echo copied",
        "diff - one two", "cat -x one < two"]),
    ("order", &["-a", "-a <key>", "+1a"]),
];

#[rustfmt::skip]
const OLDER: &[Rule] = &[
    ("translation", &["-cs '[a-z]' '[\\012*]'", "'[a-e]' '[x*2][y*]'", "-d '[0-9]'", "-s '[a-z]'", "-c '[a-z]\\012' '[.*]'"]),
    ("piece", &["[+-:]"]),
];

#[rustfmt::skip]
const NEWER: &[Rule] = &[
    ("checked", &["tail <end> <input>", "diff <style> one two", "diff <style> two - < one", "sed <stream> <text>", "sed <stream> <input>",
        "sed -f script1 <text>", "sed -n -f script1 <text>", "sed -n '<range>p' <text> <text>", "grep '\\(.\\)\\1' <input>",
        "cmp one two <small> <small>", "sort -u <input>", "sort -mu ordered1 ordered2"]),
    ("filter", &["tail <end>", "sed <stream>"]),
    ("end", &["", "-<small>", "+<small>", "-<small>0c", "+<small>0c", "-1b"]),
    ("style", &["-e", "-f", "-b", "-be"]),
    ("order", &["-f", "-fr", "+0f", "-df"]),
    ("stream", &["'<instruction>'", "-n '<instruction>'", "-e '<instruction>' -e '<instruction>'", "-g 's/<piece>/<replacement>/'"]),
    ("instruction", &["<range>d", "<range>p", "<range>s/<piece>/<replacement>/<every>", "s/<pattern>/<replacement>/p", "<address>q", "<address>=",
        "<address>r ordered2", "<range>w written", "<address>n", "/\\(.\\)\\1/d", "s/\\(<piece>\\)\\(.*\\)/\\2\\1/"]),
    ("address", &["<small>", "$", "/<pattern>/"]),
    ("range", &["", "<address>", "<small>,<address>", "/<piece>/,<address>"]),
    ("script", &["<statement><statement><statement>", "#n\n<statement><statement>"]),
    ("statement", &["<instruction>\n", "<instruction>\n", "<address>a\\\n<word>\\\n  <word>\n", "<address>i\\\n<word>\n", "2,3c\\\n<word>\n",
        "<range>{\n<instruction>\n<instruction>\n}\n", "<address><jump> l<#>\n<instruction>\n: l<#>\n", "N\nP\nD\n", "<address>N\n"]),
];

#[rustfmt::skip]
const WORKBENCH: &[Rule] = &[
    ("status", &["\necho status $r"]),
    ("jump", &["j"]),
    ("checked", &["cat -s <input> <input>", "grep -s '<pattern>' <input> <input>", "xargs <batches> echo < ordered1", "xargs -i echo x{}x < ordered2",
        "expr <sum>", "expr <sum>", "fd2 + cat <input>", "fd2 --log cmp <input> <input>", "date '+%y %m/%d %j %a %h'"]),
    ("unchecked", &["wc -l <input> <input>", "logname", "ed + <text> < edits2"]),
    ("batches", &["", "-n<small>", "-l", "-s<small>0", "-t -n<small>", "-ebox"]),
    ("sum", &["<small>", "<sum> + <sum>", "<sum> - <small>", "<small> '*' <sum>", "<sum> / <small>", "<sum> % <small>", "'(' <sum> ')'",
        "length <word>", "index <word> ea", "substr 12345 <small> <small>", "<sum> '|' <small>", "<small> +", "<word>"]),
    ("instruction", &["g/<piece>/d", "v/<piece>/s/^/-/"]),
    ("step", &["g/e+/s//<replacement>/p\n", "g/[a-z]\\{<small>,\\}/p\n", "g/[0-9]\\{1,2\\}/s//#/p\n", "1,2j\n", "P\n", "G/yew/\n\n\n\n\n\n\n\n"]),
];

#[rustfmt::skip]
const SEVENTH: &[Rule] = &[
    ("status", &["\necho status $?"]),
    ("jump", &["b"]),
    ("checked", &["grep -<letter> '<pattern>' <text> <input>", "wc -<counts> <input> <input>", "tail -<small>r <text>", "rev <input>",
        "basename d/<word>.c .c", "expr <word> : '<piece>.*'", "expr <small> '<relation>' <small>", "test <question> <place>",
        "chmod u+x,go-r spare2", "cp one two d", "sort -c <input>", "echo -n <word>"]),
    ("letter", &["l", "s", "h", "y", "e"]),
    ("counts", &["l", "w", "c", "lw", "cl"]),
    ("relation", &["=", "!=", ">=", "+", "*", "|", "&"]),
    ("question", &["-r", "-f", "-d", "-s", "! -r"]),
    ("piece", &["[a-e]", "[0-9]", "[ -/]"]),
    ("pattern", &["\\(.\\)\\1"]),
    ("translation", &["a-z A-Z", "-cs a-z '\\012'", "-d 0-9", "a-m x"]),
    ("instruction", &["<range>!d", "y/abe/ABE/", "<range>h", "<range>G", "<range>x", "<address>H;$g"]),
    ("statement", &["/<piece>/,99c\\\n<word>\n"]),
    ("step", &["1,2j\n", "1s/./X/\nu\n", "<lines>W piece\n"]),
];

fn rows(dice: &mut Dice, count: usize) -> Vec<String> {
    let mut rows: Vec<String> = Vec::new();
    while rows.len() < count {
        let row = dice.expand(&[DATA], "<row>\n");
        rows.extend(std::iter::repeat_n(row, dice.pick(&[1, 1, 1, 2, 3])));
    }
    rows
}

/// The same text after a few edits, for the commands that compare.
fn revised(dice: &mut Dice, mut text: Vec<String>) -> Vec<String> {
    for _ in 0..dice.0.usize(..5) {
        let place = dice.0.usize(..text.len());
        let (removed, added) = (dice.0.usize(..2), dice.0.usize(..3));
        text.splice(place..place + removed, rows(dice, added));
    }
    text
}

fn data_files(dice: &mut Dice) -> Vec<(&'static str, Vec<u8>)> {
    let (one, mut ordered) = (rows(dice, 12), [rows(dice, 7), rows(dice, 7)]);
    ordered.iter_mut().for_each(|rows| rows.sort());
    let [ordered1, ordered2] = ordered;
    let texts = [
        ("two", revised(dice, one.clone())),
        ("one", one),
        ("long", rows(dice, 90)),
        ("ordered1", ordered1),
        ("ordered2", ordered2),
        ("empty", Vec::new()),
        ("d/big", rows(dice, 600)),
    ];
    let small = ["spare1", "spare2", "d/east", "d/.hidden", "d/inner/west", "junk/a", "junk/.b", "junk/c/d"];
    let mut files: Vec<_> =
        texts.into_iter().map(|(name, rows)| (name, rows.concat().into_bytes())).collect();
    files.extend(small.map(|name| (name, format!("{name}\n").into_bytes())));
    // Two rows that repeat, so that od has something to shorten.
    let noise: Vec<u8> = (0..dice.0.usize(17..60)).map(|_| dice.0.u8(..)).collect();
    files.push(("bytes", [&[7; 32], &noise[..]].concat()));
    files
}

fn trial(dice: &mut Dice, edition: Edition) -> Trial {
    let rules: &[&[Rule]] = match edition {
        Edition::Sixth => &[DATA, ALL, OLDER, SIXTH],
        Edition::Workbench => &[DATA, ALL, OLDER, NEWER, WORKBENCH],
        _ => &[DATA, ALL, NEWER, SEVENTH],
    };
    let mut files = data_files(dice);
    let mut script: String =
        (0..COMMANDS_IN_A_FILE).map(|n| dice.expand(rules, &format!("echo @{n}\n<command>\n"))).collect();
    script += "echo end\nexit\n";
    for (name, start) in [("edits1", "<edits>"), ("edits2", "<edits>"), ("script1", "<script>")] {
        let text = dice.expand(rules, start);
        // Never read by the shell, but shown with the file if it fails.
        script += &format!(": {name}\n{text}");
        files.push((name, text.into_bytes()));
    }
    Trial {
        script,
        files: files.into_iter().map(|(name, bytes)| (name.to_owned(), bytes)).collect(),
        ..Trial::default()
    }
}

#[test]
#[ignore = "needs v6.dsk in SHELLMOUND_MEDIA"]
fn thompsons_commands_are_the_sixth_editions() {
    compare(Edition::Sixth, 60, |dice| trial(dice, Edition::Sixth));
}

#[test]
#[ignore = "needs pwb.dsk in SHELLMOUND_MEDIA"]
fn pwbs_commands_are_the_workbenchs() {
    compare(Edition::Workbench, 60, |dice| trial(dice, Edition::Workbench));
}

#[test]
#[ignore = "needs v7.dsk in SHELLMOUND_MEDIA"]
fn bournes_commands_are_the_seventh_editions() {
    compare(Edition::Seventh, 60, |dice| trial(dice, Edition::Seventh));
}
