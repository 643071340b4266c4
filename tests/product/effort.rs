//! How many cases a seeded test tries. The machines' own tests use this too.

/// `quick` is enough for CI. `SHELLMOUND_FUZZ` multiplies it.
pub fn cases(quick: u64) -> u64 {
    let factor = std::env::var("SHELLMOUND_FUZZ").map_or(Ok(1), |factor| factor.parse());
    quick * factor.ok().filter(|&factor| factor > 0).expect("SHELLMOUND_FUZZ is a whole number above 0")
}
