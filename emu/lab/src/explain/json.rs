//! Long lists as JSON, an item at a time. As one tree of values they would take twenty times the memory.

use serde::{Serialize, Serializer};
use std::cell::RefCell;

/// It can be written once.
pub fn list<T: Serialize>(items: impl Iterator<Item = T>) -> impl Serialize {
    List(RefCell::new(items))
}

struct List<I>(RefCell<I>);

impl<I: Iterator<Item: Serialize>> Serialize for List<I> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(&mut *self.0.borrow_mut())
    }
}
