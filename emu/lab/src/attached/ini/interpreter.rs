//! Obeys commands for as long as the machine is stopped.

use super::flow::{Command, is_remark};
use super::scope::{CommandScope, Progress};
use super::stops::Stopping;
use super::verbs;
use super::words::{Words, split_unquoted};
use crate::attached::device::Device;
use crate::attached::panel::PC;
use anyhow::{Context, Error, Result, ensure};
use shellmound_core::{Machine, Probe};
use shellmound_isa::pdp11::disassemble;

/// A file that obeys this many commands and never lets the machine run is going round for ever.
const MOST_COMMANDS: usize = 500_000;
/// A subroutine that doubles its arguments at each call would fill the host's memory.
const LONGEST_COMMAND: usize = 1 << 16;
const STARTING: [&str; 5] = ["boot", "run", "go", "continue", "step"];
const JUMPING: [&str; 5] = ["goto", "do", "call", "if", "else"];
/// In all others a semicolon starts a comment.
const WITH_ACTIONS: [&str; 5] = ["expect", "break", "if", "else", "on"];

/// The place of a command that the user has typed.
const TYPED: &str = "sim>";

fn verb(text: &str) -> &'static str {
    verbs::find(text).map_or("", |(name, ..)| name)
}

/// Obeys commands until one starts the machine or quits, or there are none left.
pub fn proceed(scope: &mut CommandScope) -> Result<()> {
    let mut obeyed = 0;
    scope.state.progress = Progress::Stopped;
    // SIMH wants `expect` before the command that starts the machine. A dialogue after it is followed too.
    let mut is_in_dialogue = false;
    while let Some(command) = scope.state.flow.next_command() {
        obeyed += 1;
        ensure!(obeyed < MOST_COMMANDS, "{}: the commands go round for ever", command.place);
        let last = obey(scope, command)?;
        let state = &mut *scope.state;
        let mut ahead = state.flow.ahead().map(verb);
        let is_unwatched = state.rules.rules.is_empty() && !state.stops.are_armed();
        match state.progress {
            Progress::Running if is_unwatched && matches!(ahead.next(), Some("expect" | "send")) => {
                (state.progress, is_in_dialogue) = (Progress::Stopped, true);
            }
            Progress::Stopped
                if last == "expect" && scope.installation.has_started && state.command.place != TYPED =>
            {
                if !ahead.any(|verb| STARTING.contains(&verb) || JUMPING.contains(&verb)) {
                    state.progress = Progress::Running;
                    return Ok(());
                }
            }
            Progress::Stopped => {}
            _ => return Ok(()),
        }
    }
    if is_in_dialogue {
        scope.state.progress = Progress::Running;
    }
    Ok(())
}

fn obey(scope: &mut CommandScope, Command { text, place }: Command) -> Result<&'static str> {
    let arguments = scope.state.flow.frame().arguments.clone();
    let text = scope.state.variables.expand(&text, &arguments, scope.around.host);
    ensure!(text.len() < LONGEST_COMMAND, "{place}: its arguments and variables make this command too long");
    scope.state.command = Command { text: text.clone(), place };
    if is_remark(text.trim()) {
        return Ok("");
    }
    if scope.state.flow.frame().is_verbose {
        scope.say(&format!("{TYPED} {text}"))?;
    }
    perform(scope, &text).or_else(|error| fail(scope, verb(&text), error)).map(|()| verb(&text))
}

fn perform(scope: &mut CommandScope, text: &str) -> Result<()> {
    let (verb, obey, operands) = verbs::find(text).context("there is no such command here")?;
    let mut words =
        Words::new(if WITH_ACTIONS.contains(&verb) { operands } else { without_comment(operands) });
    if verb != "echo" {
        words.read_switches();
    }
    obey(scope, &mut words)?;
    // Nothing here says more than it must, so there is nothing for -q to silence.
    words.accept_switches("q");
    if !words.unheeded_switches().is_empty() {
        scope.note(&format!("ignored the switch -{}", words.unheeded_switches()));
    }
    Ok(())
}

/// A port's options follow a semicolon too.
fn without_comment(text: &str) -> &str {
    let mut rest = text;
    loop {
        let (before, after) = split_unquoted(rest, ';');
        let starts =
            |option: &str| after.get(..option.len()).is_some_and(|start| start.eq_ignore_ascii_case(option));
        if !["notelnet", "telnet", "nomessage"].into_iter().any(starts) {
            return &text[..text.len() - rest.len() + before.len()];
        }
        rest = after;
    }
}

