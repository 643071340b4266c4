//! The machine in a snapshot. The fast path's decoded pages and windows are left out, and made again.

use serde::{Deserialize, Deserializer, Serialize, Serializer};
use shellmound_core::stored::require;

use super::Cpu;
use crate::Prime;

impl Serialize for Prime {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.cpu.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Prime {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let mut cpu = Box::<Cpu>::deserialize(deserializer)?;
        require(cpu.bus.clock.is_sound() && cpu.timed_until <= cpu.bus.clock.now(), "the clock's state")?;
        require(cpu.devices.is_sound(&cpu.bus), "the devices' state")?;
        Ok(Self { cpu })
    }
}
