//! Walks through a file as a Unix shell would, and passes over the lines that are some command's input.

use super::sign::{OLDER, Shells, Signs, UNIX, is_among, regex};
use super::words::{Command, Grammar, Line, Token};
use super::{bourne, older};
use regex_lite::Regex;

const EDITORS: &str = "ed e em ex edit qed";
/// With no file to read, these read what follows them, up to this line or to the end.
const READERS: [(&str, &str); 5] =
    [("mkconf", "done"), ("dc", "q"), ("bc", "quit"), ("adb", "$q"), ("db cdb", "%")];

/// Commands by the systems that had them. Those that the Seventh Edition alone had say little by themselves.
const PROGRAMS: [(Shells, u32, &str); 5] = [
    (
        UNIX,
        3,
        "as nroff troff awk yacc strip chown sync ln mv chmod make lpr roff neqn tbl size nm ps nice nohup",
    ),
    (UNIX, 1, "sh shift wait rm cp ls grep cc ld"),
    (OLDER, 1, "cpall cdb db dsw fc m6 tmg opr cref rc sno typo gsi usort"),
    ("mashey pwb bourne", 2, "expr sed"),
    (
        "bourne",
        1,
        "awk basename true false touch lint ranlib lorder tsort f77 pcc tar look join egrep troff eqn refer struct uucp",
    ),
];

/// Is shown each line of some input, and says whether that is the last.
type IsLast = Box<dyn FnMut(&str) -> bool>;

struct Reader<'a> {
    rest: &'a str,
    signs: &'a mut Signs,
    older: older::Reading,
    bourne: bourne::Reading,
    editor_command: Regex,
    /// The numbers of the lines that were passed over.
    input: Vec<usize>,
}

/// Adds what the Unix shells see, and returns the numbers of the lines that they would not take for commands.
pub fn read(text: &str, signs: &mut Signs) -> Vec<usize> {
    let address = r"(?:[0-9$.+-]|/[^/]*/|\?[^?]*\?|'[a-z])*";
    let editor_command = regex(&format!(
        r"^{address}(?:[,;]{address})?(?:[aicdplnqQ=]?$|[wref](?:\s|$)|[sgv][^\w\s]|[mtk]\S*$|!)"
    ));
    signs.line = 1;
    let (older, bourne) = (older::Reading::default(), bourne::Reading::new());
    let mut reader = Reader { rest: text, signs, older, bourne, editor_command, input: Vec::new() };
    while !reader.rest.is_empty() {
        reader.read_line();
    }
    reader.input
}

fn name_of<'a>(command: &Command<'a>) -> &'a str {
    let words = if command.words.first() == Some(&"if") {
        &command.words[..]
    } else {
        &command.words[..command.words.len().min(1)]
    };
    let mut names = words.iter().map(|word| word.rsplit('/').next().unwrap_or_default());
    names.clone().find(|name| is_among(EDITORS, name)).or(names.next()).unwrap_or_default()
}

