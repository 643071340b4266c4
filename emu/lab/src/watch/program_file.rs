//! Reads the symbols of a program that is not ours from its file, which may still be in the kernel's cache.

use super::kernel::{Kernel, Map, ProgramFile};
use crate::aout::{self, Header, Section, Symbol};
use crate::machines::{MachineKind, as_pdp11};
use byteorder::{ByteOrder, LittleEndian};
use shellmound_core::Machine;

use shellmound_tools::fs::{BLOCK_BYTES, Block};

const DIRECT_BLOCKS: usize = 10;
const INDIRECT_ENTRIES: usize = 128;

/// Each function's address and name. A stripped program has none, and only the PDP-11's are read.
pub fn functions(machine: &mut dyn Machine, map: &Map, file: &ProgramFile) -> Vec<(u16, String)> {
    let table = Reader { machine, map, file }.symbol_table().unwrap_or_default();
    let in_text: Vec<_> = aout::symbols(&table).filter(|symbol| symbol.section == Section::Text).collect();
    // In C the other names are labels. In assembler they are all that there is.
    let is_c = in_text.iter().any(|symbol| symbol.name == b"_main");
    let is_function = |symbol: &Symbol| !is_c || symbol.is_external || symbol.name.starts_with(b"_");
    let plain = |Symbol { name, address, .. }: Symbol| {
        let letters = name.strip_prefix(b"_").unwrap_or(name).iter().map(|&byte| char::from(byte));
        (address, letters.take_while(|&letter| letter.is_ascii_graphic() && letter != ';').collect())
    };
    in_text.into_iter().filter(is_function).map(plain).collect()
}

struct Reader<'a> {
    machine: &'a mut dyn Machine,
    map: &'a Map,
    file: &'a ProgramFile,
}

impl Reader<'_> {
    fn symbol_table(&mut self) -> Option<Vec<u8>> {
        let place = Header::read(&self.file_block(0)?)?.name_list();
        let blocks = place.start / BLOCK_BYTES..place.end.div_ceil(BLOCK_BYTES);
        let bytes = blocks.map(|index| self.file_block(index)).collect::<Option<Vec<_>>>()?.concat();
        Some(bytes.get(place.start % BLOCK_BYTES..)?.get(..place.len())?.to_vec())
    }

    /// No program needs a third level of indirect blocks.
    fn file_block(&mut self, index: usize) -> Option<Block> {
        let (slot, steps) = match index.checked_sub(DIRECT_BLOCKS) {
            None => (index, vec![]),
            Some(index @ ..INDIRECT_ENTRIES) => (DIRECT_BLOCKS, vec![index]),
            Some(index) => (DIRECT_BLOCKS + 1, vec![index / INDIRECT_ENTRIES - 1, index % INDIRECT_ENTRIES]),
        };
        let first = self.disk_block(self.file.blocks[slot])?;
        // An entry is a long with its high word first, and only the low one is ever needed.
        steps
            .into_iter()
            .try_fold(first, |table, entry| self.disk_block(LittleEndian::read_u16(&table[4 * entry + 2..])))
    }

    fn disk_block(&mut self, number: u16) -> Option<Block> {
        let unwritten =
            Kernel { machine: self.machine, map: self.map }.unwritten_block(self.file.drive, number);
        let pdp11 = as_pdp11(self.machine).ok().filter(|_| number != 0)?;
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
