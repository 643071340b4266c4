//! The Subsystem's, Multics's and intent's shells have syntax that no Unix shell has, so a pattern is enough.

use super::sign::{Shells, Signs, UNIX, regex};

/// What `@` stands for in a pattern.
const COMMAND_START: &str = r"(?:^|[;&|({])\s*";

/// The shells that have it, its weight, and a pattern for one line.
#[rustfmt::skip]
const MARKS: &[(Shells, u32, &str)] = &[
    (UNIX, 2, r"^\s*:(?:\s|$)"),
    (UNIX, 2, r"\$[0-9$]"),
    ("thompson mashey pwb bourne intent", 1, r" >>?[a-z/]"),
    ("bourne", 12, r"^#!.*sh\d*(?:\s|$)"),
    ("bourne swt intent", 2, r"(?:^|\s)#"),
    ("swt", 9, r"\[(?:arg|args|argsto|nargs|eval|cmp|take|drop|substr|index|length|file|declared|echo)[\] ]"),
    ("swt", 9, r"@(?:declare \w|set \w+ =(?:\s|$))"),
    ("swt", 7, r"@(?:tlit|lf|del|shtrace|forget|when|repeat|vars|error|change|take|drop|substr)\b"),
    ("swt", 3, r"@tc\b"),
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

/// Each line comes with its number.
pub fn read<'a>(lines: impl Iterator<Item = (usize, &'a str)>, signs: &mut Signs) {
    // The prose in remarks and in single quotes could look like anything.
    let (remark, quotation) = (regex(r"^(\s*(?::|#)\s)\s*\S+\s.*"), regex(r"(^|[\s=])'[^'`]*'"));
    let code =
        |(number, line)| (number, quotation.replace_all(&remark.replace(line, "$1"), "$1''").into_owned());
    let lines: Vec<(usize, String)> = lines.map(code).collect();
    for &(shells, weight, mark) in MARKS {
        let pattern = regex(&mark.replace('@', COMMAND_START));
        if let Some((number, found)) =
            lines.iter().find_map(|(number, line)| Some((number, pattern.find(line)?)))
        {
            signs.line = *number;
            signs.add(mark, shells, weight, found.as_str().trim_start_matches(';'));
        }
    }
}
