//! The commands that talk to the guest: `expect` and `send`.

use super::rules::{Pattern, Rule};
use super::scope::{CommandScope, INSTRUCTION_TIME};
use super::words::{Words, count};
use crate::attached::device::{Class, Device};
use anyhow::{Context, Result, ensure};
use regex_lite::RegexBuilder;
use shellmound_core::Machine;

/// A line such as `dz:2`, or else the console, with the machine's number for it.
fn line(scope: &mut CommandScope, words: &mut Words) -> Result<(Device, usize)> {
    let is_named = !words.is_at_quote() && Device::named(words.peek()).is_ok();
    let line = if is_named { Device::named(words.word())? } else { Device::CONSOLE };
    ensure!(line.kind.class == Class::Lines, "{line} is not a terminal's line");
    words.read_switches();
    // Their delays are counted in microseconds either way.
    words.accept_switches("t");
    scope.installation.lines.line(line);
    Ok((
        line,
        scope.installation.line_number(line).with_context(|| format!("the machine has no line {line}"))?,
    ))
}

/// `expect [LINE] [[COUNT]] [haltafter=N,] "TEXT" [COMMAND; ...]`
pub fn expect(scope: &mut CommandScope, words: &mut Words) -> Result<()> {
    let (line, mut times) = (line(scope, words)?.0, 1);
    if let Some((number, rest)) = words.rest().strip_prefix('[').and_then(|rest| rest.split_once(']')) {
        times = count(number)?;
        words.skip_to(rest);
    }
    let delay = words.counted_option("haltafter")?.map(|count| count * INSTRUCTION_TIME);
    if let Some(delay) = delay.filter(|_| words.rest().is_empty()) {
        scope.state.rules.delay = delay;
        return Ok(());
    }
    let source = words.clone().quoted()?.to_owned();
    let pattern = if words.has_switch('r') {
        let built = RegexBuilder::new(words.quoted()?).case_insensitive(words.has_switch('i')).build();
        Pattern::Expression(built.context("this is not a regular expression")?)
    } else {
        Pattern::Text(words.string()?)
    };
    let (repeats, clears) = (words.has_switch('p'), words.has_switch('c'));
    let (delay, actions) =
        (delay.unwrap_or(scope.state.rules.delay), scope.state.command.actions(words.rest()));
    scope.state.rules.rules.push(Rule {
        line,
        pattern,
        source,
        count: times,
        repeats,
        clears,
        delay,
        actions,
    });
    Ok(())
}

/// `noexpect [LINE] ["TEXT"]`
pub fn no_expect(scope: &mut CommandScope, words: &mut Words) -> Result<()> {
    let line = line(scope, words)?.0;
    let source = words.is_at_quote().then(|| words.quoted()).transpose()?;
    scope
        .state
        .rules
        .rules
        .retain(|rule| rule.line != line || source.is_some_and(|source| source != rule.source));
    Ok(())
}

/// `send [LINE] [after=N,] [delay=N,] "TEXT"`. With no text, the delays hold for later commands.
pub fn send(scope: &mut CommandScope, words: &mut Words) -> Result<()> {
    let number = line(scope, words)?.1;
    let (after, delay, later) =
        (words.counted_option("after")?, words.counted_option("delay")?, words.counted_option("after")?);
    let after = after.or(later).map(|count| count * INSTRUCTION_TIME).or(scope.state.send_after);
    let delay = delay.map_or(scope.state.send_delay, |count| count * INSTRUCTION_TIME);
    if words.rest().is_empty() {
        (scope.state.send_after, scope.state.send_delay) = (after, delay);
    } else {
        let (text, now) = (words.string()?, scope.around.machine.now());
        scope.around.typists.on(number).queue_slowly(now, &text, after.unwrap_or(delay), delay);
    }
    Ok(())
}

pub fn no_send(scope: &mut CommandScope, words: &mut Words) -> Result<()> {
    let number = line(scope, words)?.1;
    scope.around.typists.on(number).take_all();
    Ok(())
}
