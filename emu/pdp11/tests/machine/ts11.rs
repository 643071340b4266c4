//! The TS11 tape drive.

use fastrand::Rng;
use shellmound_pdp11::ConfigError;

use crate::bench::*;

const TSDB: u16 = 0o172520;
const TSSR: u16 = 0o172522;
const PACKET: u16 = 0o6000;
const SETTINGS: u16 = 0o6010;
const MESSAGE: u16 = 0o6020;
const DATA: u16 = 0o10000;

const READ: u16 = 1;
const WRITE: u16 = 5;
const POSITION: u16 = 0o10;
const WRITE_MARK: u16 = 0o11;
const MODE: u16 = 0o400;
const SWAP: u16 = 0o10000;
const CLEAR_VOLUME_CHECK: u16 = 0o40000;

/// Gives the class of termination, the residue and the top bits of the extended status.
fn obey(bench: &mut Bench, command: u16, address: u16, length: u16) -> (u16, u16, u16) {
    bench.load(PACKET, &[0o100200 | command, address, 0, length]).put(TSDB, PACKET);
    assert_eq!(interrupt(bench), Some(0o224));
    (bench.get(TSSR) >> 1 & 7, bench.get(MESSAGE + 4), bench.get(MESSAGE + 6) & 0o177400)
}

fn ready(records: &[&[u8]]) -> Bench {
    let mut bench = with("ts0", tape_of(records));
    assert_eq!(bench.get(TSSR), 0o2200);
    bench.load(SETTINGS, &[MESSAGE, 0, 14, 0o200]);
    assert_eq!(obey(&mut bench, 4, SETTINGS, 8).0, 0);
    assert_eq!(obey(&mut bench, READ, DATA, 2), (3, 0, 0o2000), "the host has not cleared the volume check");
    obey(&mut bench, CLEAR_VOLUME_CHECK | 0o17, 0, 0);
    bench
}

#[test]
fn records_are_read_both_ways_and_their_lengths_reported() {
    let mut bench = ready(&[b"abcd", b"efgh", b""]);
    assert_eq!(obey(&mut bench, READ, DATA, 10), (2, 6, 0o40000));
    assert_eq!(obey(&mut bench, READ | SWAP, DATA + 4, 2), (2, 0, 0o10000));
    assert_eq!(obey(&mut bench, READ | MODE, DATA + 6, 2), (2, 0, 0o10000));
    assert_eq!(bytes_of(&[0, 2, 4, 6].map(|offset| bench.get(DATA + offset))), b"abcdfegh");
    assert_eq!(obey(&mut bench, POSITION, 5, 0), (2, 3, 0o140000));
    assert_eq!(obey(&mut bench, READ, DATA, 2).0, 6);
}

#[test]
fn what_is_written_is_a_tape_whose_logical_end_stops_a_search() {
    let mut bench = ready(&[]);
    assert_eq!(obey(bench.put(DATA, u16::from_le_bytes(*b"hi")), WRITE, DATA, 2), (0, 0, 0));
    (0..2).for_each(|_| assert_eq!(obey(&mut bench, WRITE_MARK, 0, 0).0, 0));
    assert_eq!(contents(&mut bench, "ts0"), tape_of(&[b"hi", b"", b""]));
    obey(&mut bench, POSITION | (4 * MODE), 0, 0);
    assert_eq!(obey(&mut bench, POSITION | (2 * MODE), 9, 0), (2, 7, 0o160000));
    assert_eq!(bench.0.fit("tm"), Err(ConfigError::AddressInUse("tm".into())));
}

#[test]
fn every_random_command_ends() {
    let (mut bench, mut rng) = (ready(&[b"abc", b"", b"defg", b"", b""]), Rng::with_seed(11));
    bench.put(PSW, 0o340).set(PC, START).0.resume();
    for _ in 0..2000 {
        let high = [0, 3, rng.u16(..)][rng.usize(..3)];
        bench.load(PACKET, &[0o100000 | rng.u16(..) & 0o73417, rng.u16(..) | 0o100000, high, rng.u16(..600)]);
        bench.put(TSDB, PACKET).run_for(100 * shellmound_core::SECOND);
        assert_eq!(bench.get(TSSR) & 0o200, 0o200);
        bench.load(PACKET, &[0o140004, SETTINGS, 0, 8]).put(TSDB, PACKET).run_for(shellmound_core::SECOND);
    }
}
