//! The table of SIMH's commands.

use super::scope::CommandScope;
use super::words::{Words, abbreviates};
use super::{attach, control, dialogue, files, memory, running, set, show};
use anyhow::{Result, bail};

type Obey = fn(&mut CommandScope, &mut Words) -> Result<()>;

/// In SIMH's order. An abbreviation means the first that it fits, so those that we refuse keep their places.
const VERBS: [(&str, Obey); 65] = [
    ("reset", running::reset),
    ("examine", memory::examine),
    ("iexamine", lacked),
    ("deposit", memory::deposit),
    ("ideposit", lacked),
    ("evaluate", lacked),
    ("run", running::run),
    ("go", running::go),
    ("step", running::step),
    ("next", lacked),
    ("continue", running::go),
    ("boot", running::boot),
    ("break", running::set_break),
    ("nobreak", running::no_break),
    ("debug", nothing),
    ("nodebug", nothing),
    ("attach", attach::attach),
    ("detach", attach::detach),
    ("assign", lacked),
    ("deassign", nothing),
    ("save", snapshot),
    ("restore", snapshot),
    ("get", snapshot),
    ("load", running::load),
    ("dump", lacked),
    ("exit", control::exit),
    ("quit", control::exit),
    ("bye", control::exit),
    ("cd", files::change_directory),
    ("pwd", files::show_directory),
    ("dir", lacked),
    ("type", files::show_file),
    ("cat", files::show_file),
    ("delete", files::delete),
    ("rm", files::delete),
    ("copy", files::copy),
    ("cp", files::copy),
    ("rename", rename),
    ("move", rename),
    ("mv", rename),
    ("mkdir", files::make_folder),
    ("rmdir", files::delete),
    ("set", set::set),
    ("show", show::show),
    ("do", control::do_file),
    ("goto", control::go_to),
    ("return", control::leave_file),
    ("shift", control::shift),
    ("call", control::call),
    ("on", control::on),
    ("if", control::when),
    ("else", control::otherwise),
    ("proceed", nothing),
    ("ignore", nothing),
    ("echo", control::echo),
    ("echof", control::echo_formatted),
    ("assert", control::assert),
    ("send", dialogue::send),
    ("nosend", dialogue::no_send),
    ("expect", dialogue::expect),
    ("noexpect", dialogue::no_expect),
    ("sleep", control::sleep),
    ("!", files::shell),
    ("help", help),
    ("norunlimit", nothing),
];

const HELP: &str = "\
boot DRIVE    go [ADDRESS]    continue    step [COUNT]    break ADDRESS    nobreak ADDRESS
attach DRIVE FILE    detach DRIVE    load FILE    examine PLACE    deposit PLACE VALUE
set DEVICE SETTING    show DEVICE    expect \"TEXT\"    send \"TEXT\"    do FILE    quit
These are SIMH's commands, and may be abbreviated. docs/original-software.md has them all.";

/// The command that `text` starts with, and what follows its name.
pub fn find(text: &str) -> Option<(&'static str, Obey, &str)> {
    let text = text.trim_start();
    let length =
        if text.starts_with('!') { 1 } else { text.find([' ', '\t', ';', '(', '"']).unwrap_or(text.len()) };
    let (name, obey) = VERBS.into_iter().find(|(name, _)| abbreviates(&text[..length], name))?;
    Some((name, obey, &text[length..]))
}

fn nothing(_: &mut CommandScope, _: &mut Words) -> Result<()> {
    Ok(())
}

fn lacked(_: &mut CommandScope, _: &mut Words) -> Result<()> {
    bail!("there is no such command here")
}

fn snapshot(_: &mut CommandScope, _: &mut Words) -> Result<()> {
    bail!("SIMH's saved machines are neither read nor written; the monitor (Ctrl-]) saves ours")
}

fn rename(_: &mut CommandScope, _: &mut Words) -> Result<()> {
    bail!("a command file may not move your files; do that yourself if you need to")
}

fn help(scope: &mut CommandScope, _: &mut Words) -> Result<()> {
    HELP.lines().try_for_each(|line| scope.say(line))
}
