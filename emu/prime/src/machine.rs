//! The machine as the host sees it: the run loop and the front panel.

use shellmound_core::{Disk, Machine, Nanos, SerialLine, Stop};

use crate::cpu::Cpu;
use crate::cpu::registers::{A, B, E, LB, MODALS, SB, X, XB, Y};
use crate::pointer::{Pointer, split};
use crate::{Config, ConfigError};

/// A Prime 400. Drive it through [`Machine`].
pub struct Prime {
    pub(crate) cpu: Box<Cpu>,
}

/// The registers that programs use. A base register has its ring and segment in the high half.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Registers {
    pub a: u16,
    pub b: u16,
    pub e: u32,
    pub x: u16,
    pub y: u16,
    /// With the program counter in its low half.
    pub pb: u32,
    pub sb: u32,
    pub lb: u32,
    pub xb: u32,
    pub keys: u16,
    pub modals: u16,
}

impl Prime {
    /// A machine at power on: 16S mode and ring 0, with keys and modals clear and only the ROM in memory.
    pub fn new(config: Config) -> Result<Self, ConfigError> {
        config.check()?;
        Ok(Self { cpu: Box::new(Cpu::new(&config)) })
    }

    /// Loads a disk into one of the drives `dp0` to `dp3`.
    pub fn attach(&mut self, drive: &str, disk: Disk) -> Result<(), ConfigError> {
        match self.cpu.devices.drive(drive) {
            None => Err(ConfigError::UnknownDrive(drive.to_owned())),
            Some(Some(_)) => Err(ConfigError::DriveInUse(drive.to_owned())),
            Some(empty) => {
                *empty = Some(disk);
                Ok(())
            }
        }
    }

    pub fn registers(&self) -> Registers {
        let (cpu, set) = (&self.cpu, &self.cpu.set);
        Registers {
            a: set[A],
            b: set[B],
            e: set.long(E),
            x: set[X],
            y: set[Y],
            pb: cpu.here().bits(),
            sb: set.long(SB),
            lb: set.long(LB),
            xb: set.long(XB),
            keys: cpu.keys(),
            modals: set[MODALS],
        }
    }

    pub fn set_registers(&mut self, registers: Registers) {
        let Registers { a, b, e, x, y, pb, sb, lb, xb, keys, modals } = registers;
        let cpu = &mut *self.cpu;
        (cpu.set[A], cpu.set[B], cpu.set[X], cpu.set[Y]) = (a, b, x, y);
        for (register, value) in [(E, e), (SB, sb), (LB, lb), (XB, xb)] {
            cpu.set.set_long(register, value);
        }
        cpu.jump(Pointer::from_words(split(pb)));
        cpu.set_keys(keys);
        cpu.set_modals(modals);
    }

    /// The addressing mode that the keys select.
    pub fn mode(&self) -> shellmound_isa::prime::Mode {
        self.cpu.mode()
    }

    /// Reads one of the register file's 128 cells. The number is taken modulo 128.
    pub fn cell(&self, number: u16) -> u32 {
        self.cpu.cell(number)
    }

    /// Writes a cell of the register file, as STLR would in ring 0.
    pub fn set_cell(&mut self, number: u16, value: u32) {
        self.cpu.set_cell(number, value);
    }

    /// Reads the word at a physical address, or `None` if there is no memory there.
    pub fn examine(&self, address: u32) -> Option<u16> {
        self.cpu.bus.memory.get(address)
    }

    /// Writes the word at a physical address, and says whether there is memory there.
    pub fn deposit(&mut self, address: u32, value: u16) -> bool {
        self.cpu.bus.memory.put(address, value)
    }

    /// The physical address that the tables now give to a two-word pointer. The guest cannot tell.
    pub fn translate(&self, pointer: u32) -> Option<u32> {
        self.cpu.look_up(Pointer::from_words(split(pointer)))
    }

    /// Lets a halted processor go on from its program counter.
    pub fn resume(&mut self) {
        self.cpu.halted = false;
    }

    /// Does the next thing without the fast path: one instruction or one interrupt.
    ///
    /// It returns [`Stop::TimeReached`] when there is nothing else to tell.
    pub fn step(&mut self) -> Stop {
        self.run_with(self.now() + 1, Cpu::execute_plainly)
    }

    pub(crate) fn run_with(&mut self, until: Nanos, execute: fn(&mut Cpu)) -> Stop {
        let cpu = &mut *self.cpu;
        cpu.devices.poll_lines(&mut cpu.bus);
        let started = cpu.bus.clock.now();
        loop {
            cpu.devices.handle_due_events(&mut cpu.bus);
            if let Some(stop) = Self::reason_to_stop(cpu, started, until) {
                return stop;
            }
            cpu.bus.clock.set_deadline(until);
            if !cpu.serve_interrupt() {
                execute(cpu);
            }
        }
    }

    /// A run that starts idle is not stopped for that until it has skipped the idle time.
    fn reason_to_stop(cpu: &mut Cpu, started: Nanos, until: Nanos) -> Option<Stop> {
        let now = cpu.bus.clock.now();
        if let Some(line) = cpu.bus.watched_output.take() {
            Some(Stop::Output { line })
        } else if cpu.halted {
            Some(Stop::Halted)
        } else if now >= until {
            Some(Stop::TimeReached)
        } else {
            cpu.idle_until().filter(|_| now > started).map(|until| Stop::Idle { until })
        }
    }
}

impl Machine for Prime {
    fn run(&mut self, until: Nanos) -> Stop {
        self.run_with(until, Cpu::execute_until_deadline)
    }

    fn now(&self) -> Nanos {
        self.cpu.bus.clock.now()
    }

    fn instructions(&self) -> u64 {
        self.cpu.instructions
    }

    fn is_disk_busy(&self) -> bool {
        self.cpu.devices.is_disk_busy(&self.cpu.bus)
    }

    fn line(&mut self, number: usize) -> Option<&mut SerialLine> {
        self.cpu.devices.line(number)
    }

    fn disk(&mut self, drive: &str) -> Option<&mut Disk> {
        self.cpu.devices.drive(drive)?.as_mut()
    }
}
