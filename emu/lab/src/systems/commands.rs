//! Which of the catalogue's systems have a command that ours lacks, so that advice can name one.

/// From the /bin and /usr/bin of the catalogue's own media.
#[rustfmt::skip]
const COMMANDS: &[(&[&str], &str)] = &[
    (&["v6", "pwb1", "v7"], "as bas bc cc chgrp crypt dc df ld mesg neqn nroff passwd prof ptx roff su tbl \
        tp units write yacc"),
    (&["v6", "v7"], "ac clri dcheck dump icheck ncheck restor sa"),
    (&["pwb1", "v7"], "adb cb deroff diff3 graph lex m4 make ratfor spell spline t300 t300s t450 tabs"),
    (&["v6", "pwb1"], "banner cdb cref crpost db dsw fc quiz rc sno typo upost"),
    (&["pwb1"], "450 admin bdiff bfs chghist comb cpio cpx csplit cvtbl dcat delta diffmark e \
        gath get help hp mm prt regcmp rgrep rjestat rmdel rsh sccsdiff scv send t300S \
        vp vpbrk what whatsnew"),
    (&["v7"], "arcv at awk calendar checkeq cu dumpdir enroll eqn f77 factor iostat learn \
        lint look lookbib lorder osh pcc plot prep primes pstat quot random ranlib \
        refer sp struct tc tek tk troff tsort uucp uulog uux vplot vpr xget xsend"),
    (&["v6"], "bcd chk fed form index m6 pfe rew tmg usort"),
];

/// Their names in the catalogue, oldest first.
pub fn systems_with(command: &str) -> &'static [&'static str] {
    let row = COMMANDS.iter().find(|(_, names)| names.split(' ').any(|name| name == command));
    row.map_or(&[], |row| row.0)
}
