//! Whether a student is there: they are while a page of theirs is open, or a request is under way.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

/// It holds the time at which the last visit ended.
pub struct Presence(Arc<Mutex<Instant>>);

pub struct Visit(Arc<Mutex<Instant>>);

impl Presence {
    pub fn new() -> Self {
        Self(Arc::new(Mutex::new(Instant::now())))
    }

    pub fn visit(&self) -> Visit {
        Visit(self.0.clone())
    }

    /// For how long they have been away.
    pub fn absence(&self) -> Duration {
        if Arc::strong_count(&self.0) > 1 { Duration::ZERO } else { last_seen(&self.0).elapsed() }
    }
}

impl Drop for Visit {
    fn drop(&mut self) {
        *last_seen(&self.0) = Instant::now();
    }
}

fn last_seen(time: &Mutex<Instant>) -> MutexGuard<'_, Instant> {
    time.lock().unwrap_or_else(PoisonError::into_inner)
}
