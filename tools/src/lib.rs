//! Shellmound's C compiler, assembler, linker and file-system tools.

#[doc(hidden)]
pub mod archive;
pub mod asm;
pub mod cc;
pub mod fs;
pub mod link;
#[doc(hidden)]
pub mod text;

mod aout;
mod error;
mod literal;
mod object;
mod precedence;

pub use error::BuildError;
pub use object::{Object, Section};

use std::path::Path;

/// A machine that programs are built for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Target {
    Pdp11,
    Prime,
}

impl Target {
    pub const ALL: [Self; 2] = [Self::Pdp11, Self::Prime];

    /// The name that its `arch` folders have.
    pub fn name(self) -> &'static str {
        match self {
            Self::Pdp11 => "pdp11",
            Self::Prime => "prime",
        }
    }

    /// How many addresses a 16-bit word takes.
    fn word_size(self) -> u16 {
        match self {
            Self::Pdp11 => 2,
            Self::Prime => 1,
        }
    }
}

/// Assembles a `.s` file, or compiles and assembles any other.
pub fn build_object(
    target: Target,
    environment: &cc::Environment,
    path: &Path,
) -> Result<Object, BuildError> {
    let name = path.display().to_string();
    let text =
        environment.read(path).map_err(|error| BuildError::new(format!("cannot read {name}: {error}")))?;
    if path.extension().is_some_and(|extension| extension == "s") {
        return asm::assemble(target, &name, &text);
    }
    asm::assemble(target, &name, &cc::compile(target, environment, path, &text)?)
}
