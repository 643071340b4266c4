//! A machine on the test bench.

use shellmound_core::{Disk, MILLISECOND, Machine, Nanos, SECOND, Stop};
use shellmound_pdp11::{Config, Model, Pdp11};

pub const MODELS: [Model; 4] = [Model::Pdp34, Model::Pdp40, Model::Pdp45, Model::Pdp70];

pub const START: u16 = 0o1000;
pub const STACK: u16 = 0o700;
pub const SP: usize = 6;
pub const PC: usize = 7;

pub const PSW: u16 = 0o177776;
pub const CPU_ERROR: u16 = 0o177766;
pub const MMR0: u16 = 0o177572;
pub const MMR1: u16 = 0o177574;
pub const MMR2: u16 = 0o177576;
pub const MMR3: u16 = 0o172516;
pub const KERNEL_PDR: u16 = 0o172300;
pub const SUPERVISOR_PDR: u16 = 0o172200;
pub const USER_PDR: u16 = 0o177600;
/// From a mode's first PDR to its data space's.
pub const DATA: u16 = 0o20;
/// From a PDR to its PAR.
pub const PAR: u16 = 0o40;
pub const FULL_PAGE: u16 = 0o77406;

pub const HALT: u16 = 0;
pub const WAIT: u16 = 1;
pub const NOP: u16 = 0o240;
/// A branch to itself.
pub const SPIN: u16 = 0o777;

/// Every vector leads to a HALT of its own, at this distance from it.
const CATCHERS: u16 = 0o4000;

pub struct Bench(pub Pdp11);

fn physical(address: u16) -> u32 {
    u32::from(address) + if address >= 0o160000 { 0o17600000 } else { 0 }
}

impl Bench {
    /// A machine with 1 MB and two further lines, about to run `program` in kernel mode at priority 0.
    pub fn new(program: &[u16]) -> Self {
        Self::on(Model::Pdp70, program)
    }

    /// The same on any model, with as much of that memory as it can have.
    pub fn on(model: Model, program: &[u16]) -> Self {
        let mut config = Config::default();
        (config.model, config.has_multiplexer) = (model, true);
        (config.memory_bytes, config.extra_lines) = (model.most_memory().min(1 << 20), 2);
        Self::of(config, program)
    }

    pub fn of(mut config: Config, program: &[u16]) -> Self {
        config.start_address = START;
        let mut bench = Self(Pdp11::new(config).unwrap());
        for vector in (4..0o1000).step_by(4) {
            bench.load(vector, &[CATCHERS + vector, 0o340]);
        }
        bench.load(START, program).put(PSW, 0).set(SP, STACK);
        bench
    }

    /// Writes at an address as an unmapped program would.
    pub fn put(&mut self, address: u16, value: u16) -> &mut Self {
        assert!(self.0.deposit(physical(address), value));
        self
    }

    pub fn load(&mut self, address: u16, words: &[u16]) -> &mut Self {
        for (index, &word) in words.iter().enumerate() {
            self.put(address + 2 * index as u16, word);
        }
        self
    }

    pub fn get(&mut self, address: u16) -> u16 {
        self.0.examine(physical(address)).unwrap()
    }

    pub fn set(&mut self, register: usize, value: u16) -> &mut Self {
        let mut registers = self.0.registers();
        registers[register] = value;
        self.0.set_registers(registers);
        self
    }

    pub fn register(&self, register: usize) -> u16 {
        self.0.registers()[register]
    }

    pub fn step(&mut self) -> &mut Self {
        self.0.step();
        self
    }

    /// Runs through idle times for `span`, or until something else stops the machine.
    pub fn run_for(&mut self, span: Nanos) -> Stop {
        let until = self.0.now() + span;
        loop {
            match self.0.run(until) {
                Stop::Idle { .. } => {}
                stop => return stop,
            }
        }
    }

    /// Runs to a HALT, and gives the vector that led there, if one did.
    pub fn finish(&mut self) -> Option<u16> {
        assert_eq!(self.run_for(500 * MILLISECOND), Stop::Halted);
        (self.register(PC) - 2).checked_sub(CATCHERS).filter(|&vector| vector < 0o1000)
    }

    /// Enters a boot ROM, and runs to a HALT.
    pub fn boot(&mut self, kind: &str, unit: u16) -> &mut Self {
        let (rom, entry) = shellmound_roms::pdp11_bootstrap(kind).unwrap();
        self.0.set_rom(rom).unwrap();
        self.put(PSW, 0o340).set(0, unit).set(PC, entry).0.resume();
        assert_eq!(self.run_for(60 * SECOND), Stop::Halted);
        self
    }

    /// The PC and status word that the last trap saved.
    pub fn frame(&mut self) -> (u16, u16) {
        (self.get(self.register(SP)), self.get(self.register(SP) + 2))
    }

    /// Turns mapping on, with kernel and user seeing what an unmapped program does.
    pub fn map_identically(&mut self) -> &mut Self {
        for first in [KERNEL_PDR, KERNEL_PDR + DATA, USER_PDR, USER_PDR + DATA] {
            self.load(first, &[FULL_PAGE; 8]);
            self.load(first + PAR, &[0, 0o200, 0o400, 0o600, 0o1000, 0o1200, 0o1400, 0o177600]);
        }
        self.put(MMR0, 1)
    }
}

/// A machine with one medium, that waits for an interrupt.
pub fn with(drive: &str, image: Vec<u8>) -> Bench {
    let mut bench = Bench::new(&[WAIT]);
    bench.0.attach(drive, Disk::from_bytes(image)).unwrap();
    bench
}

/// Waits for the next interrupt, and gives its vector.
pub fn interrupt(bench: &mut Bench) -> Option<u16> {
    bench.put(PSW, 0).set(SP, STACK).set(PC, START).0.resume();
    bench.finish()
}

pub fn contents(bench: &mut Bench, drive: &str) -> Vec<u8> {
    let disk = bench.0.disk(drive).unwrap();
    let mut bytes = vec![0; disk.size() as usize];
    disk.read_at(0, &mut bytes).unwrap();
    bytes
}

pub fn bytes_of(words: &[u16]) -> Vec<u8> {
    words.iter().flat_map(|word| word.to_le_bytes()).collect()
}

/// SIMH's image of a tape. An empty record is a mark.
pub fn tape_of(records: &[&[u8]]) -> Vec<u8> {
    let framed = |data: &&[u8]| {
        let length = (data.len() as u32).to_le_bytes();
        if data.is_empty() {
            length.to_vec()
        } else {
            [&length, *data, &[0][..data.len() % 2], &length].concat()
        }
    };
    records.iter().flat_map(framed).collect()
}
