//! How this library tells the user something that is not an error.

/// Takes one sentence at a time, with no newline. The program prints each on standard error.
pub type Notes<'a> = &'a dyn Fn(&str);

/// For a caller that knows there will be nothing to say.
pub const UNHEARD: Notes<'static> = &|_| {};
