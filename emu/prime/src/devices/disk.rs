//! The disk controller, which runs channel programs from memory, and its four 80 MB storage module drives.
//!
//! The facts are from p50em and em50. `docs/prime.md` marks the details that are ours.

use byteorder::{BE, ByteOrder};
use serde::{Deserialize, Serialize};
use shellmound_core::stored::{LATEST, below, stated};
use shellmound_core::{Disk, MICROSECOND, MILLISECOND, Mechanics, Nanos, SECOND, registers};

use super::{Device, Event};
use crate::bus::Bus;

pub const ADDRESS: u16 = 0o26;
const IDENTITY: u16 = 0o126;

const RECORD_BYTES: usize = 2 * 1040;
const RECORDS_PER_TRACK: u32 = 9;
const DRIVE: Mechanics = Mechanics {
    cylinders: 823,
    surfaces: 5,
    sectors_per_track: RECORDS_PER_TRACK,
    sector_time: SECOND / 60 / RECORDS_PER_TRACK as u64,
    shortest_seek: 6 * MILLISECOND,
    longest_seek: 55 * MILLISECOND,
};
const ORDER_TIME: Nanos = 4 * MICROSECOND;
const STALL_TIME: Nanos = 210 * MICROSECOND;
/// The end of a record's time, in which a program can ask for the next without losing a revolution.
const RECORD_GAP: Nanos = 100 * MICROSECOND;

/// Orders, by their top four bits.
const SFORM: u16 = 0o2;
const SSEEK: u16 = 0o3;
const DSEL: u16 = 0o4;
const SREAD: u16 = 0o5;
const SWRITE: u16 = 0o6;
const DSTALL: u16 = 0o7;
const DSTAT: u16 = 0o11;
const DOAR: u16 = 0o13;
const SDMA: u16 = 0o15;
const DINT: u16 = 0o16;
const DTRAN: u16 = 0o17;

registers! {
    /// An order's first word. The order is skipped while any condition that it names holds.
    struct Order {
        const CODE = 0o170000;
        /// It runs only under its conditions instead.
        const ONLY_IF = 0o4000;
        const IF_PROTECTED = 0o2000;
        const IF_DATA_ERROR = 0o1000;
        const IF_SEEKING = 0o400;
        const IF_DRIVE_ERROR = 0o200;
        /// SDMA's channels less one, or the code for a record's size.
        const NUMBER = 0o17;
    }

    /// The second word of a seek or a transfer.
    struct Cylinder {
        const HOME = 0o100000;
        const NUMBER = 0o3777;
    }

    struct Status {
        const ALWAYS = 0o100000;
        const OVERRUN = 0o40000;
        const PROTECTED = 0o20000;
        const CHECK_ERROR = 0o10000;
        const HEADER_ERROR = 0o2000;
        const SEEKING = 0o10;
        const BAD_SEEK = 0o4;
        const BAD_SELECT = 0o2;
        const NOT_READY = 0o1;
    }
}

#[derive(Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Drive {
    #[serde(rename = "disk", deserialize_with = "stated")]
    pub disk: Option<Disk>,
    #[serde(rename = "cylinder", deserialize_with = "below::<{ DRIVE.cylinders as u64 }, _, _>")]
    cylinder: u32,
    /// When the heads reach that cylinder.
    #[serde(rename = "arrival", deserialize_with = "below::<LATEST, _, _>")]
    arrival: Nanos,
}

/// Records that are passing the heads.
#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Transfer {
    #[serde(rename = "order")]
    order: u16,
    #[serde(rename = "record", deserialize_with = "below::<{ DRIVE.capacity() as u64 }, _, _>")]
    record: u32,
    #[serde(rename = "count", deserialize_with = "below::<{ RECORDS_PER_TRACK as u64 + 1 }, _, _>")]
    count: u32,
}

#[derive(Clone, Copy, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
enum State {
    #[default]
    #[serde(rename = "Stopped")]
    Stopped,
    /// Before the next order.
    #[serde(rename = "Running")]
    Running,
    #[serde(rename = "Transferring")]
    Transferring(Transfer),
    #[serde(rename = "Interrupting")]
    Interrupting {
        #[serde(rename = "vector")]
        vector: u16,
    },
}

