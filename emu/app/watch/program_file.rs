//! Reads the symbols of a program that is not ours from its file, which may still be in the kernel's cache.

use super::kernel::{Kernel, Map, ProgramFile};
use crate::machines::MachineKind;
use shellmound_core::Machine;
use shellmound_pdp11::Pdp11;
use shellmound_tools::fs::{BLOCK_BYTES, Block};
use std::any::Any;

const DIRECT_BLOCKS: usize = 10;
const INDIRECT_ENTRIES: usize = 128;
const HEADER_BYTES: usize = 16;
const SYMBOL_BYTES: usize = 12;
const IN_TEXT: u16 = 2;
const EXTERNAL: u16 = 0o40;

/// Each function's address and name. A stripped program has none, and only the PDP-11's are read.
pub fn functions(machine: &mut dyn Machine, map: &Map, file: &ProgramFile) -> Vec<(u16, String)> {
    let table = Reader { machine, map, file }.symbol_table().unwrap_or_default();
    let symbols = table.as_chunks::<SYMBOL_BYTES>().0.iter().map(|symbol| {
        let name = symbol[..8].iter().take_while(|byte| byte.is_ascii_graphic() && **byte != b';');
        (word(symbol, 4), word(symbol, 5), name.map(|&byte| char::from(byte)).collect::<String>())
    });
    let in_text: Vec<_> = symbols.filter(|(kind, ..)| kind & !EXTERNAL == IN_TEXT).collect();
    // In C the other names are labels. In assembler they are all that there is.
    let is_c = in_text.iter().any(|(.., name)| name == "_main");
    let is_function =
        |(kind, _, name): &(u16, u16, String)| !is_c || kind & EXTERNAL != 0 || name.starts_with('_');
    let plain =
        |(_, address, name): (u16, u16, String)| (address, name.strip_prefix('_').unwrap_or(&name).into());
    in_text.into_iter().filter(is_function).map(plain).collect()
}

fn word(bytes: &[u8], index: usize) -> u16 {
    u16::from_le_bytes([bytes[2 * index], bytes[2 * index + 1]])
}

struct Reader<'a> {
    machine: &'a mut dyn Machine,
    map: &'a Map,
    file: &'a ProgramFile,
}

impl Reader<'_> {
    fn symbol_table(&mut self) -> Option<Vec<u8>> {
        let header = self.file_block(0)?;
        let [text, data, size, is_stripped] = [1, 2, 4, 7].map(|index| usize::from(word(&header, index)));
        let start = HEADER_BYTES + (text + data) * if is_stripped == 0 { 2 } else { 1 };
        let blocks = start / BLOCK_BYTES..(start + size).div_ceil(BLOCK_BYTES);
        let bytes = blocks.map(|index| self.file_block(index)).collect::<Option<Vec<_>>>()?.concat();
        Some(bytes.get(start % BLOCK_BYTES..)?.get(..size)?.to_vec())
    }

    /// No program needs a third level of indirect blocks.
    fn file_block(&mut self, index: usize) -> Option<Block> {
        let (slot, steps) = match index.checked_sub(DIRECT_BLOCKS) {
            None => (index, vec![]),
            Some(index @ ..INDIRECT_ENTRIES) => (DIRECT_BLOCKS, vec![index]),
            Some(index) => (DIRECT_BLOCKS + 1, vec![index / INDIRECT_ENTRIES - 1, index % INDIRECT_ENTRIES]),
        };
        let first = self.disk_block(self.file.blocks[slot])?;
        steps.into_iter().try_fold(first, |table, entry| self.disk_block(word(&table, 2 * entry + 1)))
    }

    fn disk_block(&mut self, number: u16) -> Option<Block> {
        let unwritten =
            Kernel { machine: self.machine, map: self.map }.unwritten_block(self.file.drive, number);
        let pdp11 = (&mut *self.machine as &mut dyn Any).downcast_mut::<Pdp11>().filter(|_| number != 0)?;
        let mut block = [0; BLOCK_BYTES];
        if let Some(address) = unwritten {
            for (bytes, address) in block.as_chunks_mut().0.iter_mut().zip((address..).step_by(2)) {
                *bytes = pdp11.examine(address)?.to_le_bytes();
            }
        } else {
            let drive = MachineKind::Pdp11.facts().drives.get(usize::from(self.file.drive))?;
            pdp11.disk(drive)?.read_at(u64::from(number) * BLOCK_BYTES as u64, &mut block).ok()?;
        }
        Some(block)
    }
}
