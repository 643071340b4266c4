//! What the processor and the devices share: memory, time and the DMA channels.

use byteorder::{BE, ByteOrder};
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use shellmound_core::stored::{Sparse, stated};
use shellmound_core::{Clock, SerialLine};

use crate::devices::Event;
use crate::mmu::{self, Access};
use crate::pointer::Pointer;

/// All that 22 address bits reach.
pub const MOST_WORDS: usize = 1 << 22;
/// Room after the last word, so that a short block needs no bounds check.
const SLACK: usize = 32;
const PAGE: usize = mmu::PAGE_WORDS as usize;

/// In a channel's number: it is a pair of words in memory, the next address and the last, and not a DMA cell.
const DMC: u16 = 0o4000;
/// A DMA cell has a negative count from this bit up, and an address.
const DMA_COUNT: u32 = 1 << 20;
const DMA_ADDRESS: u32 = (1 << 18) - 1;

/// Physical memory. The host gives real pages only to the part that is touched.
pub struct Memory {
    words: Box<[u16; MOST_WORDS + SLACK]>,
    size: u32,
    /// By page: it is watched, and has not been written since.
    unchanged: Box<[bool; MOST_WORDS / PAGE]>,
}

impl Memory {
    fn new(size: u32) -> Self {
        let words = vec![0; MOST_WORDS + SLACK].try_into().expect("the length is right");
        Self { words, size, unchanged: Box::new([false; _]) }
    }

    fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = vec![0; 2 * self.size as usize];
        BE::write_u16_into(&self.words[..self.size as usize], &mut bytes);
        bytes
    }

    fn from_bytes(bytes: &[u8]) -> Self {
        let mut memory = Self::new(bytes.len() as u32 / 2);
        let words = bytes.len() / 2;
        BE::read_u16_into(&bytes[..2 * words], &mut memory.words[..words]);
        memory
    }

    pub fn has(&self, address: u32) -> bool {
        address < self.size
    }

    pub fn get(&self, address: u32) -> Option<u16> {
        self.has(address).then(|| self.word(address))
    }

    /// Says whether there is memory at `address`.
    pub fn put(&mut self, address: u32, value: u16) -> bool {
        if self.has(address) {
            self.note_change(address);
            self.set_block(address, [value]);
        }
        self.has(address)
    }

    /// Gives the page that holds `address`, which counts as unchanged from now on.
    pub fn watch(&mut self, address: u32) -> &[u16; PAGE] {
        self.unchanged[address as usize / PAGE] = true;
        &self.words.as_chunks().0[address as usize / PAGE]
    }

    pub fn unwatch_all(&mut self) {
        self.unchanged.fill(false);
    }

    #[inline(always)]
    pub fn is_unchanged(&self, address: u32) -> bool {
        self.unchanged[address as usize / PAGE]
    }

    /// It must come before any [`Self::set_block`] in a watched page.
    pub fn note_change(&mut self, address: u32) {
        self.unchanged[address as usize / PAGE] = false;
    }

    /// This and the two below are for addresses known to exist.
    #[inline(always)]
    pub fn word(&self, address: u32) -> u16 {
        self.words[address as usize % MOST_WORDS]
    }

    #[inline(always)]
    pub fn block<const N: usize>(&self, address: u32) -> [u16; N] {
        std::array::from_fn(|index| self.words[address as usize % MOST_WORDS + index])
    }

    #[inline(always)]
    pub fn set_block<const N: usize>(&mut self, address: u32, values: [u16; N]) {
        self.words[address as usize % MOST_WORDS..][..N].copy_from_slice(&values);
    }
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Bus {
    #[serde(rename = "memory")]
    pub memory: Memory,
    #[serde(rename = "clock")]
    pub clock: Clock<Event>,
    /// Cells 40 to 77 of the register file.
    #[serde(rename = "channels")]
    pub channels: [u32; 32],
    /// DTAR0, while mapped I/O makes device addresses lie in segment 0.
    #[serde(rename = "io_map", deserialize_with = "stated")]
    pub io_map: Option<u32>,
    /// A watched line that has just sent a byte.
    #[serde(skip)]
    pub watched_output: Option<usize>,
}

impl Bus {
    pub fn new(words: u32) -> Self {
        let memory = Memory::new(words);
        Self { memory, clock: Clock::default(), channels: [0; 32], io_map: None, watched_output: None }
    }

    /// A device's read, which finds nothing in missing memory or an absent page.
    pub fn io_read(&mut self, address: u32) -> Option<u16> {
        let physical = self.io_address(address, Access::Read)?;
        self.memory.get(physical)
    }

    pub fn io_write(&mut self, address: u32, value: u16) -> Option<()> {
        let physical = self.io_address(address, Access::Write)?;
        self.memory.put(physical, value).then_some(())
    }

    fn io_address(&mut self, address: u32, access: Access) -> Option<u32> {
        let Some(dtar) = self.io_map else { return Some(address) };
        let pointer = Pointer::new((address >> 16) as u16, address as u16);
        let page = mmu::describe(&self.memory, dtar, pointer).ok()?.page(&self.memory, pointer).ok()?;
        page.mark(&mut self.memory, access);
        Some(page.physical)
    }

    /// Whether a channel has words left to move.
    pub fn has_range(&mut self, channel: u16) -> bool {
        self.channel_address(channel).is_some()
    }

    /// Counts one word off a channel and gives its address, or `None` at the end of the channel's range.
    pub fn next_transfer(&mut self, channel: u16) -> Option<u32> {
        let address = self.channel_address(channel)?;
        if channel & DMC != 0 {
            self.io_write(u32::from(channel % DMC), (address + 1) as u16)?;
        } else {
            let cell = &mut self.channels[usize::from(channel & 0o37)];
            *cell = cell.wrapping_add(DMA_COUNT) & !DMA_ADDRESS | (address + 1) & DMA_ADDRESS;
        }
        Some(address)
    }

    fn channel_address(&mut self, channel: u16) -> Option<u32> {
        if channel & DMC != 0 {
            let pair = u32::from(channel % DMC);
            let next = self.io_read(pair)?;
            return (next <= self.io_read(pair + 1)?).then_some(u32::from(next));
        }
        let cell = self.channels[usize::from(channel & 0o37)];
        (cell >= DMA_COUNT).then_some(cell & DMA_ADDRESS)
    }

    /// The host has the byte at once, so that a halt straight afterwards cannot lose it.
    pub fn transmit(&mut self, number: usize, line: &mut SerialLine, byte: u8) {
        line.transmit(byte);
        if line.is_watched() {
            self.watched_output = Some(number);
            self.clock.expire_deadline();
        }
    }
}

impl Serialize for Memory {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Sparse::of(&self.to_bytes()).serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Memory {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Ok(Self::from_bytes(&Sparse::deserialize(deserializer)?.expand(2 * MOST_WORDS)?))
    }
}
