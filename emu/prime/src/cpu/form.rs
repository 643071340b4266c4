//! The address forms of 64V mode that have fast handlers of their own.

use shellmound_isa::prime::{INDIRECT, Mode, RELATIVE};

use super::address::{BY_Y, TRAPPED_WORDS, is_indexed};

pub const STACK: u8 = 0;
pub const LINK: u8 = 1;
pub const LINK_INDEXED: u8 = 2;
/// In the instruction's own page, where no address is trapped.
pub const NEARBY: u8 = 3;
pub const OTHER_SHORT: u8 = 4;
pub const LONG: u8 = 5;
pub const LONG_INDEXED: u8 = 6;
pub const LONG_LINK: u8 = 7;
pub const OTHER_LONG: u8 = 8;
pub const COUNT: usize = 9;

/// A long reference's base field for LB.
pub const LINK_BASE: u16 = 2;

pub const fn words(form: u8) -> usize {
    if form < LONG { 1 } else { 2 }
}

pub fn of(word: u16) -> u8 {
    match (Mode::V64.is_long(word), is_indexed(word)) {
        (true, _) if word & (INDIRECT | BY_Y) != 0 => OTHER_LONG,
        (true, false) if word & 3 == LINK_BASE => LONG_LINK,
        (true, false) => LONG,
        (true, true) => LONG_INDEXED,
        (false, false) if word & (INDIRECT | RELATIVE) == RELATIVE => NEARBY,
        (false, _) if word & (INDIRECT | RELATIVE) != 0 => OTHER_SHORT,
        (false, false) if word & 0o777 < TRAPPED_WORDS => OTHER_SHORT,
        (false, false) if word & 0o400 == 0 => STACK,
        (false, false) => LINK,
        (false, true) if word & 0o400 != 0 => LINK_INDEXED,
        (false, true) => OTHER_SHORT,
    }
}
