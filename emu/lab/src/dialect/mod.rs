//! Tells from its text which shell a command file was written for.
//!
//! The file is read by the grammar of the older Unix shells and by Bourne's, and searched for the marks of
//! the other three. Each kind of sign adds its weight, once, to the shells that would make sense of it.

mod bourne;
mod marks;
mod older;
pub mod remarks;
mod sign;
mod unix;
mod words;

use crate::systems::Release;
use sign::{Signs, UNIX};
use std::cmp::Reverse;
use std::fmt;

/// Ties go to the earlier, so a file with no signs goes to `mashey`.
const PREFERENCE: [&str; 7] = ["mashey", "bourne", "pwb", "thompson", "swt", "multics", "intent"];
/// Further lines would change nothing but the time taken.
const LINES_READ: usize = 2000;
/// A lent system's own shell outweighs habits and commands' names, but not grammar.
const LENDER_WEIGHT: u32 = 5;

/// The shell that was chosen, and the weightiest signs of it: each a line's number and some of its text.
#[derive(Debug)]
pub struct Choice {
    pub shell: &'static str,
    evidence: Vec<(usize, String)>,
    /// The lent system, if the shell is its own.
    lender: Option<Release>,
}

/// The numbers of the lines that an older Unix shell would give to some command as its input.
pub fn input_lines(text: &[u8]) -> Vec<usize> {
    unix::read(&String::from_utf8_lossy(text), &mut Signs::default())
}

/// `lender` is the system that `--tools` names.
pub fn recognise(text: &[u8], lender: Option<Release>) -> Choice {
    let text: String = String::from_utf8_lossy(text).split_inclusive('\n').take(LINES_READ).collect();
    let mut signs = Signs::default();
    let input = unix::read(&text, &mut signs);
    marks::read(
        (1..).zip(text.lines()).filter(|(number, _)| input.binary_search(number).is_err()),
        &mut signs,
    );
    let mut seen = signs.seen;
    let lender_of = |shell| lender.filter(|release| release.shell() == shell);
    let score = |shell| {
        let own: u32 = seen.iter().filter(|sign| sign.favours(shell)).map(|sign| sign.weight).sum();
        own + lender_of(shell).map_or(0, |_| LENDER_WEIGHT)
    };
    let shell = PREFERENCE.into_iter().min_by_key(|&shell| Reverse(score(shell))).unwrap_or(PREFERENCE[0]);
    // A sign that every Unix shell has is no reason.
    seen.retain(|sign| sign.favours(shell) && !sign.shells.starts_with(UNIX));
    seen.sort_by_key(|sign| (sign.shells.split(' ').count(), Reverse(sign.weight)));
    seen.dedup_by_key(|sign| sign.line);
    let evidence = seen.into_iter().take(2).map(|sign| (sign.line, sign.text)).collect();
    Choice { shell, evidence, lender: lender_of(shell) }
}

impl fmt::Display for Choice {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "using the {} shell, because ", self.shell)?;
        if self.evidence.is_empty() {
            return match self.lender {
                Some(release) => write!(out, "--tools lends {release}"),
                None => write!(out, "nothing in the text points to another"),
            };
        }
        let reasons = self.evidence.iter().map(|(line, text)| format!("line {line} has \"{text}\""));
        write!(out, "{}", reasons.collect::<Vec<_>>().join(" and "))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn chosen(text: &str) -> &'static str {
        recognise(text.as_bytes(), None).shell
    }

    #[test]
    fn each_dialect_is_told_from_the_others() {
        assert_eq!(chosen(": again\nif x$1 = x exit\nls ^ wc\nshift\ngoto again\n"), "thompson");
        assert_eq!(chosen("= a 1\nif $a = 1 then\necho one\nendif\n"), "mashey");
        assert_eq!(chosen("= a 1\nwhile $a -lt 3\nexpr $a + 1 | = a\nend\n"), "pwb");
        assert_eq!(chosen("for f\ndo echo $f\ndone\n"), "bourne");
        assert_eq!(chosen("declare n = 1\nif [eval n > 0]\necho [arg 1]\nfi\n"), "swt");
        assert_eq!(chosen("setval n {plus 1 2}\necho `a b'\n"), "multics");
        assert_eq!(chosen("set v a b\necho ${v ! c}\n"), "intent");
    }

    #[test]
    fn remarks_and_quotations_are_not_evidence() {
        assert_eq!(chosen(": wait; done for now\necho 'a=1; fi'\n"), "mashey");
    }

    #[test]
    fn a_commands_input_is_not_shell_text() {
        assert_eq!(chosen("ed - x.c\n1i\nfor (i=0;;) {\nq\nn=$#;\n.\nw\nq\nmkdir d; cmp a b\n"), "mashey");
        assert_eq!(chosen("cat >x.c <<!\ngoto out;\nchdir d\n!\n"), "bourne");
        assert_eq!(chosen("sed '\n= a\ngoto b\n' x\n"), "bourne");
        assert_eq!(chosen("mkconf\nrk\ndone\ncc -c c.c\n"), "mashey");
        assert_eq!(chosen("goto go\nexit\nfor x in `this'\nN=2\n: go\n"), "mashey");
    }

    #[test]
    fn a_lent_system_decides_unless_the_text_needs_another_shell() {
        let with = |text: &str, release| recognise(text.as_bytes(), Some(release)).shell;
        assert_eq!(with("chdir s1\ncc -c *.c\n", Release::Sixth), "thompson");
        assert_eq!(with("= a 1\nif $a = 1 then\nendif\n", Release::Workbench), "pwb");
        assert_eq!(with("chdir s1\ncc -c *.c\n", Release::Seventh), "bourne");
        assert_eq!(with("for f in *.c\ndo cc -c $f\ndone\n", Release::Sixth), "bourne");
        assert_eq!(with(": l\nif x$1 = x exit\nshift\ngoto l\n", Release::Seventh), "thompson");
    }

    proptest::proptest! {
        #[test]
        fn any_text_gets_a_shell(text in "([a-c$=:#é'\"`\\\\ \n;|<>(){}!-]|if |ed\n|goto |exit\n|pump|then|do )*") {
            assert!(PREFERENCE.contains(&chosen(&text)));
        }
    }
}
