//! An original kernel: found among a system's files, patched by its own name list, and put in memory.

use super::drives::Drives;
use crate::aout::{self, HEADER_BYTES, Header, Section};
use crate::systems::Release;
use anyhow::{Context, Result, ensure};
use byteorder::{ByteOrder, LittleEndian};
use shellmound_pdp11::{Config, Pdp11};
use shellmound_tools::fs::Tree;
use std::collections::HashMap;

const PLAIN: u16 = 0o407;
/// The Seventh Edition leaves it to its bootstrap to give code and data separate address spaces.
const SPLIT: u16 = 0o411;

/// Memory is mapped in units of this.
const CLICK_BYTES: usize = 64;
/// Enough that nothing is swapped. The kernel clears it all, so more would only slow the boot.
const MEMORY_BYTES: usize = 1 << 20;
/// The name of the kernel, in which `ps` looks up the kernel's tables.
pub const USUAL_NAME: &str = "unix";
/// What the kernel runs first. Only a name of no more letters can take its place.
const INIT: &[u8] = b"/etc/init\0";

pub struct Kernel {
    /// Its name in the root directory.
    pub name: Vec<u8>,
    pub drives: Drives,
    /// The major number of those drives.
    pub driver: u8,
    release: Release,
    /// From address 0.
    data: Vec<u8>,
    /// Code that is apart from the data, and where it goes.
    code: Option<(usize, Vec<u8>)>,
    /// Names are cut to eight characters.
    symbols: HashMap<Vec<u8>, Symbol>,
}

struct Symbol {
    address: u16,
    /// It lies in the part of the data that starts as zeros.
    is_blank: bool,
}

fn word_at(bytes: &[u8], offset: usize) -> Option<u16> {
    bytes.get(offset..offset + 2).map(LittleEndian::read_u16)
}

fn name_list(table: &[u8]) -> HashMap<Vec<u8>, Symbol> {
    let entry = |aout::Symbol { name, section, address, .. }| {
        (name.into(), Symbol { address, is_blank: section == Section::Zeros })
    };
    aout::symbols(table).filter(|symbol| symbol.is_external).map(entry).collect()
}

impl Kernel {
    /// Of the kernels in `root`, one with the largest drives, and of those the usual one.
    pub fn choose(root: &Tree, release: Release) -> Result<Self> {
        let files = root.children().filter_map(|(name, file)| Some((name, file.bytes()?)));
        let kernels = files.filter_map(|(name, bytes)| Self::read(name, bytes, release));
        let best = kernels.min_by_key(|kernel| (kernel.drives, kernel.name != USUAL_NAME.as_bytes()));
        best.with_context(|| {
            let drives = if release == Release::Seventh { "an RP04" } else { "an RP04 or an RK05" };
            format!(
                "this {release} has no kernel to boot: its root directory needs one, such as /unix, with its \
                 name list and the driver for {drives}. --tools needs none"
            )
        })
    }

    fn read(name: &[u8], file: &[u8], release: Release) -> Option<Self> {
        let header @ Header { text, data, zeros, .. } = Header::read(file)?;
        let contents = file.get(HEADER_BYTES..)?.get(..text + data)?;
        let (data, code) = match header.magic {
            PLAIN => (contents.to_vec(), None),
            SPLIT => {
                let start = (data + zeros).next_multiple_of(CLICK_BYTES);
                (contents[text..].to_vec(), Some((start, contents[..text].to_vec())))
            }
            _ => return None,
        };
        let symbols = name_list(file.get(header.name_list())?);
        let mut kernel =
            Self { name: name.into(), drives: Drives::Rp, driver: 0, release, data, code, symbols };
        let with_driver = |drives: Drives| Some((drives, kernel.major_number(drives.strategy())?));
        (kernel.drives, kernel.driver) = Drives::of(release).iter().copied().find_map(with_driver)?;
        Some(kernel)
    }

    pub fn address(&self, name: &str) -> Result<u16> {
        let address = self.symbols.get(&name.as_bytes()[..name.len().min(8)]).map(|symbol| symbol.address);
        address.with_context(|| format!("the kernel /{} has no `{name}`", self.name.escape_ascii()))
    }

    /// A variable with no initial value ends where the next one starts.
    pub fn size_of(&self, name: &str) -> Result<u16> {
        let start = self.address(name)?;
        let later = self.symbols.values().filter(|symbol| symbol.is_blank && symbol.address > start);
        Ok(later.map(|next| next.address - start).min().unwrap_or_default())
    }

