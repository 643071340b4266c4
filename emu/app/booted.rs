//! A machine at power on, with what the host keeps beside it.

use crate::attached::Operator;
use crate::console::lookout::Lookout;
use crate::console::{Keeper, System};
use shellmound_core::Machine;
use std::fs::File;

pub struct Booted<'a> {
    pub machine: Box<dyn Machine>,
    pub system: System,
    pub drives: Vec<&'a str>,
    pub banner: String,
    pub home: Option<Box<dyn Keeper>>,
    pub operator: Option<Operator>,
    pub lookout: Option<Box<dyn Lookout>>,
    /// They keep other instances off the images.
    pub _locks: Vec<File>,
}
