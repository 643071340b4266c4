//! Terminals that call by telnet, from this computer only. The protocol is that of RFC 854 and 855.

use anyhow::{Context, Result};
use shellmound_core::Input;
use shellmound_lab::attached::{Connection, Listener};
use shellmound_lab::console::CTRL_C;
use std::collections::BTreeSet;
use std::io::{ErrorKind, Read, Write};
use std::net::{Ipv4Addr, TcpListener, TcpStream};

/// A terminal that reads nothing loses what is printed beyond this.
const MOST_UNSENT: usize = 1 << 17;

// Commands.
const SE: u8 = 240;
const BREAK: u8 = 243;
const INTERRUPT: u8 = 244;
const ARE_YOU_THERE: u8 = 246;
const ERASE_CHARACTER: u8 = 247;
const ERASE_LINE: u8 = 248;
const SB: u8 = 250;
const WILL: u8 = 251;
const WONT: u8 = 252;
const DO: u8 = 253;
const DONT: u8 = 254;
const IAC: u8 = 255;

// Options.
const BINARY: u8 = 0;
const ECHO: u8 = 1;
const SUPPRESS_GO_AHEAD: u8 = 3;

#[derive(Clone, Copy, Default)]
enum Expecting {
    #[default]
    Text,
    AfterReturn,
    Command,
    /// Of this request.
    OptionCode(u8),
    Subnegotiation,
    EndOfSubnegotiation,
}

#[derive(Default)]
struct Protocol {
    expecting: Expecting,
    /// The options that are in force, or that we have offered, on each side.
    ours: BTreeSet<u8>,
    theirs: BTreeSet<u8>,
    /// Offers that have had no answer yet.
    offered: BTreeSet<u8>,
    has_sent_return: bool,
}

impl Protocol {
    /// To echo and to suppress go-ahead together ask for a character at a time.
    fn greet(unsent: &mut Vec<u8>) -> Self {
        let offered = BTreeSet::from([ECHO, SUPPRESS_GO_AHEAD]);
        unsent.extend(offered.iter().flat_map(|&option| [IAC, WILL, option]));
        Self { ours: offered.clone(), offered, ..Self::default() }
    }

    /// Gives the key that a byte stands for, if any.
    fn decode(&mut self, byte: u8, unsent: &mut Vec<u8>) -> Option<Input> {
        let key = |key| (Expecting::Text, Some(Input::Byte(key)));
        let input;
        (self.expecting, input) = match (self.expecting, byte) {
            (Expecting::OptionCode(request), option) => {
                unsent.extend(
                    self.answer(request, option).into_iter().flat_map(|answer| [IAC, answer, option]),
                );
                (Expecting::Text, None)
            }
            (Expecting::Subnegotiation, IAC) => (Expecting::EndOfSubnegotiation, None),
            (Expecting::EndOfSubnegotiation, SE) => (Expecting::Text, None),
            (Expecting::Subnegotiation | Expecting::EndOfSubnegotiation, _) | (Expecting::Command, SB) => {
                (Expecting::Subnegotiation, None)
            }
            (Expecting::Command, WILL..=DONT) => (Expecting::OptionCode(byte), None),
            (Expecting::Command, IAC) => key(IAC),
            (Expecting::Command, BREAK) => (Expecting::Text, Some(Input::Break)),
            (Expecting::Command, INTERRUPT) => key(CTRL_C),
            (Expecting::Command, ERASE_CHARACTER) => key(0x7f),
            (Expecting::Command, ERASE_LINE) => key(0x15),
            (Expecting::Command, ARE_YOU_THERE) => {
                unsent.extend(b"\r\n[shellmound]\r\n");
                (Expecting::Text, None)
            }
            (Expecting::Command, _) | (Expecting::AfterReturn, 0 | b'\n') => (Expecting::Text, None),
            (_, IAC) => (Expecting::Command, None),
            (_, b'\r') if !self.theirs.contains(&BINARY) => (Expecting::AfterReturn, Some(Input::Byte(byte))),
            _ => key(byte),
        };
        input
    }

    /// A request for what is so already gets no answer, or the two sides would never be done.
    fn answer(&mut self, request: u8, option: u8) -> Option<u8> {
        let is_reply = matches!(request, DO | DONT) && self.offered.remove(&option);
        match (request, option) {
            (DO, BINARY | ECHO | SUPPRESS_GO_AHEAD) => self.ours.insert(option).then_some(WILL),
            (DO, _) => Some(WONT),
            (DONT, _) => (self.ours.remove(&option) && !is_reply).then_some(WONT),
            (WILL, BINARY | SUPPRESS_GO_AHEAD) => self.theirs.insert(option).then_some(DO),
            (WILL, _) => Some(DONT),
            _ => self.theirs.remove(&option).then_some(DONT),
        }
    }

    fn encode(&mut self, byte: u8, unsent: &mut Vec<u8>) {
        let is_bare_return =
            std::mem::replace(&mut self.has_sent_return, byte == b'\r') && !matches!(byte, 0 | b'\n');
        unsent.extend((is_bare_return && !self.ours.contains(&BINARY)).then_some(0));
        unsent.extend((byte == IAC).then_some(IAC).into_iter().chain([byte]));
    }
}

struct Client {
    stream: TcpStream,
    /// Without one, bytes pass as they are.
    protocol: Option<Protocol>,
    unsent: Vec<u8>,
}

fn unless_gone(result: std::io::Result<usize>) -> Option<usize> {
    match result {
        Ok(length) => (length > 0).then_some(length),
        Err(error) => matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::Interrupted).then_some(0),
    }
}

impl Connection for Client {
    fn exchange(&mut self, output: &[u8], room: usize) -> Option<Vec<Input>> {
        let Self { stream, protocol, unsent } = self;
        let is_behind = unsent.len() >= MOST_UNSENT;
        match protocol {
            _ if is_behind => {}
            Some(protocol) => output.iter().for_each(|&byte| protocol.encode(byte, unsent)),
            None => unsent.extend(output),
        }
        if !unsent.is_empty() {
            let sent = unless_gone(stream.write(unsent))?;
            unsent.drain(..sent);
        }
        let buffer = &mut [0; 512][..room.min(512)];
        let length = if room == 0 || is_behind { 0 } else { unless_gone(stream.read(buffer))? };
        let decode = |&byte: &u8| {
            protocol.as_mut().map_or(Some(Input::Byte(byte)), |protocol| protocol.decode(byte, unsent))
        };
        Some(buffer[..length].iter().filter_map(decode).collect())
    }
}

pub struct Port {
    listener: TcpListener,
    number: u16,
    speaks_telnet: bool,
}

impl Port {
    /// Port 0 asks the host for a free one.
    pub fn open(number: u16, speaks_telnet: bool) -> Result<Self> {
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, number))
            .with_context(|| format!("cannot listen on port {number}"))?;
        listener.set_nonblocking(true)?;
        Ok(Self { number: listener.local_addr()?.port(), listener, speaks_telnet })
    }
}

impl Listener for Port {
    fn port(&self) -> u16 {
        self.number
    }

    fn answer(&mut self) -> Option<Box<dyn Connection>> {
        let ((stream, _), mut unsent) = (self.listener.accept().ok()?, Vec::new());
        stream.set_nonblocking(true).and_then(|()| stream.set_nodelay(true)).ok()?;
        let protocol = self.speaks_telnet.then(|| Protocol::greet(&mut unsent));
        Some(Box::new(Client { stream, protocol, unsent }))
    }
}
