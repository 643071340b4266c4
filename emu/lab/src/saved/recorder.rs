//! Records a run at the console: a snapshot, then what was typed and printed, and when.
//!
//! Each method gives bytes to add to the recording. `milliseconds` is the host's time since the start.

use super::frames::frame;
use super::recording::{Entry, Event, FORMAT, Moment};
use super::snapshot::{self, Software};
use anyhow::Result;
use serde_bytes::ByteBuf;
use shellmound_core::{Input, Machine, Nanos};

#[derive(Default)]
pub struct Recorder {
    /// How much of the console's unread input is already accounted for.
    known_input: usize,
}

impl Recorder {
    /// A part must follow.
    pub fn opening(columns: u16, rows: u16) -> Result<Vec<u8>> {
        Ok([FORMAT.first_line(), frame(&Entry::Screen { columns, rows })?].concat())
    }

    /// A new part is needed whenever the machine is changed other than by typing.
    pub fn part(&mut self, machine: &mut dyn Machine, software: Software) -> Result<Vec<u8>> {
        self.after_run(machine);
        frame(&Entry::Part(snapshot::pack(machine, software)?.into()))
    }

    /// What has been typed since the machine last ran, whoever typed it.
    pub fn before_run(&mut self, machine: &mut dyn Machine, milliseconds: u64) -> Result<Vec<u8>> {
        let (at, mut events) = (machine.now(), Vec::new());
        let Some(line) = machine.line(0).filter(|line| line.unread_input() > self.known_input) else {
            return Ok(Vec::new());
        };
        for input in line.unread().skip(self.known_input) {
            match (input, events.last_mut()) {
                (Input::Byte(byte), Some(Event::Typed(bytes))) => bytes.push(byte),
                (Input::Byte(byte), _) => events.push(Event::Typed(ByteBuf::from([byte]))),
                (Input::Break, _) => events.push(Event::Break),
            }
        }
        self.after_run(machine);
        let frames =
            events.into_iter().map(|event| frame(&Entry::Moment(Moment { at, milliseconds, event })));
        Ok(frames.collect::<Result<Vec<_>>>()?.concat())
    }

    pub fn after_run(&mut self, machine: &mut dyn Machine) {
        self.known_input = machine.line(0).map_or(0, |line| line.unread_input());
    }

    pub fn printed(at: Nanos, milliseconds: u64, bytes: &[u8]) -> Result<Vec<u8>> {
        frame(&Entry::Moment(Moment { at, milliseconds, event: Event::Printed(ByteBuf::from(bytes)) }))
    }

    /// Marks the recording as whole.
    pub fn end() -> Result<Vec<u8>> {
        frame(&Entry::End)
    }
}
