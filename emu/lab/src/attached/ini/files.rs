//! The commands for the host's files. None of them runs a program, or removes or replaces a file.

use super::scope::CommandScope;
use super::words::{Words, count};
use anyhow::{Result, bail, ensure};

const SCREEN_WIDTH: usize = 80;
const TAB: usize = 8;

/// `! COMMAND`. The few that do only what the commands below would are followed without a shell.
pub fn shell(scope: &mut CommandScope, words: &mut Words) -> Result<()> {
    let is_plain = !words.rest().contains(['|', '&', '<', '>', '$', '`', '*', '?', '(', '~', '\\', '[', '{']);
    let program = words.word();
    words.read_switches();
    words.accept_switches("pf");
    let has_width = program == "column" && words.has_switch('c');
    let width = if has_width { count(words.word())? as usize } else { SCREEN_WIDTH };
    match program {
        _ if !is_plain || !words.unheeded_switches().is_empty() => {}
        "mkdir" => return make_folder(scope, words),
        "rm" => return delete(scope, words),
        "cp" => return copy(scope, words),
        "cat" => return show_file(scope, words),
        "column" => return show_in_columns(scope, words, width),
        "echo" => return scope.say(words.unquoted()),
        _ => {}
    }
    bail!("a command file may not run the host's commands; run it yourself if you need it")
}

pub fn make_folder(scope: &mut CommandScope, words: &mut Words) -> Result<()> {
    for name in words.arguments() {
        let path = scope.locate(&name)?;
        scope.around.host.create_folder(&path)?;
    }
    Ok(())
}

pub fn delete(scope: &mut CommandScope, words: &mut Words) -> Result<()> {
    for name in words.arguments() {
        ensure!(
            !scope.around.host.exists(&scope.locate(&name)?),
            "a command file may not remove {name}; do that yourself if you need to"
        );
    }
    Ok(())
}

pub fn copy(scope: &mut CommandScope, words: &mut Words) -> Result<()> {
    let [from, to] = &words.arguments()[..] else { bail!("expected two files") };
    let (source, target) = (scope.locate(from)?, scope.locate(to)?);
    ensure!(
        !scope.around.host.exists(&target),
        "a command file may not replace {to}; remove it first if you need to"
    );
    let bytes = scope.around.host.read(&source)?;
    scope.around.host.create(&target, &bytes)
}

pub fn change_directory(scope: &mut CommandScope, words: &mut Words) -> Result<()> {
    let path = scope.locate(words.unquoted())?;
    ensure!(scope.around.host.exists(&path), "there is no folder {}", path.display());
    scope.state.flow.directory = path;
    Ok(())
}

pub fn show_directory(scope: &mut CommandScope, _: &mut Words) -> Result<()> {
    let path = scope.locate(".")?;
    scope.say(&path.display().to_string())
}

fn read_text(scope: &CommandScope, words: &Words) -> Result<String> {
    let text = scope.around.host.read(&scope.locate(words.unquoted())?)?;
    Ok(String::from_utf8_lossy(&text).into_owned())
}

pub fn show_file(scope: &mut CommandScope, words: &mut Words) -> Result<()> {
    read_text(scope, words)?.lines().try_for_each(|line| scope.say(line))
}

/// The PiDP-11's files show its menu of systems this way.
fn show_in_columns(scope: &mut CommandScope, words: &Words, width: usize) -> Result<()> {
    let text = read_text(scope, words)?;
    let entries: Vec<&str> = text.lines().filter(|line| !line.trim().is_empty()).collect();
    let widest = entries.iter().map(|entry| entry.chars().count()).max().unwrap_or(0);
    let pitch = (widest + 1).next_multiple_of(TAB);
    let rows = entries.len().div_ceil((width / pitch).max(1));
    (0..rows).try_for_each(|row| {
        let padded = |entry: &&str| entry.to_string() + &" ".repeat(pitch - entry.chars().count());
        let line: String = entries[row..].iter().step_by(rows).map(padded).collect();
        scope.say(line.trim_end())
    })
}
