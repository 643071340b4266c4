//! MSCP disks and TMSCP tapes, driven through their rings.

use fastrand::Rng;
use shellmound_core::{MILLISECOND, Machine, SECOND};

use crate::bench::*;
use crate::effort::cases;

const VECTOR: u16 = 0o154;
const RINGS: u16 = 0o6004;
const RESPONSE: u16 = 0o6100;
const COMMAND: u16 = 0o6200;
const BUFFER: u16 = 0o10000;

const UNIT_STATUS: u16 = 3;
const ONLINE: u16 = 9;
const COMPARE: u16 = 32;
const READ: u16 = 33;
const WRITE: u16 = 34;
const WRITE_MARK: u16 = 36;
const REPOSITION: u16 = 37;
const CLEAR_EXCEPTION: u16 = 0o20000;

struct Host {
    bench: Bench,
    ip: u16,
    connection: u16,
}

impl Host {
    /// Each step of initialisation interrupts, and shows its own bit.
    fn new(drive: &str, image: Vec<u8>) -> Self {
        let (ip, connection, model) =
            if drive.starts_with("rq") { (0o172150, 0, 6) } else { (0o174500, 0o400, 3) };
        let (mut bench, setup) = (with(drive, image), 0o100200 | (VECTOR / 4));
        assert_eq!(bench.get(ip + 2), 0o4500);
        for (word, shown) in [(setup, 0o10200), (RINGS, 0o20000 | setup & 0o377), (0, 0o40003 | model << 4)] {
            assert_eq!((interrupt(bench.put(ip + 2, word)), bench.get(ip + 2)), (Some(VECTOR), shown));
        }
        assert_eq!(bench.put(ip + 2, 1).get(ip + 2), 0);
        Self { bench, ip, connection }
    }

    fn send(&mut self, [unit, opcode, modifiers]: [u16; 3], rest: &[u16]) {
        let bench = self.bench.load(COMMAND - 4, &[60, self.connection]).load(COMMAND, &[0; 30]);
        bench.load(COMMAND, &[0o77, 0, unit, 0, opcode, modifiers]).load(COMMAND + 12, rest);
        bench.load(RINGS, &[RESPONSE, 0o140000, COMMAND, 0o100000]).get(self.ip);
    }

    /// Gives the status.
    fn ask(&mut self, head: [u16; 3], rest: &[u16]) -> u16 {
        self.send(head, rest);
        assert_eq!((interrupt(&mut self.bench), self.word(0)), (Some(VECTOR), 0o77));
        self.word(10)
    }

    fn word(&mut self, offset: u16) -> u16 {
        self.bench.get(RESPONSE + offset)
    }

    fn transfer(&mut self, opcode: u16, bytes: u16, block: u16) -> u16 {
        self.ask([0, opcode, 0], &[bytes, 0, BUFFER, 0, 0, 0, 0, 0, block])
    }

    fn online(mut self) -> Self {
        assert_eq!(self.ask([0, ONLINE, 0], &[]), 0);
        self
    }
}

#[test]
fn a_disk_tells_its_type_and_size_and_the_first_answer_brings_the_credits() {
    let mut host = Host::new("rq0", Vec::new());
    host.bench.0.set_drive_type("rq0", "ra81").unwrap();
    let mut host = host.online();
    assert_eq!([8, 28, 30, 36, 38].map(|offset| host.word(offset)), [0o211, 0x1051, 0x2564, 0x98c0, 0xd]);
    assert_eq!([RESPONSE - 4, RESPONSE - 2, RINGS - 2].map(|address| host.bench.get(address)), [44, 15, 1]);
    assert_eq!((host.ask([0, ONLINE, 0], &[]), host.bench.get(RESPONSE - 2)), (0o400, 1));
}

#[test]
fn a_search_for_units_wraps_round() {
    let mut host = Host::new("rq0", Vec::new());
    assert_eq!(
        [0, 1, 4].map(|unit| (host.ask([unit, UNIT_STATUS, 1], &[]), host.word(4))),
        [(4, 0), (0o43, 1), (4, 0)]
    );
    assert_eq!(host.ask([4, UNIT_STATUS, 0], &[]), 3);
}

#[test]
fn a_disk_writes_whole_blocks_and_reads_and_compares_them() {
    let mut host = Host::new("rq0", vec![7; 2048]).online();
    host.bench.put(BUFFER + 512, 0o1234);
    assert_eq!((host.transfer(WRITE, 514, 1), host.word(12)), (0, 514));
    assert_eq!(
        contents(&mut host.bench, "rq0")[1024..1538],
        [&bytes_of(&[0o1234])[..], &[0; 510], &[7, 7]].concat()
    );
    assert_eq!([1, 0].map(|block| host.transfer(COMPARE, 514, block)), [0, 7]);
    assert_eq!((host.transfer(READ, 2, 2), host.bench.get(BUFFER)), (0, 0o1234));
}

