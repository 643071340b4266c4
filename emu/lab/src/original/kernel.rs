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
/// The row of the Fourth Edition's character devices that [`Kernel::add_memory_driver`] takes.
pub const MEMORY_DRIVER: u8 = 4;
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
        self.patch_at(name, 0, words)
    }

    fn patch_at(&mut self, name: &str, offset: usize, words: &[u16]) -> Result<()> {
        let start = usize::from(self.address(name)?) + offset;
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

    /// The Fourth Edition came without the driver through which the launcher reaches the host. A small one
    /// takes the place of the paper tape's. Minor 2 is /dev/null, and the others are the kernel's memory.
    fn add_memory_driver(&mut self) -> Result<()> {
        /// The low word of `u.u_offset`.
        const OFFSET: u16 = 0o140104;
        let [to_user, from_user, nothing, refuse] =
            ["_passc", "_cpass", "_nulldev", "_nodev"].map(|name| self.address(name));
        let read = [
            &[0o126627, 2, 2, 0o001411][..],         // 1: cmpb 2(sp), #2; beq 2f
            &[0o013700, OFFSET, 0o005046, 0o111016], // mov @#OFFSET, r0; clr -(sp); movb (r0), (sp)
            &[0o004737, to_user?, 0o005726],         // jsr pc, @#_passc; tst (sp)+
            &[0o005700, 0o100363, 0o000207],         // tst r0; bpl 1b; 2: rts pc
        ]
        .concat();
        let write = [
            &[0o004737, from_user?, 0o005700, 0o100411][..], // 1: jsr pc, @#_cpass; tst r0; bmi 2f
            &[0o126627, 2, 2, 0o001770],                     // cmpb 2(sp), #2; beq 1b
            &[0o013701, OFFSET, 0o110061, 0o177777],         // mov @#OFFSET, r1; movb r0, -1(r1)
            &[0o000763, 0o000207],                           // br 1b; 2: rts pc
        ]
        .concat();
        // A kernel that the user has built may have the real one.
        let (read, write) = match (self.address("_mmread"), self.address("_mmwrite")) {
            (Ok(read), Ok(write)) => (read, write),
            _ => {
                let (start, length) = (self.address("_pcopen")?, 2 * read.len() as u16);
                self.patch("_pcopen", &[read, write].concat()).map(|()| (start, start + length))?
            }
        };
        let (nothing, table) = (nothing?, usize::from(self.address("_cdevsw")?));
        let row = [nothing, nothing, read, write, refuse?];
        let offset = |major: u8| 2 * row.len() * usize::from(major);
        let has_row = |major| word_at(&self.data, table + offset(major)).is_some_and(|open| open != 0);
        ensure!((0..=MEMORY_DRIVER).all(has_row), "the kernel needs at least five kinds of character device");
        self.patch_at("_cdevsw", offset(MEMORY_DRIVER), &row)
    }

    /// The Fourth Edition goes back to a Teletype's capitals and echo whenever its console is opened.
    fn keep_terminal_modes(&mut self) -> Result<()> {
        const NOP: u16 = 0o240;
        let start = usize::from(self.address("_klopen")?);
        // mov #XTABS|LCASE|ECHO|CRMOD, t_flags(rN)
        let is_it = |offset: &usize| {
            matches!(
                [0, 2, 4].map(|at| word_at(&self.data, start + offset + at)),
                [Some(0o012760..=0o012764), Some(0o36), Some(0o22)]
            )
        };
        (0..200).step_by(2).find(is_it).map_or(Ok(()), |offset| self.patch_at("_klopen", offset, &[NOP; 3]))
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
        if self.release == Release::Fourth {
            self.add_memory_driver()?;
            self.keep_terminal_modes()?;
        }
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
