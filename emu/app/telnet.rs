//! Joins the DZ11's lines to telnet clients on this computer.

use crate::host;
use anyhow::{Context, Result};
use shellmound_core::Machine;
use shellmound_lab::console::{KeyMap, PERIOD_BAUD};
use shellmound_pdp11::Pdp11;
use std::io::{ErrorKind, Read, Write};
use std::net::{Ipv4Addr, TcpListener, TcpStream};

const LINES: usize = 8;
/// Neither side can make more than this wait for the other.
const MOST_WAITING: usize = 1 << 16;

// Telnet's commands.
const IAC: u8 = 255;
const WILL: u8 = 251;
const DONT: u8 = 254;
/// We echo, and suppress go-ahead: together they ask for a character at a time.
const GREETING: [u8; 6] = [IAC, WILL, 1, IAC, WILL, 3];

#[derive(Clone, Copy)]
enum Expecting {
    Text,
    AfterReturn,
    Command,
    OptionCode,
}

struct Client {
    stream: TcpStream,
    expecting: Expecting,
    unsent: Vec<u8>,
}

pub struct Terminals {
    listener: TcpListener,
    clients: [Option<Client>; LINES],
}

impl Client {
    /// Gives the key that a byte stands for, if any.
    fn decode(&mut self, byte: u8) -> Option<u8> {
        let key;
        (self.expecting, key) = match (self.expecting, byte) {
            (Expecting::Command, WILL..=DONT) => (Expecting::OptionCode, None),
            (Expecting::Command | Expecting::OptionCode, _) | (Expecting::AfterReturn, 0 | b'\n') => {
                (Expecting::Text, None)
            }
            (_, IAC) => (Expecting::Command, None),
            (_, b'\r') => (Expecting::AfterReturn, Some(byte)),
            _ => (Expecting::Text, Some(byte)),
        };
        key
    }

    /// Sends what it can of `output`, and gives up to `room` typed keys, or `None` once the client has gone.
    fn exchange(&mut self, output: &[u8], room: usize) -> Option<Vec<u8>> {
        let unless_gone = |result: std::io::Result<usize>| match result {
            Ok(length) => (length > 0).then_some(length),
            Err(error) => matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::Interrupted).then_some(0),
        };
        self.unsent.extend(output.iter().map(|byte| byte & 0x7f).filter(|byte| !matches!(byte, 0 | 0x7f)));
        self.unsent.truncate(MOST_WAITING);
        if !self.unsent.is_empty() {
            let sent = unless_gone(self.stream.write(&self.unsent))?;
            self.unsent.drain(..sent);
        }
        let buffer = &mut [0; 512][..room.min(512)];
        let length = if room == 0 { 0 } else { unless_gone(self.stream.read(buffer))? };
        Some(buffer[..length].iter().filter_map(|&byte| self.decode(byte)).collect())
    }
}

impl Terminals {
    /// Port 0 asks the host for a free one.
    pub fn listen(port: &str) -> Result<Self> {
        let port: u16 = port.parse().ok().context("the DZ11 takes a port number, as in dz=4000")?;
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port))
            .with_context(|| format!("cannot listen on port {port}"))?;
        listener.set_nonblocking(true)?;
        host::note(format_args!(
            "the DZ11's terminals are at `telnet 127.0.0.1 {}`\r",
            listener.local_addr()?.port()
        ));
        Ok(Self { listener, clients: Default::default() })
    }

    /// A caller gets the lowest free line, or is turned away.
    fn answer(&mut self) -> Option<()> {
        let (stream, _) = self.listener.accept().ok()?;
        stream.set_nonblocking(true).and_then(|()| stream.set_nodelay(true)).ok()?;
        let free = self.clients.iter_mut().find(|client| client.is_none())?;
        *free = Some(Client { stream, expecting: Expecting::Text, unsent: GREETING.into() });
        Some(())
    }

    /// Carries keys and output for each line. What is sent to one without a terminal is lost.
    pub fn serve(&mut self, machine: &mut Pdp11, keys: KeyMap) {
        self.answer();
        for (number, client) in (1..).zip(&mut self.clients) {
            let Some(line) = machine.line(number) else { return };
            let (output, room) = (line.take_output(), MOST_WAITING.saturating_sub(line.unread_input()));
            match client.as_mut().and_then(|client| client.exchange(&output, room)) {
                Some(typed) => line.send(&Vec::from_iter(typed.into_iter().map(|key| keys.translate(key)))),
                None => *client = None,
            }
            line.set_baud(PERIOD_BAUD);
            machine.set_carrier(number, client.is_some());
        }
    }
}
