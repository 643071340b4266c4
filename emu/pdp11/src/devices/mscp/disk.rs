//! An MSCP disk, which is a row of numbered blocks.

use serde::{Deserialize, Serialize};
use shellmound_core::stored::stated;
use shellmound_core::{Disk, MICROSECOND, MILLISECOND, Nanos};

use super::disk_types::DiskType;
use super::message::{Message, Status, UnitFlags, check_writable, field, media_type, opcode};
use super::{Session, Unit};
use crate::bus::Bus;
use crate::devices::Event;
use crate::devices::drive::{Choice, Drive, DriveType, by_size};

const BLOCK_BYTES: u32 = 512;
const BLOCKS_IN_A_MEGABYTE: u32 = 1954;
/// In a unit's identifier.
const DISK_CLASS: u16 = 0x200;
const SERIAL_NUMBER: u32 = 0o1234;

// Fields.
const BLOCK: usize = 28;
const SHADOW_UNIT: usize = 32;
const SIZE_OR_SHAPE: usize = 36;
const VOLUME_SERIAL_NUMBER: usize = 40;

/// Estimates for every type: to reach a block that does not follow the last, and to pass one.
const ACCESS_TIME: Nanos = 30 * MILLISECOND;
const BLOCK_TIME: Nanos = 400 * MICROSECOND;

#[derive(Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct DiskUnit {
    #[serde(rename = "disk", deserialize_with = "stated")]
    disk: Option<Disk>,
    #[serde(rename = "type")]
    kind: DriveType<DiskType>,
    #[serde(rename = "session")]
    session: Session,
    /// The one after the last that was used.
    #[serde(rename = "next_block")]
    next_block: u32,
    /// A size of the user's own, in place of the type's.
    #[serde(rename = "user_blocks", deserialize_with = "stated")]
    user_blocks: Option<u32>,
}

impl Drive for DiskUnit {
    fn medium(&mut self) -> &mut Option<Disk> {
        &mut self.disk
    }

    fn note_new_medium(&mut self) {
        self.session = Session::default();
        self.kind.guess(|| by_size(self.disk.as_ref()?, |kind: &DiskType| kind.blocks, false));
    }

    fn choice(&mut self) -> Option<&mut dyn Choice> {
        Some(self)
    }
}

/// SIMH's `rauser=N` is an RA82 of N million bytes.
impl Choice for DiskUnit {
    fn name(&self) -> &'static str {
        self.user_blocks.map_or(self.kind.name(), |_| "rauser")
    }

    fn state(&mut self, name: &str) -> Result<(), Vec<&'static str>> {
        let megabytes = name.strip_prefix("rauser=").and_then(|number| number.parse::<u32>().ok());
        let blocks = megabytes
            .and_then(|megabytes| megabytes.checked_mul(BLOCKS_IN_A_MEGABYTE))
            .filter(|&blocks| blocks > 0);
        let stated = self.kind.state(blocks.map_or(name, |_| "ra82"));
        stated.map(|()| self.user_blocks = blocks).map_err(|known| [known, vec!["rauser=MEGABYTES"]].concat())
    }
}

impl DiskUnit {
    fn blocks(&self) -> u32 {
        self.user_blocks.unwrap_or(self.kind.blocks)
    }

    fn check(&self, message: &Message) -> Result<(), Status> {
        let (block, bytes) = (u64::from(message.long(BLOCK)), message.long(field::BYTE_COUNT));
        let disk = self.disk.as_ref().ok_or(Status::NoMedium)?;
        let writes = matches!(message.opcode(), opcode::WRITE | opcode::ERASE);
        let uses_memory = !matches!(message.opcode(), opcode::ACCESS | opcode::ERASE);
        // The table of replaced blocks can be read, one block at a time.
        let (size, table) =
            (u64::from(self.blocks()), if writes { 0 } else { u64::from(self.kind.table_blocks) });
        let fits = if block < size {
            block + u64::from(bytes.div_ceil(BLOCK_BYTES)) <= size
        } else {
            bytes == BLOCK_BYTES
        };
        let faults = [
            (!self.session.is_online, Status::Available),
            (uses_memory && message.buffer() % 2 == 1, Status::OddAddress),
            (bytes % 2 == 1, Status::OddByteCount),
            (block >= size + table, Status::InvalidBlock),
            (!fits, Status::InvalidByteCount),
        ];
        match faults.into_iter().find(|&(holds, _)| holds) {
            Some((_, status)) => Err(status),
            None if writes => check_writable(self.session.flags, disk),
            None => Ok(()),
        }
    }

