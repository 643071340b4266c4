//! The command `show`.

use super::attach::is_lacked;
use super::scope::{CommandScope, Throttle};
use super::stops::Place;
use super::words::{Words, abbreviates};
use crate::attached::device::{Class, Device, KINDS, Kind};
use anyhow::Result;
use shellmound_core::Machine;

pub fn show(scope: &mut CommandScope, words: &mut Words) -> Result<()> {
    words.accept_switches("cde");
    let topic = words.word().to_ascii_lowercase();
    let is = |name: &str| abbreviates(&topic, name);
    let state = &scope.state;
    let lines: Vec<String> = match Device::named(if is("console") && topic.len() > 3 {
        "console"
    } else {
        &topic
    }) {
        Ok(device) => describe(scope, device.kind),
        _ if topic == "cpu" => vec![processor(scope)],
        _ if is_lacked(&topic) || is("ethernet") && topic.len() > 1 => {
            vec![format!("This machine has no {topic}.")]
        }
        _ if is("configuration") || is("devices") => [processor(scope)]
            .into_iter()
            .chain(KINDS.iter().flat_map(|kind| describe(scope, kind)))
            .collect(),
        _ if topic == "clk" || is("clocks") => vec!["clk: KW11-L line clock".into()],
        _ if is("time") => vec![format!("Time:\t{}", scope.around.machine.instructions())],
        _ if is("version") => vec![format!("Shellmound {}", env!("CARGO_PKG_VERSION"))],
        _ if is("break") => Vec::from_iter(state.stops.breakpoints.iter().map(|(place, breakpoint)| {
            let (Place::Virtual(address) | Place::Physical(address) | Place::Changed(address)) = place;
            let actions = breakpoint.actions.iter().map(|action| format!("; {}", action.text));
            format!("{address:o}:\tE [{}]{}", breakpoint.count, String::from_iter(actions))
        })),
        _ if is("expect") => {
            Vec::from_iter(state.rules.rules.iter().map(|rule| format!("{}: \"{}\"", rule.line, rule.source)))
        }
        _ if is("environment") => {
            Vec::from_iter(state.variables.0.iter().map(|(name, value)| format!("{name}={value}")))
        }
        _ if is("send") => vec![format!("{} keys wait to be typed.", scope.around.typists.on(0).waiting())],
        _ if is("throttle") => vec![match state.throttle {
            Some(Throttle::InstructionsASecond(rate)) => format!("Throttle: {rate} instructions a second"),
            Some(Throttle::Percent(percent)) => format!("Throttle: {percent}%"),
            None => "There is no throttle.".into(),
        }],
        _ => vec![format!("There is nothing to show about `{topic}`.")],
    };
    lines.iter().try_for_each(|line| scope.say(line))
}

fn processor(scope: &CommandScope) -> String {
    let config = &scope.installation.config;
    let lack = if config.has_floating_point { "" } else { ", no floating point" };
    format!("cpu: {}, {}K{lack}", config.model, config.memory_bytes >> 10)
}

/// A line for the controller, and one for each of its units that is in use.
fn describe(scope: &mut CommandScope, kind: &'static Kind) -> Vec<String> {
    let (installation, machine) = (&*scope.installation, &mut *scope.around.machine);
    let mut lines = vec![format!("{}: {}", kind.name, kind.title)];
    if kind.class == Class::Lines {
        let present: Vec<Device> =
            kind.devices().filter(|&line| installation.line_number(line).is_some()).collect();
        lines[0] += &format!(", lines={}", present.len());
        lines.extend(
            present
                .into_iter()
                .filter_map(|line| Some(format!("  {line}: port {}", installation.lines.port(line)?))),
        );
    }
    for device in kind.devices() {
        let Some(path) = installation.drives.path(device) else { continue };
        let name = device.to_string();
        let kind = machine.drive_type(&name).map(|kind| format!(", {kind}")).unwrap_or_default();
        let is_locked = machine.disk(&name).is_some_and(|disk| disk.is_write_protected());
        lines.push(format!(
            "  {name}: {}{kind}{}",
            path.display(),
            if is_locked { ", write-locked" } else { "" }
        ));
    }
    lines
}
