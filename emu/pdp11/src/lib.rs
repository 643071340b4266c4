//! Shellmound's PDP-11.