    /// Counts the bytes in `moved` as it goes. A write that ends within a block fills the rest with zeros.
    fn transfer(&mut self, message: &Message, moved: &mut u32, bus: &mut Bus) -> Result<(), Status> {
        self.check(message)?;
        let (disk, bytes) = (self.disk.as_mut().ok_or(Status::NoMedium)?, message.long(field::BYTE_COUNT));
        let (code, start) = (message.opcode(), u64::from(message.long(BLOCK)) * u64::from(BLOCK_BYTES));
        // No block is bad, so there is nothing to learn by reading them.
        *moved = if code == opcode::ACCESS { bytes } else { 0 };
        while *moved < bytes {
            let (length, address) = ((bytes - *moved).min(BLOCK_BYTES) as usize, message.buffer() + *moved);
            let ([mut ours, mut hosts], offset) = ([[0; BLOCK_BYTES as usize]; 2], start + u64::from(*moved));
            if matches!(code, opcode::WRITE | opcode::COMPARE_HOST_DATA) {
                bus.read_bytes(address, &mut hosts[..length]).ok_or(Status::NoMemory)?;
            }
            let done = match code {
                opcode::WRITE | opcode::ERASE => disk.drive_write(offset, &hosts),
                _ => disk.drive_read(offset, &mut ours[..length]),
            };
            done.map_err(|_| Status::DriveError)?;
            match code {
                opcode::READ => bus.write_bytes(address, &ours[..length]).ok_or(Status::NoMemory)?,
                opcode::COMPARE_HOST_DATA if ours != hosts => return Err(Status::CompareError),
                _ => {}
            }
            *moved += length as u32;
        }
        Ok(())
    }
}

impl Unit for DiskUnit {
    const EVENT: Event = Event::MscpDisk;
    const CONNECTION: u8 = 0;
    const MODELS: [u16; 2] = [6, 6];
    const VERSIONS: u16 = 0x103;
    const STATUS_BYTES: usize = 48;
    const LONGEST_TRANSFER: u32 = 0;

    fn session(&mut self) -> &mut Session {
        &mut self.session
    }

    fn describe(&self, message: &mut Message) {
        let (kind, number) = (&*self.kind, message.word(field::UNIT));
        let flags = UnitFlags::CONTROLLER_REPLACES | UnitFlags::REMOVABLE.when(kind.is_removable());
        message.set_words(field::FLAGS, &[message.word(field::FLAGS) | flags.bits()]);
        message.set_words(field::IDENTIFIER + 6, &[DISK_CLASS | kind.model]);
        message.set_long(field::MEDIA_TYPE, media_type(kind.device(), self.kind.name()));
        message.set_words(SHADOW_UNIT, &[number]);
        if message.opcode() == opcode::GET_UNIT_STATUS {
            // One replacement block a track, and one copy of the table.
            let ([track, group, cylinder], spares) =
                (kind.shape, if kind.table_blocks > 0 { 0x101 } else { 0 });
            message.set_words(SIZE_OR_SHAPE, &[track, group, cylinder, 0, kind.table_blocks, spares]);
        } else {
            message.set_long(SIZE_OR_SHAPE, self.blocks());
            message.set_long(VOLUME_SERIAL_NUMBER, SERIAL_NUMBER + u32::from(number));
        }
    }

    fn answer_bytes(code: u8) -> Option<usize> {
        match code {
            opcode::FLUSH | opcode::COMPARE_CONTROLLER_DATA => Some(12),
            opcode::ACCESS | opcode::ERASE | opcode::COMPARE_HOST_DATA | opcode::READ | opcode::WRITE => {
                Some(32)
            }
            _ => None,
        }
    }

    fn obey(&mut self, message: &mut Message, bus: &mut Bus) -> (Status, Nanos) {
        if matches!(message.opcode(), opcode::FLUSH | opcode::COMPARE_CONTROLLER_DATA) {
            return (Status::Success, 0);
        }
        let (mut moved, block) = (0, message.long(BLOCK));
        let status = self.transfer(message, &mut moved, bus).err().unwrap_or(Status::Success);
        message.set_long(field::BYTE_COUNT, moved);
        if moved == 0 {
            return (status, 0);
        }
        let blocks = moved.div_ceil(BLOCK_BYTES);
        let follows = std::mem::replace(&mut self.next_block, block + blocks) == block;
        (status, Nanos::from(!follows) * ACCESS_TIME + Nanos::from(blocks) * BLOCK_TIME)
    }
}