    /// The row of the block devices' table that has this routine in its third column.
    fn major_number(&self, strategy: &str) -> Option<u8> {
        let (table, routine) = (self.address("_bdevsw").ok()?, self.address(strategy).ok()?);
        (0..16)
            .find(|&row| word_at(&self.data, usize::from(table) + 8 * usize::from(row) + 4) == Some(routine))
    }

    fn patch(&mut self, name: &str, words: &[u16]) -> Result<()> {
        let start = usize::from(self.address(name)?);
        let place = self.data.get_mut(start..start + 2 * words.len());
        let place = place.with_context(|| format!("the kernel's `{name}` is not among its data"))?;
        LittleEndian::write_u16_into(words, place);
        Ok(())
    }

    /// Tells the kernel where its root and its swapping space are.
    fn configure(&mut self) -> Result<()> {
        let is_seventh = self.release == Release::Seventh;
        // A block's number is a long in the Seventh Edition, and a word before it.
        let block = |number: u16| if is_seventh { vec![0, number] } else { vec![number] };
        let [root, swap] = self.drives.minors().map(|minor| u16::from_be_bytes([self.driver, minor]));
        self.patch("_rootdev", &[root])?;
        if is_seventh {
            self.patch("_pipedev", &[root])?;
        }
        self.patch("_swapdev", &[swap])?;
        self.patch("_swplo", &block(1))?;
        self.patch("_nswap", &[Drives::SWAP_BLOCKS - 1])?;
        if self.drives == Drives::Rp {
            let row = |(blocks, cylinder)| [block(blocks), vec![cylinder]].concat();
            self.patch("_hp_sizes", &Drives::PARTITIONS.map(row).concat())?;
        }
        Ok(())
    }

    fn run_first(&mut self, path: &str) -> Result<()> {
        let at = self.data.windows(INIT.len()).position(|text| text == INIT);
        let name = &mut self.data[at.context("the kernel does not start /etc/init")?..][..INIT.len()];
        name.fill(0);
        name[..path.len()].copy_from_slice(path.as_bytes());
        Ok(())
    }

    /// A machine that is about to run this kernel, whose first process will be the program at `first`.
    pub fn start(&mut self, first: &str, extra_lines: usize) -> Result<Pdp11> {
        self.configure()?;
        self.run_first(first)?;
        let mut config = Config::with_rom(shellmound_roms::PDP11);
        (config.memory_bytes, config.extra_lines, config.start_address) = (MEMORY_BYTES, extra_lines, 0);
        // The Sixth Edition prints no message of its own while the switches are clear.
        config.switches = 1;
        let mut machine = Pdp11::new(config)?;
        load(&mut machine, 0, &self.data)?;
        if let Some((start, code)) = &self.code {
            load(&mut machine, *start, code)?;
            enter_split_kernel(&mut machine, (start / CLICK_BYTES) as u16);
        }
        Ok(machine)
    }
}

fn load(machine: &mut Pdp11, start: usize, bytes: &[u8]) -> Result<()> {
    for (address, word) in (start as u32..).step_by(2).zip(bytes.chunks_exact(2)) {
        ensure!(machine.deposit(address, LittleEndian::read_u16(word)), "the kernel does not fit in memory");
    }
    Ok(())
}

/// Leaves the machine as the Seventh Edition's bootstrap does, which enters the kernel by a trap.
fn enter_split_kernel(machine: &mut Pdp11, code_click: u16) {
    const CODE_DESCRIPTORS: u32 = 0o17772300;
    const DATA_DESCRIPTORS: u32 = 0o17772320;
    const CODE_ADDRESSES: u32 = 0o17772340;
    const DATA_ADDRESSES: u32 = 0o17772360;
    const WHOLE_AND_WRITABLE: u16 = 0o77406;
    const PAGE_CLICKS: u16 = 0o200;
    const IO_PAGE: u16 = 0o177600;
    const TRAP_VECTOR: u32 = 0o34;
    for page in 0..8 {
        let (offset, click) = (2 * u32::from(page), page * PAGE_CLICKS);
        machine.deposit(CODE_DESCRIPTORS + offset, WHOLE_AND_WRITABLE);
        machine.deposit(DATA_DESCRIPTORS + offset, WHOLE_AND_WRITABLE);
        machine.deposit(CODE_ADDRESSES + offset, code_click + click);
        machine.deposit(DATA_ADDRESSES + offset, if page == 7 { IO_PAGE } else { click });
    }
    // Separate data spaces, 22 bits and the Unibus map; then mapping itself; then priority 7.
    for (register, value) in [(0o17772516, 0o65), (0o17777572, 1), (0o17777776, 0o30340)] {
        machine.deposit(register, value);
    }
    let start = machine.examine(TRAP_VECTOR).unwrap_or_default();
    machine.set_registers([0, 0, 0, 0, 0, 0, 0, start]);
}
