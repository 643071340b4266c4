//! Registers of 16 bits, whose bits and fields have the hardware's names.

/// Declares `bitflags` types for registers. A field of several bits is a flag that has them all.
///
/// A snapshot holds such a register as a number, so that its bits can be renamed.
#[doc(hidden)]
#[macro_export]
macro_rules! registers {
    ($($(#[$attribute:meta])* $visibility:vis struct $name:ident { $($bits:tt)* })*) => {$(
        bitflags::bitflags! {
            $(#[$attribute])*
            #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
            $visibility struct $name: u16 { $($bits)* }
        }

        impl $name {
            /// These bits if `condition` holds, and otherwise none.
            #[inline(always)]
            pub const fn when(self, condition: bool) -> Self {
                Self::from_bits_retain(self.bits() * condition as u16)
            }

            /// The number that `field` holds.
            #[inline(always)]
            pub const fn get(self, field: Self) -> u16 {
                (self.bits() & field.bits()) >> field.bits().trailing_zeros()
            }

            /// The same register with as much of `number` in `field` as fits.
            #[inline(always)]
            pub const fn with(self, field: Self, number: u16) -> Self {
                let placed = number << field.bits().trailing_zeros() & field.bits();
                Self::from_bits_retain(self.bits() & !field.bits() | placed)
            }
        }

        impl From<u16> for $name {
            #[inline(always)]
            fn from(word: u16) -> Self {
                Self::from_bits_retain(word)
            }
        }

        impl From<$name> for u16 {
            #[inline(always)]
            fn from(register: $name) -> Self {
                register.bits()
            }
        }

        impl serde::Serialize for $name {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.serialize_u16(self.bits())
            }
        }

        impl<'de> serde::Deserialize<'de> for $name {
            fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                <u16 as serde::Deserialize>::deserialize(deserializer).map(Self::from_bits_retain)
            }
        }
    )*};
}
