//! The commands that choose what is obeyed next, and those that only print or wait.

use super::expression::condition;
use super::scope::{CommandScope, Progress};
use super::words::Words;
use anyhow::{Context, Result, anyhow, ensure};

/// `do [-v] [-e] [-o] FILE [ARGUMENT...]`
pub fn do_file(scope: &mut CommandScope, words: &mut Words) -> Result<()> {
    let name = words.argument();
    let paths = [scope.locate(name)?, scope.locate(&format!("{name}.sim"))?];
    let path = paths.iter().find(|path| scope.around.host.exists(path)).unwrap_or(&paths[0]);
    let (flow, inherits) = (&mut scope.state.flow, words.has_switch('o'));
    let traps = flow.frame().traps.clone();
    flow.enter_file(path, &words.arguments(), scope.around.host)?;
    let frame = flow.frame();
    if inherits {
        frame.traps = traps;
    }
    frame.is_verbose |= words.has_switch('v');
    frame.traps.are_enabled |= words.has_switch('e');
    Ok(())
}

pub fn go_to(scope: &mut CommandScope, words: &mut Words) -> Result<()> {
    scope.state.flow.go_to(words.word())
}

pub fn call(scope: &mut CommandScope, words: &mut Words) -> Result<()> {
    scope.state.flow.call(words.word(), &words.arguments())
}

pub fn leave_file(scope: &mut CommandScope, _: &mut Words) -> Result<()> {
    scope.state.flow.leave();
    Ok(())
}

pub fn shift(scope: &mut CommandScope, _: &mut Words) -> Result<()> {
    let arguments = &mut scope.state.flow.frame().arguments;
    arguments.drain(1.min(arguments.len())..2.min(arguments.len()));
    Ok(())
}

/// `on FAILURE [COMMAND; ...]`
pub fn on(scope: &mut CommandScope, words: &mut Words) -> Result<()> {
    let (failure, actions) = (words.word().to_ascii_lowercase(), scope.state.command.actions(words.rest()));
    let traps = &mut scope.state.flow.frame().traps.actions;
    _ = if actions.is_empty() { traps.remove(&failure) } else { traps.insert(failure, actions) };
    Ok(())
}

fn insert_if(scope: &mut CommandScope, holds: bool, text: &str) {
    if holds {
        let actions = scope.state.command.actions(text);
        scope.state.flow.insert(actions);
    }
}

/// `if CONDITION COMMAND; ...`
pub fn when(scope: &mut CommandScope, words: &mut Words) -> Result<()> {
    let holds = condition(scope, words)?;
    scope.state.flow.frame().condition = Some(holds);
    insert_if(scope, holds, words.rest());
    Ok(())
}

pub fn otherwise(scope: &mut CommandScope, words: &mut Words) -> Result<()> {
    let held = scope.state.flow.frame().condition.context("there is no `if` before it")?;
    insert_if(scope, !held, words.rest());
    Ok(())
}

pub fn assert(scope: &mut CommandScope, words: &mut Words) -> Result<()> {
    ensure!(condition(scope, words)?, "the assertion failed");
    Ok(())
}

/// `exit [STATUS]`. A status that is given by name is a failure, unless it is `ok`.
pub fn exit(scope: &mut CommandScope, words: &mut Words) -> Result<()> {
    let is_success = ["", "ok"].contains(&&*words.rest().to_ascii_lowercase());
    scope.state.progress = Progress::Quit(words.rest().parse().unwrap_or(u8::from(!is_success)));
    scope.installation.drives.make_new_media(None, scope.around.machine, scope.around.host)
}

pub fn echo(scope: &mut CommandScope, words: &mut Words) -> Result<()> {
    scope.say(words.unquoted())
}

/// `echof [-n] "TEXT"`, with C's escapes.
pub fn echo_formatted(scope: &mut CommandScope, words: &mut Words) -> Result<()> {
    let mut text = if words.is_at_quote() { words.string()? } else { words.rest().into() };
    text.extend((!words.has_switch('n')).then_some(b'\n'));
    scope.show(&text.split(|&byte| byte == b'\n').collect::<Vec<_>>().join(&b"\r\n"[..]))
}

/// `sleep NUMBER[s|m|h|d]...`
pub fn sleep(scope: &mut CommandScope, words: &mut Words) -> Result<()> {
    for word in words.arguments() {
        let units = [('m', 60), ('h', 3600), ('d', 86_400), ('s', 1)];
        let (number, unit) = units
            .into_iter()
            .find_map(|(letter, unit)| Some((word.strip_suffix(letter)?, unit)))
            .unwrap_or((&word, 1));
        let time = crate::console::script::seconds(number).map_err(|message| anyhow!(message))?;
        scope.around.host.pause(time.saturating_mul(unit));
    }
    Ok(())
}
