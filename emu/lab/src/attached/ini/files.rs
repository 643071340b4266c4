//! The commands for the host's files. None of them runs a program, or removes or replaces a file.

use super::desk::Desk;
use super::words::Words;
use anyhow::{Result, bail, ensure};

/// `! COMMAND`. The few that do only what the commands below would are followed without a shell.
pub fn shell(desk: &mut Desk, words: &mut Words) -> Result<()> {
    let is_plain = !words.rest().contains(['|', '&', '<', '>', '$', '`', '*', '?', '(', '~', '\\', '[', '{']);
    let program = words.word();
    words.read_switches();
    words.accept_switches("pf");
    match program {
        _ if !is_plain || !words.unheeded_switches().is_empty() => {}
        "mkdir" => return make_folder(desk, words),
        "rm" => return delete(desk, words),
        "cp" => return copy(desk, words),
        "echo" => return desk.say(words.unquoted()),
        _ => {}
    }
    bail!("a command file may not run the host's commands; run it yourself if you need it")
}

pub fn make_folder(desk: &mut Desk, words: &mut Words) -> Result<()> {
    for name in words.arguments() {
        let path = desk.locate(&name)?;
        desk.around.host.create_folder(&path)?;
    }
    Ok(())
}

pub fn delete(desk: &mut Desk, words: &mut Words) -> Result<()> {
    for name in words.arguments() {
        ensure!(
            !desk.around.host.exists(&desk.locate(&name)?),
            "a command file may not remove {name}; do that yourself if you need to"
        );
    }
    Ok(())
}

pub fn copy(desk: &mut Desk, words: &mut Words) -> Result<()> {
    let [from, to] = &words.arguments()[..] else { bail!("expected two files") };
    let (source, target) = (desk.locate(from)?, desk.locate(to)?);
    ensure!(
        !desk.around.host.exists(&target),
        "a command file may not replace {to}; remove it first if you need to"
    );
    let bytes = desk.around.host.read(&source)?;
    desk.around.host.create(&target, &bytes)
}

pub fn change_directory(desk: &mut Desk, words: &mut Words) -> Result<()> {
    let path = desk.locate(words.unquoted())?;
    ensure!(desk.around.host.exists(&path), "there is no folder {}", path.display());
    desk.state.flow.directory = path;
    Ok(())
}

pub fn show_directory(desk: &mut Desk, _: &mut Words) -> Result<()> {
    let path = desk.locate(".")?;
    desk.say(&path.display().to_string())
}

pub fn show_file(desk: &mut Desk, words: &mut Words) -> Result<()> {
    let text = desk.around.host.read(&desk.locate(words.unquoted())?)?;
    String::from_utf8_lossy(&text).lines().try_for_each(|line| desk.say(line))
}
