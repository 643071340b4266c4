//! The commands that choose what is obeyed next, and those that only print or wait.

use super::desk::{Desk, Progress};
use super::expression::condition;
use super::words::Words;
use anyhow::{Context, Result, anyhow, ensure};

/// `do [-v] [-e] [-o] FILE [ARGUMENT...]`
pub fn do_file(desk: &mut Desk, words: &mut Words) -> Result<()> {
    let name = words.argument();
    let paths = [desk.locate(name)?, desk.locate(&format!("{name}.sim"))?];
    let path = paths.iter().find(|path| desk.around.host.exists(path)).unwrap_or(&paths[0]);
    let (flow, inherits) = (&mut desk.state.flow, words.has_switch('o'));
    let traps = flow.frame().traps.clone();
    flow.enter_file(path, &words.arguments(), desk.around.host)?;
    let frame = flow.frame();
    if inherits {
        frame.traps = traps;
    }
    frame.is_verbose |= words.has_switch('v');
    frame.traps.are_enabled |= words.has_switch('e');
    Ok(())
}

pub fn go_to(desk: &mut Desk, words: &mut Words) -> Result<()> {
    desk.state.flow.go_to(words.word())
}

pub fn call(desk: &mut Desk, words: &mut Words) -> Result<()> {
    desk.state.flow.call(words.word(), &words.arguments())
}

pub fn leave_file(desk: &mut Desk, _: &mut Words) -> Result<()> {
    desk.state.flow.leave();
    Ok(())
}

pub fn shift(desk: &mut Desk, _: &mut Words) -> Result<()> {
    let arguments = &mut desk.state.flow.frame().arguments;
    arguments.drain(1.min(arguments.len())..2.min(arguments.len()));
    Ok(())
}

/// `on FAILURE [COMMAND; ...]`
pub fn on(desk: &mut Desk, words: &mut Words) -> Result<()> {
    let (failure, actions) = (words.word().to_ascii_lowercase(), desk.state.command.actions(words.rest()));
    let traps = &mut desk.state.flow.frame().traps.actions;
    _ = if actions.is_empty() { traps.remove(&failure) } else { traps.insert(failure, actions) };
    Ok(())
}

fn insert_if(desk: &mut Desk, holds: bool, text: &str) {
    if holds {
        let actions = desk.state.command.actions(text);
        desk.state.flow.insert(actions);
    }
}

/// `if CONDITION COMMAND; ...`
pub fn when(desk: &mut Desk, words: &mut Words) -> Result<()> {
    let holds = condition(desk, words)?;
    desk.state.flow.frame().condition = Some(holds);
    insert_if(desk, holds, words.rest());
    Ok(())
}

pub fn otherwise(desk: &mut Desk, words: &mut Words) -> Result<()> {
    let held = desk.state.flow.frame().condition.context("there is no `if` before it")?;
    insert_if(desk, !held, words.rest());
    Ok(())
}

pub fn assert(desk: &mut Desk, words: &mut Words) -> Result<()> {
    ensure!(condition(desk, words)?, "the assertion failed");
    Ok(())
}

/// `exit [STATUS]`. A status that is given by name is a failure, unless it is `ok`.
pub fn exit(desk: &mut Desk, words: &mut Words) -> Result<()> {
    let is_success = ["", "ok"].contains(&&*words.rest().to_ascii_lowercase());
    desk.state.progress = Progress::Quit(words.rest().parse().unwrap_or(u8::from(!is_success)));
    desk.installation.drives.make_new_media(None, desk.around.machine, desk.around.host)
}

pub fn echo(desk: &mut Desk, words: &mut Words) -> Result<()> {
    desk.say(words.unquoted())
}

/// `echof [-n] "TEXT"`, with C's escapes.
pub fn echo_formatted(desk: &mut Desk, words: &mut Words) -> Result<()> {
    let mut text = if words.is_at_quote() { words.string()? } else { words.rest().into() };
    text.extend((!words.has_switch('n')).then_some(b'\n'));
    desk.show(&text.split(|&byte| byte == b'\n').collect::<Vec<_>>().join(&b"\r\n"[..]))
}

/// `sleep NUMBER[s|m|h|d]...`
pub fn sleep(desk: &mut Desk, words: &mut Words) -> Result<()> {
    for word in words.arguments() {
        let units = [('m', 60), ('h', 3600), ('d', 86_400), ('s', 1)];
        let (number, unit) = units
            .into_iter()
            .find_map(|(letter, unit)| Some((word.strip_suffix(letter)?, unit)))
            .unwrap_or((&word, 1));
        let time = crate::console::script::seconds(number).map_err(|message| anyhow!(message))?;
        desk.around.host.pause(time.saturating_mul(unit));
    }
    Ok(())
}