impl<'a> Reader<'a> {
    fn first_line(&self) -> &'a str {
        self.rest.split('\n').next().unwrap_or_default()
    }

    fn advance(&mut self, length: usize) {
        let (taken, rest) = self.rest.split_at(length.min(self.rest.len()));
        self.signs.line += taken.matches('\n').count();
        self.rest = rest;
    }

    /// Passes over lines up to one for which `is_last` holds, and that one too.
    fn skip_input(&mut self, mut is_last: impl FnMut(&str) -> bool) {
        while !self.rest.is_empty() {
            let line = self.first_line();
            self.input.push(self.signs.line);
            self.advance(line.len() + 1);
            if is_last(line) {
                break;
            }
        }
    }

    fn read_line(&mut self) {
        let text = self.first_line();
        let (as_older, as_bourne) = (Grammar::Older.line(self.rest), Grammar::Bourne.line(self.rest));
        // Where both can read it, a quotation that runs on for Bourne alone is a stray backquote.
        let as_bourne =
            as_bourne.filter(|line| as_older.as_ref().is_none_or(|older| line.length <= older.length));
        if let Some(line) = &as_older {
            self.older.see_line(&line.tokens, &line.commands(), text, self.signs);
        }
        match (as_older, as_bourne) {
            (None, Some(line)) if !runs_on_purpose(text, &self.rest[..line.length]) => {
                self.advance(text.len() + 1)
            }
            (older, Some(line)) => {
                self.bourne.see_line(&line.tokens, &line.commands(), self.signs);
                if older.is_none() {
                    self.signs.add("a quotation of several lines", "bourne", 6, text);
                    let more = self.rest[..line.length].trim_end().matches('\n').count();
                    self.input.extend((1..=more).map(|offset| self.signs.line + offset));
                }
                self.finish_line(&line, text);
            }
            (Some(line), None) => self.finish_line(&line, text),
            (None, None) => self.advance(text.len() + 1),
        }
    }

    fn finish_line(&mut self, line: &Line, text: &str) {
        let (commands, number) = (line.commands(), self.signs.line);
        for command in &commands {
            for (shells, weight, names) in
                PROGRAMS.into_iter().filter(|row| is_among(row.2, name_of(command)))
            {
                self.signs.add(names, shells, weight, name_of(command));
            }
        }
        self.advance(line.length);
        for command in &commands {
            let next_line = std::mem::replace(&mut self.signs.line, number);
            let is_last = self.what_ends_input(command, text);
            self.signs.line = next_line;
            is_last.into_iter().for_each(|is_last| self.skip_input(is_last));
        }
        if matches!(line.tokens[..], [Token::Word("exit"), ..] | [Token::Word("goto"), _])
            && !text.starts_with([' ', '\t'])
        {
            self.skip_what_is_never_reached();
        }
    }

    /// If a command reads the lines that follow it, this tells the last of them.
    fn what_ends_input(&mut self, command: &Command, text: &str) -> Option<IsLast> {
        let until = |mark: &str| -> Option<IsLast> {
            let mark = mark.replace(['\\', '"', '\''], "");
            Some(Box::new(move |line| line.trim_start_matches('\t') == mark))
        };
        if let Some((operator, mark)) =
            command.redirections.iter().find(|(operator, _)| operator.starts_with("<<"))
        {
            self.signs.add("a here document", "bourne", 7, &format!("{operator}{mark}"));
            return until(mark);
        }
        let is_fed = matches!(command.follows, "|" | "^")
            || command.redirections.iter().any(|(operator, _)| operator.starts_with('<'));
        let name = name_of(command);
        if is_fed {
            None
        } else if name == "pump" {
            until(command.words[1..].iter().find(|word| !word.starts_with(['+', '-'])).unwrap_or(&"!"))
        } else if self.editing_follows(name) {
            self.signs.add("commands for the editor", OLDER, 6, text);
            Some(Box::new(end_of_editing()))
        } else {
            let (_, last) = READERS.iter().find(|(names, _)| is_among(names, name))?;
            self.rest
                .lines()
                .any(|line| line == *last)
                .then(|| self.signs.add("a program's input", OLDER, 4, text))?;
            until(last)
        }
    }

    /// Sites had editors of their own, which are known by a next line that could be nothing else.
    fn editing_follows(&self, name: &str) -> bool {
        let next = self.first_line();
        let is_unmistakable = ["g/", "v/", "1,$"].iter().any(|start| next.starts_with(start));
        !self.rest.is_empty()
            && self.editor_command.is_match(next)
            && (is_unmistakable || is_among(EDITORS, name))
    }

    /// The older shells let prose stand between an `exit` and the next label.
    fn skip_what_is_never_reached(&mut self) {
        let is_reached = |line: &str| {
            let first = line.split([' ', '\t', ';', ')']).find(|word| !word.is_empty());
            first.is_some_and(|word| is_among(": else endif endsw end fi esac done elif }", word))
                || line.contains(";;")
        };
        while !self.rest.is_empty() && !is_reached(self.first_line()) {
            self.skip_input(|_| true);
        }
    }
}

/// An apostrophe in a remark, or after a letter, was not meant to open a quotation. A last `_` is
/// how the Subsystem continues a line.
fn runs_on_purpose(first_line: &str, whole: &str) -> bool {
    let opens_word = |(at, _)| first_line[..at].ends_with([' ', '\t', '=', '(', '`']);
    !first_line.trim_start().starts_with(':')
        && !first_line.ends_with(" _")
        && first_line.match_indices(['\'', '"']).any(opens_word)
        && whole.len() > first_line.len() + 1
}

/// `q` ends the editor, unless it is part of text that is being added.
fn end_of_editing() -> impl FnMut(&str) -> bool {
    let (adds_text, mut is_adding) = (regex(r"^(?:[0-9$.,;+-]|/[^/]*/|\?[^?]*\?|'[a-z])*[aic]$"), false);
    move |line| {
        let is_last = !is_adding && matches!(line, "q" | "Q" | "wq");
        is_adding = if is_adding { line != "." } else { adds_text.is_match(line) };
        is_last
    }
}
