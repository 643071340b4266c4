//! The commands that start the machine, and those that say where it is to stop.

use super::scope::{CommandScope, Progress};
use super::stops::{Breakpoint, Place};
use super::words::{Words, count, octal, split_unquoted};
use crate::attached::device::Device;
use crate::attached::panel;
use anyhow::{Result, ensure};
use shellmound_core::Machine;

/// `boot [-o] DRIVE`
pub fn boot(scope: &mut CommandScope, words: &mut Words) -> Result<()> {
    let device = Device::named(words.word())?;
    words.read_switches();
    scope.installation.boot(device, device.is("tm") && words.has_switch('o'), scope.around)?;
    scope.state.progress = Progress::Running;
    Ok(())
}

/// `go [ADDRESS] [until ADDRESS | until "TEXT"]`
pub fn go(scope: &mut CommandScope, words: &mut Words) -> Result<()> {
    let is_until = |words: &Words| words.peek().eq_ignore_ascii_case("until");
    let address = (!words.rest().is_empty() && !is_until(words)).then(|| octal(words.word())).transpose()?;
    if is_until(words) {
        words.word();
        let verb = if words.rest().contains(['"', '\'']) { "expect" } else { "break" };
        let then = if verb == "break" { format!("; nobreak {}", words.rest()) } else { String::new() };
        let go = address.map_or("go".into(), |address: u16| format!("go {address:o}"));
        let texts = [format!("{verb} {}{then}", words.rest()), go];
        let place = &scope.state.command.place;
        scope.state.flow.insert(texts.map(|text| super::flow::Command { text, place: place.clone() }).into());
        return Ok(());
    }
    ensure!(words.rest().is_empty(), "expected only an address");
    scope.installation.go(address, scope.around)?;
    scope.state.progress = Progress::Running;
    Ok(())
}

pub fn run(scope: &mut CommandScope, words: &mut Words) -> Result<()> {
    panel::reset(scope.around.machine);
    go(scope, words)
}

/// `step [COUNT]`
pub fn step(scope: &mut CommandScope, words: &mut Words) -> Result<()> {
    let steps = if words.rest().is_empty() { 1 } else { count(words.word())? };
    scope.installation.go(None, scope.around)?;
    scope.state.stops.step_end = Some(scope.around.machine.instructions() + steps);
    scope.state.progress = Progress::Running;
    Ok(())
}

/// `reset [all | cpu]`
pub fn reset(scope: &mut CommandScope, words: &mut Words) -> Result<()> {
    words.accept_switches("p");
    let is_whole = ["", "all", "cpu"].contains(&&*words.rest().to_ascii_lowercase());
    ensure!(is_whole || !scope.installation.has_started, "a device cannot be reset by itself here");
    panel::reset(scope.around.machine);
    Ok(())
}

pub fn load(scope: &mut CommandScope, words: &mut Words) -> Result<()> {
    let path = scope.locate(words.unquoted())?;
    scope.installation.load(&path, scope.around)
}

/// `ADDRESS[-ADDRESS][[COUNT]],...`, or the PC if there is none.
fn places(scope: &CommandScope, words: &mut Words, text: &str) -> Result<Vec<(Place, u64)>> {
    words.accept_switches("e");
    ensure!(
        !"rsx".chars().any(|letter| words.has_switch(letter)),
        "of breakpoints on data, there is only -w here"
    );
    let place = match () {
        () if words.has_switch('w') => Place::Changed,
        () if words.has_switch('p') => Place::Physical,
        () => Place::Virtual,
    };
    if text.trim().is_empty() {
        return Ok(vec![(Place::Virtual(scope.around.machine.registers()[panel::PC].into()), 1)]);
    }
    let mut places = Vec::new();
    for item in text.split(',').map(str::trim) {
        let (range, times) =
            item.strip_suffix(']').and_then(|item| item.split_once('[')).unwrap_or((item, "1"));
        let (first, last) = range.split_once(['-', ':']).unwrap_or((range, range));
        let (first, last, times): (u32, u32, _) = (octal(first)?, octal(last)?, count(times)?);
        ensure!(first <= last && last - first <= 0o177777, "`{range}` is not a range of addresses");
        places.extend((first..=last).step_by(2).map(|address| (place(address), times)));
    }
    Ok(places)
}

/// `break PLACES [; COMMAND...]`
pub fn set_break(scope: &mut CommandScope, words: &mut Words) -> Result<()> {
    let (text, actions) = split_unquoted(words.rest(), ';');
    let actions = scope.state.command.actions(actions);
    for (place, count) in places(scope, words, text)? {
        scope
            .state
            .stops
            .breakpoints
            .insert(place, Breakpoint { count, actions: actions.clone(), seen: None });
    }
    Ok(())
}

pub fn no_break(scope: &mut CommandScope, words: &mut Words) -> Result<()> {
    if words.rest().eq_ignore_ascii_case("all") {
        scope.state.stops.breakpoints.clear();
        return Ok(());
    }
    for (place, _) in places(scope, words, words.rest())? {
        scope.state.stops.breakpoints.remove(&place);
    }
    Ok(())
}
