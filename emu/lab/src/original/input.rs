//! Gives the host's standard input to a job on an original system, a line at a time and only when it waits.
//!
//! The job's standard input is a pipe, which the launcher's listener fills when ordered to. Its `/dev/tty`
//! is the console, on which the host types. The listener sleeps on the console too, because nothing else
//! could wake it, so it may catch what was meant for the job: the host then types that again.

use super::launcher::{CONSOLE, CONTROL_LINE, order};
use super::processes::Processes;
use crate::job::{Streams, Typed};
use anyhow::{Context, Result};
use shellmound_core::{Machine, Nanos, SECOND};
use shellmound_pdp11::Pdp11;
use std::collections::VecDeque;
use std::time::Duration;

/// It hands over what has been typed, which if that is nothing is an end of file.
const EOT: u8 = 4;
/// The terminal's driver takes these for editing, unless a backslash comes first.
const EDITING: [u8; 3] = [b'#', b'@', EOT];
/// They would raise signals, and there is no way to type them.
const SIGNALLING: [u8; 2] = [0x1c, 0x7f];
/// The driver throws away a line of 256.
const LONGEST_LINE: usize = 200;
const MOST_TIME_ASIDE: Nanos = SECOND;

/// What the listener is doing.
enum Listener {
    Asleep,
    /// It has been woken, and is to be told this.
    Woken(Vec<u8>),
    /// It keeps off the console until the job has read its line, or until this time.
    Aside(Nanos),
}

pub struct Input {
    unsent: VecDeque<u8>,
    has_ended: bool,
    /// The events that readers of the pipe and of the console sleep on. The second is also the address of
    /// the count of characters that the console's driver holds.
    pipe: u16,
    console: u16,
    listener: Listener,
    /// What the console's driver still holds of the job's input.
    typed: Vec<u8>,
}

fn send(machine: &mut Pdp11, line: usize, bytes: &[u8]) {
    machine.line(line).into_iter().for_each(|line| line.send(bytes));
}

impl Input {
    /// The launcher must be waiting on the pipe, and its listener on the console. This lets it go on.
    pub fn new(machine: &mut Pdp11, processes: &Processes) -> Result<Self> {
        let mut event = |slot| {
            processes.awaited_by(machine, slot).context("the kernel's process table is not as expected")
        };
        let (pipe, console) = (event(1)?, event(2)?);
        let mut input = Self {
            unsent: VecDeque::new(),
            has_ended: false,
            pipe,
            console,
            listener: Listener::Asleep,
            typed: Vec::new(),
        };
        input.wake_listener(machine, vec![order::GIVE_INPUT, 1, 0]);
        Ok(input)
    }

    fn wake_listener(&mut self, machine: &mut Pdp11, orders: Vec<u8>) {
        send(machine, CONSOLE, &[EOT]);
        self.listener = Listener::Woken(orders);
    }

    /// Has the job stopped. Its own readers may catch the call, so it is made until it is heard.
    pub fn stop(&mut self, machine: &mut Pdp11) {
        self.wake_listener(machine, vec![order::STOP]);
    }

    /// Answers the listener, which is awake, and says how many bytes that takes.
    pub fn give_orders(&mut self, machine: &mut Pdp11) -> usize {
        let orders = match std::mem::replace(&mut self.listener, Listener::Asleep) {
            Listener::Woken(orders) => orders,
            Listener::Asleep if !self.typed.is_empty() => {
                send(machine, CONSOLE, &self.typed);
                self.listener = Listener::Aside(machine.now() + MOST_TIME_ASIDE);
                vec![order::STAND_ASIDE]
            }
            Listener::Aside(until) if machine.now() < until && !self.console_is_empty(machine) => {
                self.listener = Listener::Aside(until);
                vec![order::STAND_ASIDE]
            }
            _ => vec![order::GO_BACK],
        };
        send(machine, CONTROL_LINE, &orders);
        orders.len()
    }

    fn console_is_empty(&self, machine: &mut Pdp11) -> bool {
        let is_on_its_way = machine.line(CONSOLE).is_some_and(|line| line.unread_input() > 0);
        !is_on_its_way && machine.examine(self.console.into()) == Some(0)
    }

    /// Whether a process of the job waits for input, and the listener is ready for more.
    pub fn is_wanted(&self, machine: &mut Pdp11, processes: &Processes) -> bool {
        let is_on_its_way = machine.line(CONSOLE).is_some_and(|line| line.unread_input() > 0);
        let on_console = processes.sleepers(machine, self.console);
        matches!(self.listener, Listener::Asleep)
            && !is_on_its_way
            && (on_console > 1 || on_console == 1 && processes.sleepers(machine, self.pipe) > 0)
    }

    /// Gives a little to whoever [wants](Self::is_wanted) it, if the host has some within `patience`.
    pub fn feed(
        &mut self,
        machine: &mut Pdp11,
        processes: &Processes,
        streams: &mut Streams,
        patience: Duration,
    ) -> Result<()> {
        if self.unsent.is_empty() && !self.has_ended {
            match streams.read(patience)? {
                Typed::Bytes(bytes) => self.unsent.extend(bytes),
                Typed::End => self.has_ended = true,
                Typed::Nothing => return Ok(()),
            }
        }
        if self.console_is_empty(machine) {
            self.typed.clear();
        }
        if processes.sleepers(machine, self.console) > 1 {
            self.type_a_key(machine);
        } else {
            self.fill_pipe(machine);
        }
        Ok(())
    }

    fn fill_pipe(&mut self, machine: &mut Pdp11) {
        let line =
            self.unsent.iter().position(|&byte| byte == b'\n').map_or(self.unsent.len(), |end| end + 1);
        let orders = match line.min(u8::MAX.into()) {
            0 => vec![order::END_INPUT],
            count => [order::GIVE_INPUT, count as u8].into_iter().chain(self.unsent.drain(..count)).collect(),
        };
        self.wake_listener(machine, orders);
    }

    /// One at a time, since a program that has made the terminal raw takes no more than that.
    fn type_a_key(&mut self, machine: &mut Pdp11) {
        let after_backslash = self.typed.last() == Some(&b'\\');
        let keys = if self.typed.len() >= LONGEST_LINE && !after_backslash {
            vec![EOT]
        } else {
            match self.unsent.pop_front().map(|byte| byte & 0x7f) {
                None if after_backslash => vec![b'\n'],
                None => vec![EOT],
                Some(key) if EDITING.contains(&key) => vec![b'\\', key],
                Some(key) if SIGNALLING.contains(&key) => Vec::new(),
                Some(key) => vec![key],
            }
        };
        send(machine, CONSOLE, &keys);
        self.typed.extend(keys);
    }
}
