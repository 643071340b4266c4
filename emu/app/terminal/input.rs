//! The host's standard input, read without blocking the machine.

use shellmound_lab::job::Typed;
use std::io::{ErrorKind, Read};
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::time::Duration;

const CHUNK_BYTES: usize = 4096;
/// Input that is ready takes less than this to fetch. Waiting that long for it keeps a run repeatable.
const FETCH_TIME: Duration = Duration::from_millis(20);

/// A thread reads one chunk for each request, so nothing is taken from the host before it is wanted.
#[derive(Default)]
pub struct HostInput {
    reader: Option<(Sender<()>, Receiver<Vec<u8>>)>,
    requested: bool,
}

impl HostInput {
    /// Waits up to `patience`, or on a new request for as long as ready input could need.
    pub fn read(&mut self, patience: Duration) -> Typed {
        let patience = if self.requested { patience } else { patience.max(FETCH_TIME) };
        self.poll(patience)
    }

    pub fn poll(&mut self, patience: Duration) -> Typed {
        let (requests, chunks) = self.reader.get_or_insert_with(start_reader);
        if !std::mem::replace(&mut self.requested, true) {
            requests.send(()).ok();
        }
        match chunks.recv_timeout(patience) {
            Ok(bytes) => {
                self.requested = false;
                Typed::Bytes(bytes)
            }
            Err(RecvTimeoutError::Timeout) => Typed::Nothing,
            Err(RecvTimeoutError::Disconnected) => Typed::End,
        }
    }
}

fn start_reader() -> (Sender<()>, Receiver<Vec<u8>>) {
    let ((request_sender, requests), (chunk_sender, chunks)) = (channel(), channel());
    std::thread::spawn(move || {
        while let Some(chunk) = requests.recv().ok().and_then(|()| next_chunk()) {
            chunk_sender.send(chunk).ok();
        }
    });
    (request_sender, chunks)
}

/// An error ends the input, as a closed terminal gives one.
fn next_chunk() -> Option<Vec<u8>> {
    let mut buffer = [0; CHUNK_BYTES];
    loop {
        match std::io::stdin().read(&mut buffer) {
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            Ok(0) | Err(_) => return None,
            Ok(length) => return Some(buffer[..length].to_vec()),
        }
    }
}