#[derive(Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Controller {
    #[serde(rename = "drives")]
    pub drives: [Drive; 4],
    #[serde(rename = "state")]
    state: State,
    #[serde(rename = "next_order")]
    next_order: u16,
    #[serde(rename = "unit", deserialize_with = "below::<4, _, _>")]
    unit: usize,
    #[serde(rename = "first_channel")]
    first_channel: u16,
    #[serde(rename = "channels", deserialize_with = "below::<17, _, _>")]
    channels: u16,
    /// Status bits gathered since the program started.
    #[serde(rename = "errors")]
    errors: Status,
}

impl Controller {
    /// Finishes the transfer under way or does the next order.
    pub fn proceed(&mut self, bus: &mut Bus) {
        let state = std::mem::replace(&mut self.state, State::Running);
        let outcome = match state {
            State::Transferring(transfer) => self.finish(transfer, bus).map(|()| ORDER_TIME),
            _ => self.obey_next_order(bus),
        };
        self.errors |= outcome.err().unwrap_or_default();
        if matches!(self.state, State::Running | State::Transferring(_)) {
            bus.clock.schedule_in(Event::Disk, outcome.unwrap_or(ORDER_TIME));
        }
    }

    /// A program that runs into missing memory finds a DHLT there.
    fn next_word(&mut self, bus: &mut Bus) -> u16 {
        let word = bus.io_read(u32::from(self.next_order));
        self.next_order = self.next_order.wrapping_add(1);
        word.unwrap_or(0)
    }

    /// Gives the time that the order takes, or its error bits.
    fn obey_next_order(&mut self, bus: &mut Bus) -> Result<Nanos, Status> {
        let (first, operand) = (Order::from(self.next_word(bus)), self.next_word(bus));
        let (order, now) = (first.get(Order::CODE), bus.clock.now());
        let place = if matches!(order, SFORM | SREAD | SWRITE) { self.next_word(bus) } else { 0 };
        if first.intersects(self.conditions(now)) != first.contains(Order::ONLY_IF) {
            return Ok(ORDER_TIME);
        }
        match order {
            SFORM | SREAD | SWRITE => return self.start_transfer(first, operand.into(), place, now),
            SSEEK => self.seek(operand.into(), now)?,
            DSEL if (operand & 0o17).is_power_of_two() => self.unit = operand.trailing_zeros() as usize,
            DSEL => return Err(Status::BAD_SELECT),
            DSTALL => return Ok(STALL_TIME),
            DSTAT => bus.io_write(u32::from(operand), self.status(now).bits()).ok_or(Status::OVERRUN)?,
            DOAR => bus.io_write(u32::from(operand), self.next_order).ok_or(Status::OVERRUN)?,
            SDMA => (self.first_channel, self.channels) = (operand, first.get(Order::NUMBER) + 1),
            DINT => self.state = State::Interrupting { vector: operand },
            DTRAN => self.next_order = operand,
            _ => self.state = State::Stopped,
        }
        Ok(ORDER_TIME)
    }

    fn status(&self, now: Nanos) -> Status {
        let drive = &self.drives[self.unit];
        let seeking = Status::SEEKING.when(now < drive.arrival);
        Status::ALWAYS | self.errors | seeking | Status::NOT_READY.when(drive.disk.is_none())
    }

    /// The conditions that hold, as an order names them.
    fn conditions(&self, now: Nanos) -> Order {
        let status = self.status(now);
        let protected = self.drives[self.unit].disk.as_ref().is_some_and(Disk::is_write_protected);
        Order::IF_PROTECTED.when(protected)
            | Order::IF_DATA_ERROR
                .when(status.intersects(Status::OVERRUN | Status::CHECK_ERROR | Status::HEADER_ERROR))
            | Order::IF_SEEKING.when(status.contains(Status::SEEKING))
            | Order::IF_DRIVE_ERROR
                .when(status.intersects(Status::BAD_SEEK | Status::BAD_SELECT | Status::NOT_READY))
    }

    /// The program goes on while the heads move.
    fn seek(&mut self, operand: Cylinder, now: Nanos) -> Result<(), Status> {
        let cylinder =
            if operand.contains(Cylinder::HOME) { 0 } else { u32::from(operand.get(Cylinder::NUMBER)) };
        if cylinder >= DRIVE.cylinders {
            return Err(Status::BAD_SEEK);
        }
        let drive = &mut self.drives[self.unit];
        drive.arrival = drive.arrival.max(now) + DRIVE.seek_time(drive.cylinder, cylinder);
        drive.cylinder = cylinder;
        Ok(())
    }

