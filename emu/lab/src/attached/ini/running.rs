//! The commands that start the machine, and those that say where it is to stop.

use super::desk::{Desk, Progress};
use super::stops::{Breakpoint, Place};
use super::words::{Words, count, octal, split_unquoted};
use crate::attached::device::Device;
use crate::attached::panel;
use anyhow::{Result, ensure};
use shellmound_core::Machine;

/// `boot [-o] DRIVE`
pub fn boot(desk: &mut Desk, words: &mut Words) -> Result<()> {
    let device = Device::named(words.word())?;
    words.read_switches();
    desk.installation.boot(device, device.is("tm") && words.has_switch('o'), desk.around)?;
    desk.state.progress = Progress::Running;
    Ok(())
}

/// `go [ADDRESS] [until ADDRESS | until "TEXT"]`
pub fn go(desk: &mut Desk, words: &mut Words) -> Result<()> {
    let is_until = |words: &Words| words.peek().eq_ignore_ascii_case("until");
    let address = (!words.rest().is_empty() && !is_until(words)).then(|| octal(words.word())).transpose()?;
    if is_until(words) {
        words.word();
        let verb = if words.rest().contains(['"', '\'']) { "expect" } else { "break" };
        let then = if verb == "break" { format!("; nobreak {}", words.rest()) } else { String::new() };
        let go = address.map_or("go".into(), |address: u16| format!("go {address:o}"));
        let texts = [format!("{verb} {}{then}", words.rest()), go];
        let place = &desk.state.command.place;
        desk.state.flow.insert(texts.map(|text| super::flow::Command { text, place: place.clone() }).into());
        return Ok(());
    }
    ensure!(words.rest().is_empty(), "expected only an address");
    desk.installation.go(address, desk.around)?;
    desk.state.progress = Progress::Running;
    Ok(())
}

pub fn run(desk: &mut Desk, words: &mut Words) -> Result<()> {
    panel::reset(desk.around.machine);
    go(desk, words)
}

/// `step [COUNT]`
pub fn step(desk: &mut Desk, words: &mut Words) -> Result<()> {
    let steps = if words.rest().is_empty() { 1 } else { count(words.word())? };
    desk.installation.go(None, desk.around)?;
    desk.state.stops.step_end = Some(desk.around.machine.instructions() + steps);
    desk.state.progress = Progress::Running;
    Ok(())
}

/// `reset [all | cpu]`
pub fn reset(desk: &mut Desk, words: &mut Words) -> Result<()> {
    words.accept_switches("p");
    let is_whole = ["", "all", "cpu"].contains(&&*words.rest().to_ascii_lowercase());
    ensure!(is_whole || !desk.installation.has_started, "a device cannot be reset by itself here");
    panel::reset(desk.around.machine);
    Ok(())
}

pub fn load(desk: &mut Desk, words: &mut Words) -> Result<()> {
    let path = desk.locate(words.unquoted())?;
    desk.installation.load(&path, desk.around)
}

/// `ADDRESS[-ADDRESS][[COUNT]],...`, or the PC if there is none.
fn places(desk: &Desk, words: &mut Words, text: &str) -> Result<Vec<(Place, u64)>> {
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
        return Ok(vec![(Place::Virtual(desk.around.machine.registers()[panel::PC].into()), 1)]);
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
pub fn set_break(desk: &mut Desk, words: &mut Words) -> Result<()> {
    let (text, actions) = split_unquoted(words.rest(), ';');
    let actions = desk.state.command.actions(actions);
    for (place, count) in places(desk, words, text)? {
        desk.state
            .stops
            .breakpoints
            .insert(place, Breakpoint { count, actions: actions.clone(), seen: None });
    }
    Ok(())
}

pub fn no_break(desk: &mut Desk, words: &mut Words) -> Result<()> {
    if words.rest().eq_ignore_ascii_case("all") {
        desk.state.stops.breakpoints.clear();
        return Ok(());
    }
    for (place, _) in places(desk, words, words.rest())? {
        desk.state.stops.breakpoints.remove(&place);
    }
    Ok(())
}