#[test]
fn a_disk_names_what_is_wrong_with_a_command() {
    let mut host = Host::new("rq0", vec![0; 800 * 512]);
    assert_eq!(host.transfer(READ, 2, 0), 4, "it is not on line");
    let mut host = host.online();
    host.bench.0.disk("rq0").unwrap().set_write_protected(true);
    let commands = [(READ, 1, 0), (READ, 512, 800), (READ, 514, 799), (WRITE, 2, 0), (63, 0, 0)];
    assert_eq!(
        commands.map(|(opcode, bytes, block)| host.transfer(opcode, bytes, block)),
        [0x49, 0x1c01, 0xc01, 0x2006, 0x801]
    );
    assert_eq!(host.ask([0, READ, 0], &[2, 0, 0, 0o77]), 0x69, "there is no such memory");
}

#[test]
fn rings_in_missing_memory_are_a_fatal_error() {
    let mut bench = with("rq0", Vec::new());
    bench.load(START, &[SPIN]);
    for word in [0o100000, 0, 0o77] {
        bench.put(0o172152, word).run_for(MILLISECOND);
    }
    assert_eq!((bench.get(0o172152), bench.put(0o172150, 0).get(0o172152)), (0o100007, 0o4500));
}

#[test]
fn after_a_mark_a_tape_moves_only_when_the_exception_is_cleared() {
    let mut host = Host::new("tq0", tape_of(&[b"one", b"", b"longer"])).online();
    assert_eq!((host.transfer(READ, 4, 0), host.word(12), host.word(28)), (0, 3, 1));
    assert_eq!([(); 2].map(|()| (host.transfer(READ, 4, 0), host.word(8) >> 8)), [(14, 0o20), (18, 0o20)]);
    assert_eq!(
        (host.ask([0, READ, CLEAR_EXCEPTION], &[4, 0, BUFFER]), host.word(12), host.word(32)),
        (16, 4, 6)
    );
}

#[test]
fn a_tape_is_positioned_by_marks_and_records_and_stops_at_its_logical_end() {
    let mut host = Host::new("tq0", tape_of(&[b"a", b"", b"b", b"c", b"", b""])).online();
    let mut go = |modifiers, records, marks| {
        (
            host.ask([0, REPOSITION, CLEAR_EXCEPTION | modifiers], &[records, 0, marks]),
            [12, 16, 28].map(|offset| host.word(offset)),
        )
    };
    assert_eq!(go(0, 1, 1), (0, [1, 1, 3]));
    assert_eq!(go(0o200, 0, 9), (19, [0, 1, 5]));
    assert_eq!(go(0o14, 4, 0), (0, [4, 0, 1]), "back by objects");
    assert_eq!(go(0o10, 2, 0), (13, [1, 0, 0]));
    assert_eq!(go(0o2, 5, 0), (14, [1, 0, 2]), "a rewind, and then a mark stops it");
}

#[test]
fn a_tape_writes_records_and_marks() {
    let mut host = Host::new("tq0", Vec::new()).online();
    host.bench.load(BUFFER, &[0x6261, 0x63]);
    assert_eq!([host.transfer(WRITE, 3, 0), host.ask([0, WRITE_MARK, 0], &[])], [0, 0]);
    assert_eq!(contents(&mut host.bench, "tq0"), tape_of(&[b"abc", b""]));
}

#[test]
fn every_random_command_is_answered() {
    let mut rng = Rng::with_seed(3);
    for drive in ["rq0", "tq0"] {
        let mut host = Host::new(drive, tape_of(&[b"one", b"", b"two"])).online();
        for _ in 0..cases(2000) {
            let opcode = rng.choice([rng.clone().u16(..40), ONLINE, READ, WRITE, REPOSITION]).unwrap();
            let mut rest = [(); 12].map(|()| rng.u16(..) & [0, 0, 0o16, !0][rng.usize(..4)]);
            // The rings and the vectors are spared, and no disk is erased from end to end.
            (rest[1], rest[2]) = (rest[1] & 0o100001, rest[2] | BUFFER);
            rest[3] &= 0o76;
            host.send([rng.u16(..6) / 5 * rng.u16(..), opcode, rng.u16(..)], &rest);
            host.bench.put(PSW, 0).set(SP, STACK).set(PC, START).0.resume();
            host.bench.run_for(100 * SECOND);
            assert_eq!((host.bench.finish(), host.word(8) & 0o200), (Some(VECTOR), 0o200));
        }
    }
}