    /// A record is found only on the cylinder that the drive was sent to, and only in the one size.
    fn start_transfer(
        &mut self,
        first: Order,
        cylinder: Cylinder,
        place: u16,
        now: Nanos,
    ) -> Result<Nanos, Status> {
        let (order, drive) = (first.get(Order::CODE), &self.drives[self.unit]);
        if drive.disk.as_ref().ok_or(Status::NOT_READY)?.is_write_protected() && order != SREAD {
            return Err(Status::PROTECTED);
        }
        let [number, head] = place.to_be_bytes().map(u32::from);
        let (sector, count) = if order == SFORM { (0, number.max(1)) } else { (number, 1) };
        let on_track = head < DRIVE.surfaces && sector + count <= RECORDS_PER_TRACK;
        if !on_track
            || u32::from(cylinder.get(Cylinder::NUMBER)) != drive.cylinder
            || first.intersects(Order::NUMBER)
        {
            return Err(Status::HEADER_ERROR);
        }
        let record = DRIVE.block(drive.cylinder, head, sector);
        self.state = State::Transferring(Transfer { order, record, count });
        Ok(DRIVE.finish_time(drive.arrival.max(now), drive.cylinder, record, count) - RECORD_GAP - now)
    }

    /// The data moves when the record has passed. Channels that end early leave the rest of it alone.
    fn finish(&mut self, Transfer { order, record, count }: Transfer, bus: &mut Bus) -> Result<(), Status> {
        let disk = self.drives[self.unit].disk.as_mut().ok_or(Status::NOT_READY)?;
        let (offset, mut bytes) =
            (u64::from(record) * RECORD_BYTES as u64, vec![0; count as usize * RECORD_BYTES]);
        if order != SFORM {
            disk.drive_read(offset, &mut bytes).map_err(|_| Status::CHECK_ERROR)?;
            let mut channels =
                (0..self.channels).map(|link| self.first_channel.wrapping_add(2 * link)).peekable();
            for word in bytes.as_chunks_mut::<2>().0 {
                while channels.next_if(|&channel| !bus.has_range(channel)).is_some() {}
                let Some(address) = channels.peek().and_then(|&channel| bus.next_transfer(channel)) else {
                    break;
                };
                if order == SREAD {
                    bus.io_write(address, BE::read_u16(word)).ok_or(Status::OVERRUN)?;
                } else {
                    BE::write_u16(word, bus.io_read(address).ok_or(Status::OVERRUN)?);
                }
            }
        }
        if order == SREAD {
            Ok(())
        } else {
            disk.drive_write(offset, &bytes).map_err(|_| Status::CHECK_ERROR)
        }
    }

    fn run(&mut self, bus: &mut Bus) {
        self.state = State::Running;
        bus.clock.schedule_in(Event::Disk, ORDER_TIME);
    }

    fn is_stopped(&self) -> bool {
        matches!(self.state, State::Stopped)
    }
}

impl Device for Controller {
    fn command(&mut self, function: u16, bus: &mut Bus) {
        match function {
            0o16 if self.request().is_some() => self.run(bus),
            0o17 => {
                (self.state, self.errors) = (State::Stopped, Status::empty());
                bus.clock.cancel(&Event::Disk);
            }
            _ => {}
        }
    }

    fn sense(&self, function: u16, _: &Bus) -> bool {
        function == 0o4 && self.request().is_none()
    }

    fn input(&mut self, function: u16, a: u16, _: &mut Bus) -> Option<u16> {
        match function {
            0o11 => Some(a | IDENTITY),
            0o17 if self.is_stopped() => Some(self.next_order),
            _ => None,
        }
    }

    /// A new program takes the place of any that is running.
    fn output(&mut self, function: u16, a: u16, bus: &mut Bus) -> bool {
        if function == 0o17 {
            (self.next_order, self.errors) = (a, Status::empty());
            self.run(bus);
        }
        function == 0o17
    }

    fn request(&self) -> Option<u16> {
        if let State::Interrupting { vector } = self.state { Some(vector) } else { None }
    }
}
