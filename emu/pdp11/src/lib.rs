//! Five models of PDP-11, with their disks, tapes, printer and serial lines. `docs/pdp11.md` describes the hardware.
//!
//! ```
//! use shellmound_core::{Machine, SECOND, Stop};
//! use shellmound_pdp11::{Config, Pdp11};
//!
//! // movb #'A', @#0177566; halt
//! let rom = [0o112737, u16::from(b'A'), 0o177566, 0].map(u16::to_le_bytes).concat();
//! let mut machine = Pdp11::new(Config::with_rom(rom))?;
//! assert_eq!(machine.run(SECOND), Stop::Halted);
//! assert_eq!(machine.line(0).unwrap().take_output(), b"A");
//! # Ok::<(), shellmound_pdp11::ConfigError>(())
//! ```

mod bus;
mod config;
mod cpu;
mod devices;
mod fpu;
mod machine;
mod mmu;
mod model;

pub use config::{Config, ConfigError, Placement, ROM_ADDRESS};
pub use devices::Mains;
pub use machine::Pdp11;
pub use model::Model;
