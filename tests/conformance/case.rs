//! Reads `.cases` files.

use crate::support::Scratch;

/// Cases are bytes. Each is held as the character of the same number.
pub fn latin1(bytes: &[u8]) -> String {
    bytes.iter().copied().map(char::from).collect()
}

pub fn bytes(text: &str) -> Vec<u8> {
    text.chars().map(|c| c as u8).collect()
}

#[derive(Clone, Default)]
pub struct Case {
    pub name: String,
    pub arguments: Vec<String>,
    pub sections: Vec<(String, String)>,
}

pub fn parse(text: &str) -> Vec<Case> {
    const SECTIONS: [&str; 8] =
        ["script", "stdin", "stdout", "stderr-has", "status", "typed", "shows", "file"];
    let mut cases: Vec<Case> = Vec::new();
    for line in text.split_terminator('\n') {
        let heading =
            line.strip_prefix("--- ").filter(|rest| SECTIONS.contains(&rest.split(' ').next().unwrap()));
        if let Some(name) = line.strip_prefix("=== ") {
            cases.push(Case { name: name.trim().into(), ..Case::default() });
        } else if let Some(case) = cases.last_mut() {
            match (heading, case.sections.last_mut(), line.strip_prefix("args:")) {
                (Some(heading), ..) => case.sections.push((heading.into(), String::new())),
                (_, Some((_, body)), _) => *body += &format!("{line}\n"),
                (_, _, Some(arguments)) => {
                    case.arguments = shlex::split(arguments).expect("quotes are closed")
                }
                _ => {}
            }
        }
    }
    cases
}

impl Case {
    pub fn section(&self, name: &str) -> &str {
        let body = self.sections.iter().find(|(heading, _)| heading == name).map_or("", |(_, body)| body);
        body.strip_suffix("\n\\ no newline\n").unwrap_or(body)
    }

    /// Writes the case's files into the folder `work`.
    pub fn place_files(&self, scratch: &Scratch) {
        std::fs::create_dir(scratch.path("work")).unwrap();
        for (heading, _) in &self.sections {
            if let ["file", name, mode @ ..] = &heading.split(' ').collect::<Vec<_>>()[..] {
                let mode = mode.first().map_or(0o644, |mode| u32::from_str_radix(mode, 8).unwrap());
                scratch.write_with_mode(&format!("work/{name}"), bytes(self.section(heading)), mode);
            }
        }
    }
}
