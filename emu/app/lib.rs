//! The `shellmound` program.