/// A file goes on after most failures, as under SIMH. But there is no use in running what was never loaded.
fn fail(scope: &mut CommandScope, verb: &str, error: Error) -> Result<()> {
    let place = scope.state.command.place.clone();
    if place == TYPED {
        return scope.say(&format!("{error:#}"));
    }
    let failure = match verb {
        "" => "unk",
        "assert" => "afail",
        "attach" | "load" | "do" => "openerr",
        "boot" => "unatt",
        _ => "arg",
    };
    let traps = &scope.state.flow.frame().traps;
    let actions =
        traps.actions.get(failure).or(traps.actions.get("error")).filter(|_| traps.are_enabled).cloned();
    // A trap's own failure would only spring it again.
    let actions = actions.filter(|actions| actions.iter().all(|action| action.place != place));
    let ends_file = traps.are_enabled || ["assert", "goto"].contains(&verb);
    match actions {
        Some(actions) => {
            scope.note(&format!("{error:#}"));
            scope.state.flow.insert(actions);
        }
        None if ["boot", "load"].contains(&verb) => return Err(error.context(place)),
        None if ends_file => {
            scope.note(&format!("{error:#}, so the file ends here"));
            if scope.state.flow.leave()
                && !(scope.installation.has_started && scope.around.host.has_keyboard())
            {
                scope.state.progress = Progress::Quit(1);
            }
        }
        None => scope.note(&format!("ignored: {error:#}")),
    }
    Ok(())
}

/// Obeys only what the user has typed, and what that calls for. A file that was waiting goes on waiting.
pub fn obey_typed(scope: &mut CommandScope, line: &str) -> Result<()> {
    scope.state.flow.interrupt_with(Command { text: line.into(), place: TYPED.into() });
    if let Err(error) = proceed(scope) {
        scope.say(&format!("{error:#}"))?;
    }
    scope.state.flow.end_interruption();
    Ok(())
}

pub fn is_command(line: &str) -> bool {
    verbs::find(line).is_some()
}

/// Notes a byte of a line's output, and does what an `expect` has asked for.
pub fn see(scope: &mut CommandScope, line: Device, byte: u8) -> Result<()> {
    let state = &mut *scope.state;
    let Some((rule, groups)) = state.rules.see(line, byte).filter(|_| state.progress == Progress::Running)
    else {
        return Ok(());
    };
    state.variables.set("_EXPECT_MATCH_PATTERN", &format!("\"{}\"", rule.source));
    for (number, group) in groups.iter().enumerate() {
        state.variables.set(&format!("_EXPECT_MATCH_GROUP_{number}"), group);
    }
    if rule.delay > 0 {
        state.stops.delayed = Some((scope.around.machine.now().saturating_add(rule.delay), rule.actions));
        return Ok(());
    }
    heed(scope, Stopping::Expected(rule.actions))
}

/// The machine has stopped, so the commands go on.
pub fn heed(scope: &mut CommandScope, stopping: Stopping) -> Result<()> {
    scope.state.stops.step_end = None;
    let runs_on = matches!(stopping, Stopping::Expected(_));
    let (announcement, actions) = match stopping {
        Stopping::Halt { is_announced } => (is_announced.then_some("HALT instruction"), Vec::new()),
        Stopping::Key => (Some("Simulation stopped"), Vec::new()),
        Stopping::Step => (Some("Step expired"), Vec::new()),
        Stopping::Breakpoint(actions) => (Some("Breakpoint"), actions),
        Stopping::Expected(actions) => (None, actions),
    };
    if let Some(announcement) = announcement {
        let (machine, here) = (&*scope.around.machine, scope.around.machine.program_counter());
        let words: Vec<u16> = (0..3).map_while(|word| machine.peek(here + 2 * word)).collect();
        let address = machine.registers()[PC];
        scope
            .say(&format!("\r\n{announcement}, PC: {address:06o} ({})", disassemble(address, &words).text))?;
    }
    scope.state.flow.insert(actions);
    proceed(scope)?;
    // When the dialogue is over, the user takes the console.
    if runs_on && scope.state.progress == Progress::Stopped {
        scope.state.progress = Progress::Running;
    }
    Ok(())
}
