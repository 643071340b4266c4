//! What Shellmound's machines share: time, disks, serial lines and the [`Machine`] trait.

mod budget;
mod clock;
mod disk;
mod machine;
mod mechanics;
mod probe;
mod register;
mod serial;
#[doc(hidden)]
pub mod stored;

pub use budget::{Allowance, Budget, Cost};
pub use clock::{Clock, MICROSECOND, MILLISECOND, NEVER, Nanos, SECOND};
pub use disk::{Disk, DriveFault, Records};
pub use machine::{Machine, Stop};
pub use mechanics::Mechanics;
pub use probe::Probe;
pub use serial::{Input, SerialLine};
