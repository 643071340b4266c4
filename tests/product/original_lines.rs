//! Terminals that call a PDP-11's lines by telnet.

use crate::support::Scratch;
use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Stdio};
use std::time::Duration;

/// We will echo, and will suppress go-ahead.
const GREETING: &[u8] = b"\xff\xfb\x01\xff\xfb\x03";

struct Call {
    machine: Child,
    line: TcpStream,
    /// What the program said before it gave the port.
    notes: String,
    _scratch: Scratch,
}

impl Call {
    /// The machine runs what `commands` leave at 1000.
    fn to(commands: &str) -> Self {
        let scratch = Scratch::new();
        scratch.write("boot.ini", format!("{commands}\ngo 1000"));
        let mut command = scratch.command(&["boot.ini"]);
        let mut machine =
            command.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap();
        let (mut errors, mut notes) = (BufReader::new(machine.stderr.take().unwrap()), String::new());
        while !notes.contains("`telnet 127.0.0.1 ") {
            assert!(errors.read_line(&mut notes).unwrap() > 0, "{notes}");
        }
        let port: u16 = notes.trim_end().trim_end_matches('`').rsplit(' ').next().unwrap().parse().unwrap();
        let line = TcpStream::connect(("127.0.0.1", port)).unwrap();
        line.set_read_timeout(Some(Duration::from_secs(60))).unwrap();
        Self { machine, line, notes, _scratch: scratch }
    }

    #[track_caller]
    fn exchange(&mut self, sent: &[u8], expected: &[u8]) {
        let mut reply = vec![0; expected.len()];
        self.line.write_all(sent).and_then(|()| self.line.read_exact(&mut reply)).unwrap();
        assert_eq!(reply.escape_ascii().to_string(), expected.escape_ascii().to_string());
    }
}

impl Drop for Call {
    fn drop(&mut self) {
        self.machine.kill().and_then(|()| self.machine.wait()).ok();
    }
}

/// Sends back each character plus one, on the line whose four registers start at `address`.
fn adding_one(address: &str) -> String {
    format!(
        "d 1000 mov #{address},r1\nd 1004 tstb (r1)\nd 1006 bpl 1004\nd 1010 movb 2(r1),r0\nd 1014 inc r0\n\
         d 1016 tstb 4(r1)\nd 1022 bpl 1016\nd 1024 movb r0,6(r1)\nd 1030 br 1004\n"
    )
}

#[test]
fn every_kind_of_line_is_reached_and_only_on_loopback() {
    let multiplexer = "d 1000 mov #160100,r1\nd 1004 mov #10000,2(r1)\nd 1012 inc 4(r1)\nd 1016 mov #40,(r1)\n\
        d 1022 mov 2(r1),r0\nd 1026 bpl 1022\nd 1030 inc r0\nd 1032 tst (r1)\nd 1034 bpl 1032\nd 1036 movb r0,6(r1)\n\
        d 1042 br 1022\nattach -am dz 0";
    for commands in [
        multiplexer.to_owned(),
        adding_one("177560") + "set console telnet=0",
        adding_one("175620") + "set dli en,lines=2,address=17775610\nattach dli line=1,0",
        adding_one("174000") + "set dci en\nattach dci 0.0.0.0:0",
    ] {
        let mut call = Call::to(&commands);
        call.exchange(b"\xff\xfd\x01HAL", &[GREETING, b"IBM"].concat());
        assert_eq!(call.notes.contains("not on 0.0.0.0"), commands.contains("0.0.0.0"), "{}", call.notes);
    }
}

#[test]
fn options_are_answered_once_and_no_command_is_typed() {
    let mut call = Call::to(&(adding_one("176500") + "set dlo0 8b\nattach dli 0"));
    call.exchange(
        b"\xff\xfb\x1f\xff\xfd\x18\xff\xfb\x03",
        &[GREETING, b"\xff\xfe\x1f\xff\xfc\x18\xff\xfd\x03"].concat(),
    );
    call.exchange(
        b"\xff\xfb\x03\xff\xfa\x1f\0\x50\xff\xff\x18\xff\xf0a\xff\xf1\r\nb\r\0\xfe",
        b"b\x0ec\x0e\xff\xff",
    );
}

#[test]
fn a_line_without_telnet_passes_bytes_as_they_are() {
    Call::to(&(adding_one("176500") + "set dlo0 8b\nattach dli 0;notelnet"))
        .exchange(b"\xfe\r\n", b"\xff\x0e\x0b");
}

#[test]
fn the_console_keeps_its_output_for_a_late_caller() {
    let commands = "d 1000 movb #52,@#177566\nd 1006 br .\nset console telnet=0";
    Call::to(commands).exchange(b"", &[GREETING, b"*"].concat());
}
