//! Controllers that are driven by messages: the UDA50 for MSCP disks, and the TUK50 for TMSCP tapes.
//!
//! Commands are done one at a time, in order. Each takes effect when it is fetched, and is answered once its
//! time has passed. The formats and codes are those that SIMH has.

mod disk;
mod disk_types;
mod message;
mod port;
mod tape;

pub use disk::DiskUnit;
pub use tape::TapeUnit;

use message::{MESSAGE_BYTES, Message, Modifiers, Status, UnitFlags, field, opcode};
use port::{Fatal, Port};
use serde::{Deserialize, Serialize};
use shellmound_core::{MICROSECOND, MILLISECOND, Nanos};

use super::drive::Drive;
use super::{Device, Event};
use crate::bus::{Bus, Write};

pub const DISKS: u16 = 0o172150;
pub const TAPES: u16 = 0o174500;
const IP: u16 = 0;
const UNITS: usize = 4;
/// Among an answer's flags.
const SERIOUS_EXCEPTION: u8 = 0o20;

// Estimates. Drivers expect to have time to get ready for each interrupt.
const STEP_TIME: Nanos = 500 * MICROSECOND;
const FETCH_TIME: Nanos = 200 * MICROSECOND;
const COMMAND_TIME: Nanos = MILLISECOND;

/// What a command has to say, beyond the fields that it fills in.
struct Answer {
    status: Status,
    bytes: usize,
    time: Nanos,
}

impl Answer {
    fn at_once(status: Status, bytes: usize) -> Self {
        Self { status, bytes, time: 0 }
    }
}

/// What a unit keeps for the host, whatever its kind.
#[derive(Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Session {
    #[serde(rename = "is_online")]
    is_online: bool,
    #[serde(rename = "flags")]
    flags: UnitFlags,
}

pub trait Unit: Drive + Default {
    const EVENT: Event;
    /// The connection by which its commands come.
    const CONNECTION: u8;
    /// The controller's number in the last step of initialisation, and in its identifier.
    const MODELS: [u16; 2];
    /// Of the controller's hardware in the high byte, and of its firmware in the low.
    const VERSIONS: u16;
    /// The length of the answer to a request for a unit's status.
    const STATUS_BYTES: usize;
    /// In bytes, or zero for no limit.
    const LONGEST_TRANSFER: u32;

    fn session(&mut self) -> &mut Session;
    /// Fills in what is special to its kind, in the answers that describe a unit.
    fn describe(&self, message: &mut Message);
    /// The length of the answer to a command, if that is one of its kind's own.
    fn answer_bytes(opcode: u8) -> Option<usize>;
    /// Does such a command, and gives the time that it takes too.
    fn obey(&mut self, message: &mut Message, bus: &mut Bus) -> (Status, Nanos);

    /// The host has started or stopped using it.
    fn start_afresh(&mut self) {}

    /// A tape refuses to move after anything unexpected, until the host has taken notice.
    fn has_exception(&self) -> bool {
        false
    }

    fn clear_exception(&mut self) {}
}

#[derive(Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Controller<U> {
    #[serde(rename = "units")]
    pub units: [U; UNITS],
    #[serde(rename = "port")]
    port: Port,
    /// The answer that is on its way, after the number of its connection. Empty if there is none.
    #[serde(rename = "answer")]
    answer: Vec<u8>,
}

/// Brings a unit on line or takes it off, changes its flags, or only asks about it.
fn manage(unit: &mut impl Unit, message: &mut Message) -> Status {
    let (code, asked) = (message.opcode(), UnitFlags::from(message.word(field::FLAGS)));
    let protection = unit.medium().as_ref().map(|medium| medium.is_write_protected());
    let status = match (code, protection, unit.session().is_online) {
        (_, None, _) => Status::NoMedium,
        (opcode::ONLINE, _, true) => Status::AlreadyOnline,
        (opcode::GET_UNIT_STATUS | opcode::SET_UNIT_CHARACTERISTICS, _, false) => Status::Available,
        _ => Status::Success,
    };
    if status == Status::Success && code != opcode::GET_UNIT_STATUS {
        let may_protect =
            UnitFlags::PROTECTED_BY_SOFTWARE.when(message.has(Modifiers::ENABLE_SET_WRITE_PROTECT));
        let settable = UnitFlags::COMPARE_READS | UnitFlags::COMPARE_WRITES | may_protect;
        let is_online = code != opcode::AVAILABLE;
        *unit.session() = Session { is_online, flags: (asked & settable).when(is_online) };
        if code != opcode::SET_UNIT_CHARACTERISTICS {
            unit.start_afresh();
        }
    }
    let flags = unit.session().flags | UnitFlags::PROTECTED_BY_HARDWARE.when(protection == Some(true));
    let number = message.word(field::UNIT);
    message.0[field::BYTE_COUNT..].fill(0);
    message.set_words(field::BYTE_COUNT, &[number, flags.bits(), 0, 0, number]);
    unit.describe(message);
    status
}

impl<U: Unit> Controller<U> {
    pub fn is_sound(&self) -> bool {
        self.answer.len() <= 1 + MESSAGE_BYTES
    }

