//! `shellmound lessons`.

use crate::cli::Lessons;
use crate::course::{LESSONS, lesson};
use crate::host;
use anyhow::{Context, Result, ensure};
use shellmound_lab::lessons::{Lesson, Verdict};

use std::io::Write;
use std::path::Path;

const WRONG: u8 = 1;

pub fn lessons(options: &Lessons) -> Result<u8> {
    let (text, status) =
        match options.number.map(|number| Ok::<_, anyhow::Error>((number, lesson(number)?))).transpose()? {
            None => (list(), 0),
            Some((number, lesson)) => match (&options.check, &options.save) {
                (Some(path), _) => {
                    let verdict = lesson.check(&host::read_limited(path, u16::MAX.into())?, host::now())?;
                    (format!("{verdict}\n"), if matches!(verdict, Verdict::Right) { 0 } else { WRONG })
                }
                (_, Some(folder)) => (save(lesson, folder)?, 0),
                _ if options.answer => (lesson.answer.to_owned(), 0),
                _ => (for_terminal(number, lesson), 0),
            },
        };
    std::io::stdout().write_all(text.as_bytes())?;
    Ok(status)
}

fn list() -> String {
    let rows = (1..).zip(&LESSONS).map(|(number, lesson): (u8, _)| format!("{number}  {}\n", lesson.title()));
    rows.collect::<String>() + "\nEach takes about 15 minutes. Read the first with: shellmound lessons 1\n"
}

/// A student may have changed an earlier copy, so none is replaced.
fn save(lesson: &Lesson, folder: &Path) -> Result<String> {
    std::fs::create_dir_all(folder).with_context(|| format!("cannot make {}", folder.display()))?;
    let files: Vec<_> = lesson.examples().into_iter().map(|(name, text)| (folder.join(name), text)).collect();
    for (path, text) in &files {
        let is_free = !path.exists() || std::fs::read(path).is_ok_and(|old| old == text.as_bytes());
        ensure!(is_free, "{} is in the way", path.display());
    }
    files.iter().try_for_each(|(path, text)| host::write(path, text.as_bytes()))?;
    Ok(files.iter().map(|(path, _)| format!("{}\n", path.display())).collect())
}

/// Code is indented instead of fenced.
fn for_terminal(number: usize, lesson: &Lesson) -> String {
    let (mut text, mut is_code) = (String::new(), false);
    for line in lesson.text.lines() {
        match line.strip_prefix("```") {
            Some(marking) => {
                is_code = !is_code;
                match marking.split_once(' ') {
                    Some((shell, name)) => text += &format!("  The file {name}, for {shell}:\n"),
                    None if marking == "output" => text += "  It prints:\n",
                    None => {}
                }
            }
            None if is_code => text += &format!("      {line}\n"),
            None => text += &format!("{}\n", line.replace("**", "")),
        }
    }
    text + &format!(
        "\nGet the examples:   shellmound lessons {number} --save .\nCheck your answer:  shellmound lessons {number} --check FILE\n"
    )
}
