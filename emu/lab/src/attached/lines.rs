//! Joins a PDP-11's serial lines to terminals that call by telnet, and to logs.

use super::device::Device;
use super::host::{BootHost, Connection, Listener, Log};
use crate::console::{KeyMap, PERIOD_BAUD, SystemKind, Typists};
use anyhow::Result;
use shellmound_core::{Input, Machine};
use shellmound_pdp11::Pdp11;
use std::collections::BTreeMap;

/// Neither side can make more than this wait for the other.
const MOST_WAITING: usize = 1 << 16;

#[derive(Default)]
pub struct Line {
    pub log: Option<Log>,
    /// Its output keeps its parity bits and fill characters.
    pub is_eight_bit: bool,
    /// Its terminal has no small letters.
    pub has_only_capitals: bool,
    terminal: Option<Box<dyn Connection>>,
    /// What the console has printed with no terminal there to see it.
    unseen: Vec<u8>,
}

impl Line {
    pub fn for_terminal(&self, output: Vec<u8>) -> Vec<u8> {
        if self.is_eight_bit { output } else { SystemKind::Attached.for_terminal(output) }
    }

    pub fn as_typed(&self, key: u8) -> u8 {
        if self.has_only_capitals { key.to_ascii_uppercase() } else { key }
    }

    pub fn add_to_log(&mut self, text: &[u8], host: &dyn BootHost) {
        if let Some(Err(error)) = self.log.as_mut().filter(|_| !text.is_empty()).map(|log| log(text)) {
            host.note(&format!("a log is no longer kept: {error:#}"));
            self.log = None;
        }
    }
}

struct Port {
    listener: Box<dyn Listener>,
    /// A caller gets the first of these that the machine has and that is free.
    lines: Vec<Device>,
}

#[derive(Default)]
pub struct Lines {
    lines: BTreeMap<Device, Line>,
    ports: Vec<Port>,
}

impl Lines {
    pub fn line(&mut self, device: Device) -> &mut Line {
        self.lines.entry(device).or_default()
    }

    pub fn port(&self, line: Device) -> Option<u16> {
        self.ports.iter().find(|port| port.lines.contains(&line)).map(|port| port.listener.port())
    }

    pub fn are_offered(&self) -> bool {
        !self.ports.is_empty()
    }

    /// Offers one line, or with `is_shared` all of its kind. Gives the port, which the host may have chosen.
    pub fn offer(
        &mut self,
        (line, is_shared): (Device, bool),
        port: u16,
        speaks_telnet: bool,
        host: &mut dyn BootHost,
    ) -> Result<u16> {
        let lines = if is_shared { line.kind.devices().collect() } else { vec![line] };
        self.ports.retain(|port| port.lines != lines);
        let listener = host.listen(port, speaks_telnet)?;
        let port = listener.port();
        lines.iter().for_each(|&line| _ = self.line(line));
        self.ports.push(Port { listener, lines });
        Ok(port)
    }

    /// Stops offering all the lines of this kind, and hangs up on their terminals.
    pub fn withdraw(&mut self, line: Device) {
        self.ports.retain(|port| port.lines[0].kind != line.kind);
        let of_the_kind = self.lines.iter_mut().filter(|(other, _)| other.kind == line.kind);
        of_the_kind.for_each(|(_, line)| line.terminal = None);
    }

    /// A caller for whom there is no line is turned away.
    pub fn answer(&mut self, exists: impl Fn(Device) -> bool) {
        for index in 0..self.ports.len() {
            let Some(mut caller) = self.ports[index].listener.answer() else { continue };
            let offered = &self.ports[index].lines;
            // A line with a port of its own is kept for that.
            let is_kept = |line| offered.len() > 1 && self.ports.iter().any(|port| port.lines == [line]);
            let is_free =
                |&line: &Device| exists(line) && !is_kept(line) && self.lines[&line].terminal.is_none();
            match offered.iter().copied().find(is_free) {
                Some(line) => self.line(line).terminal = Some(caller),
                None => _ = caller.exchange(b"All the lines are in use.\r\n", 0),
            }
        }
    }

    pub fn in_use(&self) -> Vec<Device> {
        self.lines.keys().copied().collect()
    }

    /// Carries a line's `output` to its terminal, and that terminal's keys to the line.
    pub fn serve(
        &mut self,
        (device, number): (Device, usize),
        output: &[u8],
        keys: KeyMap,
        machine: &mut Pdp11,
        typists: &mut Typists,
    ) {
        let keeps_output = device == Device::CONSOLE && self.port(device).is_some();
        let (line, typist, now) = (self.line(device), typists.on(number), machine.now());
        if keeps_output || line.terminal.is_some() {
            line.unseen.extend(output);
            line.unseen.drain(..line.unseen.len().saturating_sub(MOST_WAITING));
        }
        let room = MOST_WAITING.saturating_sub(typist.waiting());
        let typed = line
            .terminal
            .as_mut()
            .and_then(|terminal| terminal.exchange(&std::mem::take(&mut line.unseen), room));
        line.terminal.take_if(|_| typed.is_none());
        machine.set_carrier(number, line.terminal.is_some());
        let Some(cable) = machine.line(number) else { return };
        if device != Device::CONSOLE {
            cable.set_baud(PERIOD_BAUD);
        }
        for input in typed.into_iter().flatten() {
            match input {
                Input::Byte(key) => typist.queue(now, &[line.as_typed(keys.translate(key))]),
                Input::Break => cable.send_break(),
            }
        }
    }
}
