//! The PC11 paper tape reader and punch. A tape is an image with one byte a frame.

use serde::{Deserialize, Serialize};
use shellmound_core::stored::{LATEST, below, stated};
use shellmound_core::{Disk, Nanos, SECOND};

use super::drive::Drive;
use super::flags::Flags;
use super::{Csr, Device, Event};
use crate::bus::{Bus, Write};

pub const FIRST: u16 = 0o177550;
pub const LAST: u16 = 0o177556;

const READER_STATUS: u16 = 0;
const READER_BUFFER: u16 = 2;
const PUNCH_STATUS: u16 = 4;
const PUNCH_BUFFER: u16 = 6;

const READ_TIME: Nanos = SECOND / 300;
const PUNCH_TIME: Nanos = SECOND / 50;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Pc11 {
    #[serde(rename = "read_tape", deserialize_with = "stated")]
    read_tape: Option<Disk>,
    /// Frames are punched at its end.
    #[serde(rename = "punched_tape", deserialize_with = "stated")]
    pub punched_tape: Option<Disk>,
    /// How many frames the reader has been asked for.
    #[serde(rename = "position", deserialize_with = "below::<LATEST, _, _>")]
    position: u64,
    #[serde(rename = "buffer")]
    buffer: u8,
    #[serde(rename = "reader")]
    reader: Flags,
    #[serde(rename = "punch")]
    pub punch: Flags,
}

impl Default for Pc11 {
    fn default() -> Self {
        let (reader, punch) = (Flags::new(false, 0o70), Flags::new(true, 0o74));
        Self { read_tape: None, punched_tape: None, position: 0, buffer: 0, reader, punch }
    }
}

/// The reader's side.
impl Drive for Pc11 {
    fn medium(&mut self) -> &mut Option<Disk> {
        &mut self.read_tape
    }

    fn note_new_medium(&mut self) {
        self.position = 0;
    }
}

impl Pc11 {
    fn has_run_out(&self) -> bool {
        self.read_tape.as_ref().is_none_or(|tape| self.position > tape.size())
    }

    pub fn finish_reading(&mut self, bus: &mut Bus) {
        let (mut frame, position) = ([0], self.position);
        self.position += 1;
        let was_read =
            self.read_tape.as_mut().is_some_and(|tape| tape.drive_read(position, &mut frame).is_ok());
        if was_read && !self.has_run_out() {
            [self.buffer] = frame;
            self.reader.set_ready(true, bus);
        } else {
            self.reader.report_error(bus);
        }
    }

    fn write_reader_status(&mut self, write: Write, bus: &mut Bus) {
        self.reader.write_status(write, bus);
        if write.sets(Csr::GO) {
            self.buffer = 0;
            self.reader.set_ready(false, bus);
            bus.clock.schedule_in(Event::FrameRead, READ_TIME);
        }
        if self.has_run_out() {
            self.reader.report_error(bus);
        }
    }

    fn punch_frame(&mut self, frame: u8, bus: &mut Bus) {
        if let Some(tape) = self.punched_tape.as_mut().filter(|tape| !tape.is_write_protected()) {
            // The punch cannot tell that it has failed. The host is told by the image.
            tape.drive_write(tape.size(), &[frame]).ok();
        }
        self.punch.set_ready(false, bus);
        bus.clock.schedule_in(Event::FramePunched, PUNCH_TIME);
    }
}

impl Device for Pc11 {
    fn read(&mut self, offset: u16, bus: &mut Bus) -> u16 {
        match offset {
            READER_STATUS => {
                let is_busy = bus.clock.is_scheduled(&Event::FrameRead);
                (self.reader.status() | Csr::BUSY.when(is_busy) | Csr::ERROR.when(self.has_run_out())).bits()
            }
            READER_BUFFER => {
                self.reader.set_ready(false, bus);
                u16::from(self.buffer)
            }
            PUNCH_STATUS => (self.punch.status() | Csr::ERROR.when(self.punched_tape.is_none())).bits(),
            _ => 0,
        }
    }

    fn write(&mut self, offset: u16, write: Write, bus: &mut Bus) {
        match offset {
            READER_STATUS => self.write_reader_status(write, bus),
            PUNCH_STATUS => self.punch.write_status(write, bus),
            PUNCH_BUFFER if write.has_low_byte() => self.punch_frame(write.value as u8, bus),
            _ => {}
        }
    }

    fn reset(&mut self, bus: &mut Bus) {
        // This withdraws an error's request too.
        self.reader.set(true, true, bus);
        self.reader.set(false, false, bus);
        self.punch.set(true, false, bus);
        bus.clock.cancel(&Event::FrameRead);
        bus.clock.cancel(&Event::FramePunched);
    }
}
