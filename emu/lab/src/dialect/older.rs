//! What Thompson's shell and its successors would make of a command.

use super::sign::{OLDER, Shells, Signs, WORKBENCH, is_among};
use super::words::{Command, Token, stretches};

/// `if` is a program before PWB 1.0, and so cannot run these.
const BUILT_IN: &str = "= shift chdir cd break continue onintr next opt test wait";

const MOST_WORDS: usize = 45;

/// What is still open.
#[derive(Default)]
pub struct Reading {
    ifs: usize,
    switches: usize,
    whiles: usize,
}

/// The narrowest of some sets of shells, each of which holds the next.
fn narrowest(sets: impl IntoIterator<Item = Shells>) -> Shells {
    sets.into_iter().min_by_key(|shells| shells.len()).unwrap_or(OLDER)
}

/// The shells that know the expression at the start of `words`, and the words after it.
fn expression<'a, 'b>(words: &'a [&'b str]) -> Option<(Shells, &'a [&'b str])> {
    let is = |word: &str, mark: &str| word.trim_matches(['\\', '"', '\'']) == mark;
    let (shells, rest) = match words {
        ["!", rest @ ..] => return expression(rest),
        [open, rest @ ..] if is(open, "(") => match expression(rest)? {
            (shells, [close, rest @ ..]) if is(close, ")") => (shells, rest),
            _ => return None,
        },
        ["{", rest @ ..] => (OLDER, &rest[rest.iter().position(|&word| word == "}")? + 1..]),
        ["-r" | "-w", _, rest @ ..] => (OLDER, rest),
        ["-f" | "-d" | "-s" | "-n" | "-z", _, rest @ ..] => ("pwb", rest),
        [_, "=" | "!=", _, rest @ ..] => (OLDER, rest),
        [_, "-eq" | "-ne" | "-lt" | "-le" | "-gt" | "-ge", _, rest @ ..] => (WORKBENCH, rest),
        _ => return None,
    };
    match rest {
        ["-a" | "-o", more @ ..] => {
            expression(more).map(|(others, rest)| (narrowest([shells, others]), rest))
        }
        _ => Some((shells, rest)),
    }
}

impl Reading {
    /// `text` is the line.
    pub fn see_line(&mut self, tokens: &[Token], commands: &[Command], text: &str, signs: &mut Signs) {
        if tokens.contains(&Token::Operator("<--")) {
            signs.add("the shell's own input", "pwb", 8, "<--");
        }
        if tokens.len() > MOST_WORDS {
            signs.add("too many words for the older shells", "bourne", 6, text);
        }
        for command in commands {
            if command.follows == "^" && !command.words.is_empty() {
                signs.add("a caret for a pipe", "thompson", 1, text);
            }
            self.see(&command.words, signs);
            if command.words.first() != Some(&":") {
                command.words.iter().for_each(|word| see_dollars(word, signs));
            }
        }
    }

    fn see(&mut self, words: &[&str], signs: &mut Signs) {
        let mut add = |kind, shells, weight| signs.add(kind, shells, weight, &words.join(" "));
        match words {
            ["if", rest @ ..] => self.see_if(words, rest, signs),
            ["goto", _] => add("goto", OLDER, 6),
            ["chdir", _] => add("chdir", OLDER, 3),
            ["sh", "-" | "-t"] => add("a shell that reads on", OLDER, 2),
            ["=", name, ..] if name.len() == 1 => add("assignment", WORKBENCH, 8),
            ["shift", number] if number.parse::<u8>().is_ok() => add("shift", WORKBENCH, 3),
            ["onintr" | "next"] | ["onintr" | "next", _] => add("interrupts", WORKBENCH, 8),
            ["switch", _] => {
                self.switches += 1;
                add("switch", WORKBENCH, 4);
            }
            [":", label] if self.switches > 0 && label.contains(['*', '?', '[']) => add("pattern", "pwb", 2),
            ["endif" | "endsw" | "breaksw"] => add("block", WORKBENCH, 8),
            ["else", rest @ ..] if self.ifs > 0 && !rest.is_empty() => {
                add("a command after else", "pwb", 3);
                self.see(rest, signs);
            }
            ["while", ..] => self.whiles += 1,
            ["end"] if self.whiles > 0 => add("loop", "pwb", 8),
            ["pump", ..] | ["opt", "-v" | "+v" | "-x" | "+x" | "-p", ..] => add("pump", "pwb", 8),
            ["echo", rest @ ..]
                if rest
                    .iter()
                    .any(|word| ["\\c", "\\n", "\\0"].iter().any(|escape| word.contains(escape))) =>
            {
                add("escapes", WORKBENCH, 2)
            }
            _ => {}
        }
    }

    fn see_if(&mut self, whole: &[&str], words: &[&str], signs: &mut Signs) {
        let Some((shells, command @ [name, ..])) = expression(words) else { return };
        let needs = match *name {
            "then" => WORKBENCH,
            name if is_among(BUILT_IN, name) => "pwb",
            _ => OLDER,
        };
        self.ifs += usize::from(*name == "then");
        signs.add("if", OLDER, 6, &whole.join(" "));
        signs.add("its kind of if", narrowest([shells, needs]), 3, &whole.join(" "));
        // Where quotes do not substitute, a letter has to keep an empty argument from vanishing.
        if matches!(words, [left, "=" | "!=", right, ..] if right.len() == 1 && left.len() == 3 && left.contains('$'))
        {
            signs.add("padded argument", "thompson", 1, &whole.join(" "));
        }
        self.see(command, signs);
    }
}

/// The shells differ over which quotes a `$` survives in.
fn see_dollars(word: &str, signs: &mut Signs) {
    for (quote, text) in stretches(word) {
        for after in text.split('$').skip(1).take_while(|_| !text.contains("$$")) {
            let mut letters = after.chars();
            let (first, is_alone) = (letters.next(), !letters.next().is_some_and(char::is_alphanumeric));
            match (quote, first) {
                (Some('\''), Some('0'..='9' | 'a'..='z')) => {}
                (Some('\''), _) => signs.add("a dollar that is kept", "thompson pwb bourne", 1, word),
                (Some(_), None) => signs.add("a dollar that is kept", "thompson bourne", 1, word),
                (_, Some('n' | 'p' | 'r' | 's' | 't')) if is_alone => {
                    signs.add("own variable", WORKBENCH, 2, word)
                }
                (_, Some('w' | 'z')) if is_alone => signs.add("own variable", "pwb", 2, word),
                (Some(_), Some('0'..='9' | 'a'..='z')) => {
                    signs.add("a quoted value", "mashey pwb bourne", 2, word)
                }
                _ => {}
            }
        }
    }
}
