//! Tells from its text which shell a command file was written for.
//!
//! Each mark that occurs adds its weight, once, to the shells that have it.

use regex_lite::Regex;
use std::cmp::Reverse;
use std::fmt;

/// Ties go to the earlier, so a file with no marks goes to `mashey`.
const PREFERENCE: [&str; 7] = ["mashey", "pwb", "bourne", "thompson", "swt", "multics", "intent"];

/// What `@` stands for in a pattern.
const COMMAND_START: &str = r"(?:^|[;&|({])\s*";
/// Further lines would change nothing but the time taken.
const LINES_READ: usize = 2000;

/// The shells that have it, its weight, and a pattern for one line.
type Mark = (&'static str, u32, &'static str);

#[rustfmt::skip]
const MARKS: &[Mark] = &[
    ("thompson", 1, r"\bif (?:\w\$\d|\$\d\w) !?= \w\b"),
    ("thompson", 1, r"\w ?\^ ?[a-z]{2}"),
    ("thompson mashey pwb", 4, r"\bgoto \S+"),
    ("thompson mashey pwb", 3, r"@chdir\b"),
    ("thompson mashey pwb", 3, r#"@if (?:! )?(?:-[rw] |\S+ !?= |\{ \w.* \} )"#),
    ("thompson mashey pwb", 2, r"^(?:ed|ed - \S+|ed [^-\s]\S*)$"),
    ("thompson mashey pwb", 2, r"@sh -(?:\s|$)"),
    ("thompson mashey pwb bourne", 2, r"^\s*:(?:\s|$)"),
    ("thompson mashey pwb bourne", 2, r"\$[0-9$]"),
    ("thompson mashey pwb bourne", 1, r"@(?:sh|shift|wait|rm|cp|mv|chmod|ln|grep|ls)\b"),
    ("thompson mashey pwb bourne intent", 1, r" >>?[a-z/]"),
    ("mashey pwb bourne", 2, r#""[^"]*\$[0-9a-z]"#),
    ("mashey pwb bourne", 2, r"@(?:expr|sed) "),
    ("mashey pwb", 8, r"(?:^|[;|^])\s*= [a-z](?:\s|$)"),
    ("mashey pwb", 8, r"^\s*(?:endif|endsw|breaksw|switch \S+|onintr(?: \S+)?|next(?: \S+)?)\s*$"),
    ("mashey pwb", 3, r"@shift \d"),
    ("mashey pwb", 3, r"\bif \S+ -(?:eq|ne|lt|le|gt|ge) "),
    ("mashey pwb", 2, r"\$[nprst]\b"),
    ("mashey pwb", 2, r#"\becho .*\\[cn0]"#),
    ("pwb", 8, r"@(?:pump(?:\s|$)|opt [-+])|<--"),
    ("pwb", 6, r"^\s*end\s*$"),
    ("pwb", 4, r"\b(?:if|-[ao]) (?:! )?-[fdsnz] \S+ \S"),
    ("pwb", 3, r"^\s*else (?:if .* then\s*$|echo )"),
    ("pwb", 3, r"\bif (?:! )?(?:-\w \S+|\S+ (?:!?=|-\w\w) \S+) (?:= [a-z] |shift$|cd |chdir )"),
    ("pwb", 2, r"^\s*: \S*[*?\[]\S*\s*$"),
    ("pwb", 2, r"\$[wz]\b"),
    ("pwb bourne", 2, r"&&|\|\||\$\*"),
    ("pwb bourne", 2, r"@(?:test|break|continue)\b"),
    ("pwb bourne intent swt", 1, r"@cd\b"),
    ("bourne", 12, r"^#! ?\S*/b?sh\b"),
    ("bourne", 9, r"@for \w+(?: in | do |\s*$)"),
    ("bourne", 7, r"(?:^|;)\s*do(?:\s+[^`\s]+|\s*$)"),
    ("bourne", 9, r"@case \S+ in\b"),
    ("bourne", 7, r"@[A-Za-z_]\w*=(?:[^=\s;]+|[\s;]|$)"),
    ("bourne", 7, r"\$[#?!\x40]"),
    ("bourne", 6, r"\$\{\w+[-=?+]"),
    ("bourne", 6, r"<<-?\s*[\w!\\'\x22]"),
    ("bourne", 6, r"[<>]&[0-9-]"),
    ("bourne", 6, r"@(?:trap|export|readonly|exec|umask|times|set [-+][a-z]*|\. \S+)(?:\s|$)"),
    ("bourne", 5, r"`[^`']+`"),
    ("bourne", 5, r"(?:@|\b(?:if|while|until) )\[ .* \]"),
    ("bourne", 3, r"@then\s+\S+"),
    ("bourne", 3, r"\$[A-Z]{2}"),
    ("bourne", 2, r" 2>|@\{ .*; \}"),
    ("bourne", 1, r"@(?:true|false|basename|od|tail|sum|cmp|comm|mkdir)\b|@test .*-[xcbugkt]\b"),
    ("bourne intent", 2, r"[*?]/"),
    ("bourne intent", 3, r"@(?:read|eval) [a-z$'\x22]"),
    ("bourne intent", 2, r"\$\{\w+\}"),
    ("bourne intent", 1, r"\$[a-z]{3}|@echo -n"),
    ("bourne swt", 5, r"@(?:fi|esac)\b"),
    ("bourne swt intent", 3, r"@set\b"),
    ("swt intent", 2, r"(?:^|\s)#"),
    ("swt", 9, r"\[(?:arg|args|argsto|nargs|eval|cmp|take|drop|substr|index|length|file|declared|echo)[\] ]"),
    ("swt", 9, r"@(?:declare \w|set \w+ =(?:\s|$))"),
    ("swt", 7, r"@(?:tlit|lf|del|shtrace|forget|when|repeat|vars|error|change|take|drop|substr)\b|@tc \S|\| ?tc\b"),
    ("swt", 6, r"(?:^|\s)[A-Za-z][\w.]*>\d?(?:\s|$)"),
    ("swt", 6, r"\s=(?:temp|bin|lbin|pid|date|user|home|varsdir)="),
    ("swt", 6, r"^\s*:[a-z]\w*(?:\s|$)"),
    ("swt", 5, r"\s\d?\|[\d$.]|\s_$|\s>>\d?(?:\s*$|\s*[|;])|^>>\d? "),
    ("swt", 4, r"\[[a-z_]+ [^\]]+\]|\w, ?echo "),
    ("swt", 4, r"@(?:eval -?\d|if [01](?:;|$))"),
    ("swt", 3, r"(?:^|\s)\[[a-z_]\w\w+\]"),
    ("swt multics", 3, r"^\s*[a-z]\w*(?: +[\w.]+)* +\([\w .-]*\)"),
    ("multics", 10, r"(?:^|[\s({])`[^`]*'(?:$|[\s)};])[^`]*$"),
    ("multics", 9, r"\b(?:change_wdir|create_dir|setval|getval|getname|entry_ptr|runcom|option brief)\b|\[(?:brief|long)\]"),
    ("multics", 7, r"\{\s*(?:plus|minus|times|divide|concat|item|count|files|less|equal|contents|length|nargs|arg)[ }]"),
    ("multics", 5, r"(?:^|\{)[a-z_]+\|[a-z_]+ |%[\[\](){}\x22`';]"),
    ("multics", 4, r#"@(?:show|delete|rename|options)\b|^"[^"$]*$|^[a-z]\w*: \w"#),
    ("intent", 12, r"\b(?:shell\.(?:func|opt|argv|pid|spath)|sys\.cwd|user\.home)\b"),
    ("intent", 12, r"\$\{(?:![a-z]|[\w.]+ ?! ?[a-z])"),
    ("intent", 9, r"@(?:catch|sub|try|throw|source|interact|shell|return)\s"),
    ("intent", 8, r"@(?:if|while) \{[a-z]|@(?:for \w+|case \S+) [^;]*\{[^ ]"),
    ("intent", 6, r"[<>]=[0-9-]|[<>]\(\d\)|%[<>(]+\S*\{|\s~$|&\[\{"),
    ("intent", 3, r"@ed -[sip]|@echo .*\[[!^]\w"),
    ("intent", 2, r"@set [a-z][\w.]* [^=]"),
    ("intent", 2, r"\s\{[^\s}][^}]*\}"),
];

/// The shell that was chosen, and the weightiest marks of it: each a line's number and some of its text.
#[derive(Debug)]
pub struct Choice {
    pub shell: &'static str,
    evidence: Vec<(usize, String)>,
}

struct Sighting {
    shells: &'static str,
    weight: u32,
    line: usize,
    text: String,
}

impl Sighting {
    fn favours(&self, shell: &str) -> bool {
        self.shells.split(' ').any(|name| name == shell)
    }
}

fn regex(pattern: &str) -> Regex {
    Regex::new(&pattern.replace('@', COMMAND_START)).expect("a test compiles each")
}

/// The lines, less the prose in remarks and in single quotes, which could look like anything.
fn code_lines(text: &str) -> Vec<String> {
    let remark = regex(r"^(\s*(?::|#)\s)\s*\S+\s.*");
    let quotation = regex(r"(^|[\s=])'[^'`]*'");
    let code = |line| quotation.replace_all(&remark.replace(line, "$1"), "$1''").into_owned();
    text.lines().take(LINES_READ).map(code).collect()
}

fn sightings(lines: &[String]) -> Vec<Sighting> {
    let sight = |&(shells, weight, pattern): &Mark| {
        let pattern = regex(pattern);
        let (index, found) =
            lines.iter().enumerate().find_map(|(at, line)| Some((at, pattern.find(line)?)))?;
        let words = found.as_str().trim_start_matches([';', ' ', '\t']).trim_end();
        let text = words.chars().map(|c| if c.is_control() { ' ' } else { c }).take(30).collect();
        Some(Sighting { shells, weight, line: index + 1, text })
    };
    MARKS.iter().filter_map(sight).collect()
}

/// Chooses among `shells`, of which `mashey` must be one.
pub fn recognise(text: &[u8], shells: &[&str]) -> Choice {
    let mut seen = sightings(&code_lines(&String::from_utf8_lossy(text)));
    let score = |shell| seen.iter().filter(|mark| mark.favours(shell)).map(|mark| mark.weight).sum::<u32>();
    let candidates = PREFERENCE.into_iter().filter(|shell| shells.contains(shell));
    let shell = candidates.min_by_key(|&shell| Reverse(score(shell))).unwrap_or(PREFERENCE[0]);
    // A mark that every Unix shell has is no reason.
    seen.retain(|mark| mark.favours(shell) && !mark.shells.starts_with("thompson mashey pwb bourne"));
    seen.sort_by_key(|mark| (mark.shells.split(' ').count(), Reverse(mark.weight)));
    Choice { shell, evidence: seen.into_iter().take(2).map(|mark| (mark.line, mark.text)).collect() }
}

impl Choice {
    /// Bourne's shell of 1979 would try to run an opening `#!` line or block of `#` comments.
    /// This empties those lines, so that the others keep their numbers.
    pub fn adapt(&self, text: &mut Vec<u8>) {
        let lines = text.split_inclusive(|&byte| byte == b'\n');
        let heading = lines.take_while(|line| matches!(line.trim_ascii_start(), [] | [b'#', ..]));
        let (count, length) = heading.fold((0, 0), |(count, length), line| (count + 1, length + line.len()));
        if self.shell == "bourne" {
            text.splice(..length, std::iter::repeat_n(b'\n', count));
        }
    }
}

impl fmt::Display for Choice {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "using the {} shell, because ", self.shell)?;
        if self.evidence.is_empty() {
            return write!(out, "nothing in the text points to another");
        }
        let reasons = self.evidence.iter().map(|(line, text)| format!("line {line} has \"{text}\""));
        write!(out, "{}", reasons.collect::<Vec<_>>().join(" and "))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn chosen(text: &str) -> &'static str {
        recognise(text.as_bytes(), &PREFERENCE).shell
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
    fn only_a_shell_that_exists_is_chosen() {
        assert_eq!(recognise(b"setval n 1\n", &["mashey", "bourne"]).shell, "mashey");
    }

    #[test]
    fn marks_name_only_known_shells() {
        assert!(MARKS.iter().flat_map(|mark| mark.0.split(' ')).all(|shell| PREFERENCE.contains(&shell)));
    }
}
