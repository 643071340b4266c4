//! The asynchronous multi-line controller: 16 lines that share two input buffers and have an output queue each.

use serde::{Deserialize, Serialize};
use shellmound_core::{Input, Nanos, SECOND, SerialLine, registers};

use super::Device;
use crate::bus::Bus;
use crate::queue::{Queue, TOP};

pub const LINES: usize = 16;
const FIRST_ADDRESS: u16 = 0o54;
/// In the identity: output comes from queues.
const QUEUED_MODEL: u16 = 0o20000;

registers! {
    struct LineConfiguration {
        const SPEED = 0o700;
    }

    struct LineControl {
        /// Interrupt every character time.
        const TIMED = 0o40;
        const TRANSMIT = 0o10;
        const RECEIVE = 0o1;
    }

    struct InputWord {
        const LINE = 0o170000;
        const VALID = 0o1000;
        const CHARACTER = 0o377;
        /// Without `VALID`, as in em50.
        const BREAK = 0o1;
    }

    struct Status {
        const END_OF_RANGE = 0o100000;
        const CLOCK_RUNNING = 0o40000;
        const SECOND_BUFFER = 0o400;
        const CHARACTER_TIME = 0o200;
        const SEVERAL_LINES = 0o100;
        const INTERRUPTS_ENABLED = 0o40;
        const QUEUE_MODE = 0o20;
        const LINE = 0o17;
    }
}