    fn describe_controller(message: &mut Message) -> Answer {
        const CONTROLLER_REPLACES: u16 = 0o100000;
        const TIMEOUT_SECONDS: u16 = 120;
        const LONGEST_TRANSFER: usize = 28;

        const MASS_STORAGE_CLASS: u16 = 0x100;
        let flags = message.word(field::FLAGS) | CONTROLLER_REPLACES;
        let identifier = MASS_STORAGE_CLASS | U::MODELS[1];
        message.set_words(field::FLAGS, &[flags, TIMEOUT_SECONDS, U::VERSIONS, 0, 0, 0, identifier]);
        message.set_long(LONGEST_TRANSFER, U::LONGEST_TRANSFER);
        Answer::at_once(Status::Success, 32)
    }

    fn obey(&mut self, message: &mut Message, bus: &mut Bus) -> Option<Answer> {
        let code = message.opcode();
        // A search for units wraps round to unit 0, by which the host knows that it has seen them all.
        if code == opcode::GET_UNIT_STATUS
            && message.has(Modifiers::NEXT_UNIT)
            && message.word(field::UNIT) >= UNITS as u16
        {
            message.set_words(field::UNIT, &[0]);
        }
        let unit = self.units.get_mut(usize::from(message.word(field::UNIT)));
        let bytes = match code {
            opcode::SET_CONTROLLER_CHARACTERISTICS => return Some(Self::describe_controller(message)),
            // No other command is ever outstanding.
            opcode::ABORT => return Some(Answer::at_once(Status::Success, 16)),
            opcode::GET_COMMAND_STATUS => {
                message.set_long(field::BUFFER, 0);
                return Some(Answer::at_once(Status::Success, 20));
            }
            opcode::DETERMINE_ACCESS_PATHS => return Some(Answer::at_once(Status::Success, 12)),
            opcode::AVAILABLE => 12,
            opcode::ONLINE | opcode::SET_UNIT_CHARACTERISTICS => 44,
            opcode::GET_UNIT_STATUS => U::STATUS_BYTES,
            _ => {
                let bytes = U::answer_bytes(code)?;
                let Some(unit) = unit else {
                    message.set_long(field::BYTE_COUNT, 0);
                    return Some(Answer::at_once(Status::UnknownUnit, bytes));
                };
                let (status, time) = unit.obey(message, bus);
                return Some(Answer { status, bytes, time });
            }
        };
        Some(Answer::at_once(unit.map_or(Status::UnknownUnit, |unit| manage(unit, message)), bytes))
    }

    /// Makes the answer to a command, and gives the time that it takes.
    fn serve(&mut self, connection: u8, mut message: Message, bus: &mut Bus) -> Nanos {
        let number = usize::from(message.word(field::UNIT));
        if let Some(unit) = self.units.get_mut(number)
            && message.has(Modifiers::CLEAR_SERIOUS_EXCEPTION)
        {
            unit.clear_exception();
        }
        let known = if connection == U::CONNECTION { self.obey(&mut message, bus) } else { None };
        let code = if known.is_some() { message.opcode() } else { 0 };
        let Answer { status, bytes, time } = known.unwrap_or(Answer::at_once(Status::InvalidOpcode, 12));
        let flags = if self.units.get(number).is_some_and(U::has_exception) { SERIOUS_EXCEPTION } else { 0 };
        message.0[field::OPCODE..][..2].copy_from_slice(&[code | opcode::END, flags]);
        message.set_words(field::MODIFIERS, &[status as u16]);
        self.answer = [&[connection], &message.0[..bytes]].concat();
        COMMAND_TIME + time
    }

    /// Gives the time until there is more to do, if there is any.
    fn work(&mut self, bus: &mut Bus) -> Result<Option<Nanos>, Fatal> {
        if !self.port.is_running() {
            return self.port.initialise(U::MODELS[0], bus).map(|()| None);
        }
        if let Some((&connection, text)) = self.answer.split_first() {
            if !self.port.respond(connection, text, bus)? {
                return Ok(Some(COMMAND_TIME));
            }
            self.answer.clear();
            return Ok(Some(FETCH_TIME));
        }
        Ok(self.port.take_command(bus)?.map(|(connection, message)| self.serve(connection, message, bus)))
    }

    pub fn proceed(&mut self, bus: &mut Bus) {
        match self.work(bus) {
            Ok(Some(time)) => bus.clock.schedule_in(U::EVENT, time),
            Ok(None) => {}
            Err(cause) => self.port.fail(cause),
        }
    }
}

impl<U: Unit> Device for Controller<U> {
    /// Reading IP tells the port to look for commands.
    fn read(&mut self, offset: u16, bus: &mut Bus) -> u16 {
        if offset != IP {
            return self.port.status();
        }
        if self.port.is_waiting_for_poll() {
            self.port.clear_rings(U::MODELS[0], bus).unwrap_or_else(|cause| self.port.fail(cause));
        } else if self.port.is_running() && !bus.clock.is_scheduled(&U::EVENT) {
            bus.clock.schedule_in(U::EVENT, FETCH_TIME);
        }
        0
    }

    /// Writing IP starts initialisation again.
    fn write(&mut self, offset: u16, write: Write, bus: &mut Bus) {
        if offset == IP {
            return self.reset(bus);
        }
        self.port.written = write.value;
        if self.port.answers_at_once() {
            self.proceed(bus);
        } else if !self.port.is_running() {
            bus.clock.schedule_in(U::EVENT, STEP_TIME);
        }
    }

    fn reset(&mut self, bus: &mut Bus) {
        self.port.interrupt(false, bus);
        (self.port, self.answer) = Default::default();
        for unit in &mut self.units {
            *unit.session() = Session::default();
            unit.clear_exception();
        }
        bus.clock.cancel(&U::EVENT);
    }
}
