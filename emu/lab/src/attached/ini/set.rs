//! The command `set`, for the console and for the way in which commands are followed.

use super::attach::{offer, set_log};
use super::expression;
use super::scope::{CommandScope, Throttle};
use super::settings::{self, Setting};
use super::words::{Words, abbreviates, count, octal, without_quotes};
use crate::attached::device::Device;
use anyhow::{Context, Result, bail, ensure};
use std::num::NonZeroU64;

/// They concern only SIMH's own messages and timing, or the lights of a PiDP-11's panel.
const HARMLESS: [&str; 15] = [
    "quiet",
    "noquiet",
    "message",
    "nomessage",
    "debug",
    "nodebug",
    "idle",
    "noidle",
    "asynch",
    "noasynch",
    "clocks",
    "timer",
    "prompt",
    "noautosize",
    "realcons",
];
const HARMLESS_FOR_CONSOLE: &str = "pchar brk del speed debug nodebug delay dbgint";

pub fn set(scope: &mut CommandScope, words: &mut Words) -> Result<()> {
    let target = words.word().to_ascii_lowercase();
    words.read_switches();
    // It answers SIMH's questions, and none is asked here.
    words.accept_switches("y");
    let is_device = target == "cpu" || target == "clk" || Device::named(&target).is_ok();
    let is = |name: &str| target.len() > 1 && abbreviates(&target, name) && (!is_device || name == "console");
    match () {
        () if is("console") => return each_setting(scope, words, set_console),
        () if is("environment") => return set_variable(scope, words),
        () if is("throttle") => scope.state.throttle = Some(throttle(words.rest())?),
        () if is("nothrottle") => scope.state.throttle = None,
        () if is("log") || is("nolog") || is("telnet") || is("notelnet") => {
            words.accept_switches("n");
            set_console(scope, &Setting { name: target, value: words.rest() })?
        }
        () if is("verify") || is("verbose") => scope.state.flow.frame().is_verbose = true,
        () if is("noverify") || is("noverbose") => scope.state.flow.frame().is_verbose = false,
        () if is("on") || is("noon") => {
            let traps = &mut scope.state.flow.frame().traps;
            match words.rest() {
                "" => traps.are_enabled = target == "on",
                word => traps.are_inherited = abbreviates(word, "inherit"),
            }
        }
        () if is("break") || is("nobreak") || is("default") => {
            let verb = if is("default") {
                "cd"
            } else if is("break") {
                "break"
            } else {
                "nobreak"
            };
            let actions = scope.state.command.actions(&format!("{verb} {}", words.rest()));
            scope.state.flow.insert(actions);
        }
        () if is("remote") => bail!("there is no remote console here"),
        () if HARMLESS.into_iter().any(is) => words.accept_switches("abdefmnprt"),
        () => return each_setting(scope, words, |scope, setting| settings::apply(scope, &target, setting)),
    }
    Ok(())
}

/// One setting that cannot be followed does not spoil the others.
fn each_setting(
    scope: &mut CommandScope,
    words: &mut Words,
    apply: impl Fn(&mut CommandScope, &Setting) -> Result<()>,
) -> Result<()> {
    let settings = words.rest().split([',', ' ', '\t']).filter(|setting| !setting.is_empty());
    let settings: Vec<&str> = settings.take_while(|setting| !setting.starts_with('#')).collect();
    ensure!(!settings.is_empty(), "expected a setting");
    for text in &settings {
        match apply(scope, &Setting::new(text)) {
            Err(why) if settings.len() > 1 => scope.note(&format!("ignored `{text}`: {why:#}")),
            outcome => outcome?,
        }
    }
    Ok(())
}

fn set_console(scope: &mut CommandScope, setting: &Setting) -> Result<()> {
    let inner = Setting::new(setting.value);
    match () {
        () if scope.installation.reserved.contains(&Device::CONSOLE) && setting.is("telnet notelnet") => {}
        // The console's output is always kept for a terminal that calls later.
        () if setting.is("buffered unbuffered")
            || setting.is("telnet") && inner.is("buffered unbuffered nolog") => {}
        () if setting.is("telnet") && inner.is("log") => set_log(scope, Device::CONSOLE, inner.value)?,
        () if setting.is("telnet") => offer(scope, Device::CONSOLE, setting.value)?,
        () if setting.is("log") => set_log(scope, Device::CONSOLE, setting.value)?,
        () if setting.is("nolog") => scope.installation.lines.line(Device::CONSOLE).log = None,
        () if setting.is("notelnet") => scope.installation.lines.withdraw(Device::CONSOLE),
        () if setting.is("wru") => scope.state.stop_key = octal(setting.value)?,
        () if setting.is(HARMLESS_FOR_CONSOLE) => {}
        () => bail!("there is no such setting here"),
    }
    Ok(())
}

/// `N%` of the host's time, `NK` or `NM` instructions a second, or `N/MILLISECONDS`.
fn throttle(text: &str) -> Result<Throttle> {
    let positive = |number| NonZeroU64::new(number).context("a throttle cannot be zero");
    Ok(match (text.strip_suffix('%'), text.split_once('/')) {
        (Some(percent), _) => Throttle::Percent(positive(count(percent)?.min(100))?),
        (_, Some((instructions, milliseconds))) => Throttle::InstructionsASecond(positive(
            count(instructions)? * 1000 / positive(count(milliseconds)?)?,
        )?),
        _ => Throttle::InstructionsASecond(positive(count(text)?)?),
    })
}

/// `set env [-a] NAME=VALUE`, or `set env -p "QUESTION" NAME=DEFAULT`
fn set_variable(scope: &mut CommandScope, words: &mut Words) -> Result<()> {
    let question = words.has_switch('p').then(|| words.argument());
    let (name, value) = words.rest().split_once('=').unwrap_or((words.rest(), ""));
    let value = match () {
        () if words.has_switch('a') => expression::evaluate(scope, value)?.0.to_string(),
        () if words.has_switch('s') => String::from_utf8_lossy(&Words::new(value).string()?).into_owned(),
        () => without_quotes(value.trim()).to_owned(),
    };
    if question.is_some() {
        scope.note(&format!("the question is not asked here, and the answer is taken to be `{value}`"));
    }
    scope.state.variables.set(name.trim(), &value);
    Ok(())
}