/// By a line's speed code.
const BAUD_RATES: [u64; 8] = [110, 134, 300, 1200, 9600, 75, 150, 1800];

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Event {
    #[serde(rename = "Received")]
    Received,
    #[serde(rename = "TransmitterFree")]
    TransmitterFree,
    #[serde(rename = "CharacterTime")]
    CharacterTime,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Port {
    #[serde(rename = "line")]
    line: SerialLine,
    #[serde(rename = "configuration")]
    configuration: LineConfiguration,
    #[serde(rename = "control")]
    control: LineControl,
}

impl Port {
    /// Ten bits at the speed that the guest has set. The data itself moves at the host's speed for the line.
    fn interrupt_period(&self) -> Nanos {
        10 * SECOND / BAUD_RATES[usize::from(self.configuration.get(LineConfiguration::SPEED))]
    }
}

/// What initialising the board clears.
#[derive(Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Settings {
    #[serde(rename = "channel")]
    channel: u16,
    #[serde(rename = "queue_base")]
    queue_base: u16,
    #[serde(rename = "vector")]
    vector: u16,
    #[serde(rename = "interrupts_enabled")]
    interrupts_enabled: bool,
    #[serde(rename = "second_buffer")]
    second_buffer: bool,
    /// The status bits that ask for an interrupt.
    #[serde(rename = "news")]
    news: Status,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Amlc {
    #[serde(rename = "board")]
    board: usize,
    #[serde(rename = "ports")]
    ports: Vec<Port>,
    #[serde(rename = "settings")]
    settings: Settings,
}

impl Amlc {
    pub fn new(board: usize, machine_lines: usize) -> Self {
        let ports = (board * LINES..machine_lines).take(LINES).map(|_| Port::default()).collect();
        Self { board, ports, settings: Settings::default() }
    }

    pub fn is_sound(&self, board: usize) -> bool {
        self.board == board && board < 2 && self.ports.len() <= LINES
    }

    pub fn address(&self) -> u16 {
        FIRST_ADDRESS - self.board as u16
    }

    pub fn line(&mut self, index: usize) -> Option<&mut SerialLine> {
        self.ports.get_mut(index).map(|port| &mut port.line)
    }

    /// The machine's number for a line, which counts the console as 0.
    fn number(&self, index: usize) -> usize {
        1 + self.board * LINES + index
    }

    fn arrange(&self, index: usize, event: Event, delay: Nanos, bus: &mut Bus) {
        let event = super::Event::Amlc(self.number(index), event);
        if !bus.clock.is_scheduled(&event) {
            bus.clock.schedule_in(event, delay);
        }
    }

    pub fn start_receiving(&mut self, bus: &mut Bus) {
        for (index, port) in self.ports.iter().enumerate() {
            if port.control.contains(LineControl::RECEIVE) && port.line.next_input().is_some() {
                self.arrange(index, Event::Received, port.line.character_time().max(1), bus);
            }
        }
    }

    pub fn start_transmitting(&mut self, bus: &mut Bus) {
        for index in 0..self.ports.len() {
            if self.waiting_output(index, bus).is_some() {
                self.arrange(index, Event::TransmitterFree, 0, bus);
            }
        }
    }

    pub fn handle(&mut self, number: usize, event: Event, bus: &mut Bus) {
        let index = (number - 1) % LINES;
        match event {
            Event::Received => {
                self.receive(index, bus);
                self.start_receiving(bus);
            }
            Event::TransmitterFree => _ = self.transmit(index, bus),
            Event::CharacterTime if self.ports[index].control.contains(LineControl::TIMED) => {
                let news = &mut self.settings.news;
                *news |= if news.contains(Status::CHARACTER_TIME) {
                    Status::SEVERAL_LINES
                } else {
                    Status::CHARACTER_TIME.with(Status::LINE, index as u16)
                };
                self.arrange(index, event, self.ports[index].interrupt_period(), bus);
                self.start_transmitting(bus);
            }
            Event::CharacterTime => {}
        }
    }

    /// While the buffer is full the character stays on the line, so none is lost.
    fn receive(&mut self, index: usize, bus: &mut Bus) -> Option<()> {
        let (port, settings) = (&mut self.ports[index], &mut self.settings);
        let content = match port.line.next_input().filter(|_| port.control.contains(LineControl::RECEIVE))? {
            Input::Byte(byte) => InputWord::VALID.with(InputWord::CHARACTER, byte.into()),
            Input::Break => InputWord::BREAK,
        };
        let channel = settings.channel.wrapping_add(2 * u16::from(settings.second_buffer));
        let address = bus.next_transfer(channel)?;
        bus.io_write(address, content.with(InputWord::LINE, index as u16).bits())?;
        port.line.consume_input();
        if !bus.has_range(channel) {
            settings.second_buffer ^= true;
            settings.news |= Status::END_OF_RANGE;
        }
        Some(())
    }

    /// The control block and contents of a line's queue, if the line may send and has something to.
    fn waiting_output(&self, index: usize, bus: &mut Bus) -> Option<(u32, Queue)> {
        if !self.ports[index].control.contains(LineControl::TRANSMIT) {
            return None;
        }
        let block = u32::from(self.settings.queue_base) + 4 * index as u32;
        let mut word = |offset| bus.io_read(block + offset);
        let queue = Queue::from_words([word(0)?, word(1)?, word(2)?, word(3)?]);
        (!queue.is_empty()).then_some((block, queue))
    }

    fn transmit(&mut self, index: usize, bus: &mut Bus) -> Option<()> {
        let (block, queue) = self.waiting_output(index, bus)?;
        let entry = bus.memory.get(queue.address(queue.top).bits())?;
        bus.io_write(block + u32::from(TOP), queue.step(queue.top, 1))?;
        bus.transmit(self.number(index), &mut self.ports[index].line, entry as u8);
        self.arrange(index, Event::TransmitterFree, self.ports[index].line.character_time().max(1), bus);
        Some(())
    }

    fn set_control(&mut self, index: usize, control: LineControl, bus: &mut Bus) {
        let Some(port) = self.ports.get_mut(index) else { return };
        port.control = control;
        port.line.set_listening(control.contains(LineControl::RECEIVE));
        if control.contains(LineControl::TIMED) {
            self.arrange(index, Event::CharacterTime, self.ports[index].interrupt_period(), bus);
        }
    }

    fn take_status(&mut self) -> Status {
        let settings = &mut self.settings;
        let buffer = Status::SECOND_BUFFER.when(settings.second_buffer);
        let enabled = Status::INTERRUPTS_ENABLED.when(settings.interrupts_enabled);
        Status::CLOCK_RUNNING | Status::QUEUE_MODE | buffer | enabled | std::mem::take(&mut settings.news)
    }
}

impl Device for Amlc {
    fn command(&mut self, function: u16, bus: &mut Bus) {
        match function {
            0o15 | 0o16 => self.settings.interrupts_enabled = function == 0o15,
            0o17 => {
                self.settings = Settings::default();
                (0..LINES).for_each(|index| self.set_control(index, LineControl::empty(), bus));
            }
            _ => {}
        }
    }

    fn sense(&self, function: u16, _: &Bus) -> bool {
        function == 0o4 && self.request().is_none()
    }

    fn input(&mut self, function: u16, _: u16, _: &mut Bus) -> Option<u16> {
        match function {
            // Carrier, inverted, with line 0 in bit 1.
            0o0 => Some((0xffff_u32 >> self.ports.len()) as u16),
            0o7 => Some(self.take_status().bits()),
            0o11 => Some(QUEUED_MODEL | self.address()),
            0o14 => Some(self.settings.channel),
            0o15 => Some(self.settings.queue_base),
            0o16 => Some(self.settings.vector),
            _ => None,
        }
    }

    fn output(&mut self, function: u16, a: u16, bus: &mut Bus) -> bool {
        let index = usize::from(a >> 12);
        match function {
            0o1 => self.ports.get_mut(index).into_iter().for_each(|port| port.configuration = a.into()),
            0o2 => self.set_control(index, a.into(), bus),
            0o14 => self.settings.channel = a,
            0o15 => self.settings.queue_base = a,
            0o16 => self.settings.vector = a,
            0o0 | 0o17 => {}
            _ => return false,
        }
        self.start_receiving(bus);
        self.start_transmitting(bus);
        true
    }

    fn request(&self) -> Option<u16> {
        (self.settings.interrupts_enabled && !self.settings.news.is_empty()).then_some(self.settings.vector)
    }
}
