//! A Prime 400 with its clock, serial lines and disks. `docs/prime.md` describes the hardware.
//!
//! ```
//! use shellmound_core::{Machine, SECOND, Stop};
//! use shellmound_prime::{Config, Prime};
//!
//! // lda 01004; ota 4; hlt; hlt; 'A'
//! let mut machine = Prime::new(Config::with_rom([0o005004, 0o170004, 0, 0, u16::from(b'A')]))?;
//! assert_eq!(machine.run(SECOND), Stop::Halted);
//! assert_eq!(machine.line(0).unwrap().take_output(), b"A");
//! # Ok::<(), shellmound_prime::ConfigError>(())
//! ```

mod bus;
mod config;
mod cpu;
mod devices;
mod float;
mod machine;
mod mmu;
mod pointer;
mod probe;
mod queue;

pub use config::{Config, ConfigError};
pub use machine::{Prime, Registers};
