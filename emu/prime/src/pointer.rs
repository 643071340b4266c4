//! Two-word pointers, and the halves of other 32-bit values.

/// The ring bits of a pointer's first word.
pub const RING: u16 = 0o60000;
/// In a pointer's first word: using it takes the pointer fault.
pub const FAULT: u16 = 0o100000;
/// In a pointer's first word: a third word holds a bit offset.
pub const EXTENDED: u16 = 0o10000;
pub const SEGMENT: u16 = 0o7777;

#[inline(always)]
pub const fn join([high, low]: [u16; 2]) -> u32 {
    (high as u32) << 16 | low as u32
}

#[inline(always)]
pub const fn split(value: u32) -> [u16; 2] {
    [(value >> 16) as u16, value as u16]
}

/// A virtual address.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Pointer {
    /// The fault bit, the ring, the extension bit and the segment.
    pub high: u16,
    pub word: u16,
}

impl Pointer {
    #[inline(always)]
    pub const fn new(high: u16, word: u16) -> Self {
        Self { high, word }
    }

    #[inline(always)]
    pub const fn from_words([high, word]: [u16; 2]) -> Self {
        Self { high, word }
    }

    #[inline(always)]
    pub const fn words(self) -> [u16; 2] {
        [self.high, self.word]
    }

    #[inline(always)]
    pub const fn bits(self) -> u32 {
        join(self.words())
    }

    pub const fn segment(self) -> u16 {
        self.high & SEGMENT
    }

    pub const fn ring(self) -> u16 {
        (self.high & RING) >> 13
    }

    /// Word arithmetic wraps inside the segment.
    #[inline(always)]
    pub const fn plus(self, words: u16) -> Self {
        self.at(self.word.wrapping_add(words))
    }

    /// Another word of the same segment.
    #[inline(always)]
    pub const fn at(self, word: u16) -> Self {
        Self { word, ..self }
    }

    /// The same place, with no more privilege than the ring bits of `high`.
    #[inline(always)]
    pub const fn weakened(self, high: u16) -> Self {
        Self { high: self.high | high & RING, ..self }
    }

    /// The same place, with only these bits of the first word.
    #[inline(always)]
    pub const fn keeping(self, bits: u16) -> Self {
        Self { high: self.high & bits, ..self }
    }
}
