//! The messages of MSCP and TMSCP. An answer is written over its command, so most fields serve both.

use byteorder::{ByteOrder, LE};
use shellmound_core::{Disk, registers};

pub const MESSAGE_BYTES: usize = 60;

/// The offsets of the fields that disks and tapes have in common.
pub mod field {
    pub const UNIT: usize = 4;
    /// An answer has its flags in the high byte.
    pub const OPCODE: usize = 8;
    /// An answer has its status here.
    pub const MODIFIERS: usize = 10;
    pub const BYTE_COUNT: usize = 12;
    pub const BUFFER: usize = 16;
    /// In a command that describes a unit or the controller.
    pub const FLAGS: usize = 14;
    pub const IDENTIFIER: usize = 20;
    pub const MEDIA_TYPE: usize = 28;
}

pub mod opcode {
    pub const ABORT: u8 = 1;
    pub const GET_COMMAND_STATUS: u8 = 2;
    pub const GET_UNIT_STATUS: u8 = 3;
    pub const SET_CONTROLLER_CHARACTERISTICS: u8 = 4;
    pub const AVAILABLE: u8 = 8;
    pub const ONLINE: u8 = 9;
    pub const SET_UNIT_CHARACTERISTICS: u8 = 10;
    pub const DETERMINE_ACCESS_PATHS: u8 = 11;
    pub const ACCESS: u8 = 16;
    pub const COMPARE_CONTROLLER_DATA: u8 = 17;
    pub const ERASE: u8 = 18;
    pub const FLUSH: u8 = 19;
    pub const ERASE_GAP: u8 = 22;
    pub const COMPARE_HOST_DATA: u8 = 32;
    pub const READ: u8 = 33;
    pub const WRITE: u8 = 34;
    pub const WRITE_TAPE_MARK: u8 = 36;
    pub const REPOSITION: u8 = 37;
    /// Added to a command's opcode in its answer.
    pub const END: u8 = 0o200;
}

/// A status has a code in its low five bits, and a detail above them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Status {
    Success = 0,
    AlreadyOnline = 8 << 5,
    /// An invalid command names the offset of the field at fault.
    InvalidOpcode = 1 | 8 << 8,
    InvalidByteCount = 1 | 12 << 8,
    InvalidBlock = 1 | 28 << 8,
    UnknownUnit = 3,
    NoMedium = 3 | 1 << 5,
    Available = 4,
    ProtectedBySoftware = 6 | 128 << 5,
    ProtectedByHardware = 6 | 256 << 5,
    CompareError = 7,
    DataError = 8,
    OddAddress = 9 | 1 << 5,
    OddByteCount = 9 | 2 << 5,
    NoMemory = 9 | 3 << 5,
    DriveError = 11,
    BeginningOfTape = 13,
    TapeMark = 14,
    RecordTruncated = 16,
    SeriousException = 18,
    LogicalEndOfTape = 19,
}

registers! {
    /// The low bits mean different things to different commands.
    pub struct Modifiers {
        const CLEAR_SERIOUS_EXCEPTION = 0o20000;
        const DETECT_LOGICAL_END = 0o200;
        const REVERSE = 0o10;
        const OBJECT_COUNT = 0o4;
        const ENABLE_SET_WRITE_PROTECT = 0o4;
        const REWIND = 0o2;
        const NEXT_UNIT = 0o1;
    }

    pub struct UnitFlags {
        /// The controller replaces a disk's bad blocks by itself.
        const CONTROLLER_REPLACES = 0o100000;
        const PROTECTED_BY_HARDWARE = 0o20000;
        const PROTECTED_BY_SOFTWARE = 0o10000;
        const REMOVABLE = 0o200;
        const COMPARE_WRITES = 0o2;
        const COMPARE_READS = 0o1;
    }
}

pub struct Message(pub [u8; MESSAGE_BYTES]);

impl Message {
    pub fn word(&self, offset: usize) -> u16 {
        LE::read_u16(&self.0[offset..])
    }

    pub fn long(&self, offset: usize) -> u32 {
        LE::read_u32(&self.0[offset..])
    }

    pub fn set_words(&mut self, offset: usize, words: &[u16]) {
        LE::write_u16_into(words, &mut self.0[offset..offset + 2 * words.len()]);
    }

    pub fn set_long(&mut self, offset: usize, long: u32) {
        LE::write_u32(&mut self.0[offset..], long);
    }

    pub fn opcode(&self) -> u8 {
        self.0[field::OPCODE]
    }

    pub fn has(&self, modifier: Modifiers) -> bool {
        Modifiers::from(self.word(field::MODIFIERS)).contains(modifier)
    }

    /// The Unibus address of a transfer. Its high byte names a channel, which only a VAX has.
    pub fn buffer(&self) -> u32 {
        self.long(field::BUFFER) & 0xff_ffff
    }
}

pub fn check_writable(flags: UnitFlags, medium: &Disk) -> Result<(), Status> {
    if flags.contains(UnitFlags::PROTECTED_BY_SOFTWARE) {
        Err(Status::ProtectedBySoftware)
    } else if medium.is_write_protected() {
        Err(Status::ProtectedByHardware)
    } else {
        Ok(())
    }
}

/// Five letters of five bits, the first two being the device's name, and then a number: `DU RA 81`.
pub fn media_type(device: &str, drive: &str) -> u32 {
    let letters = drive.trim_end_matches(|c: char| c.is_ascii_digit());
    let number: u32 = drive[letters.len()..].parse().unwrap_or(0);
    let name = device.bytes().chain(letters.bytes()).chain([0; 3]).take(5);
    name.fold(0, |code, letter| code << 5 | u32::from(letter & 0o37)) << 7 | number
}
