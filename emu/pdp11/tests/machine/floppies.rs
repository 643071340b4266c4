//! The RX11 and the RX211.

use shellmound_core::{Machine, SECOND};
use shellmound_pdp11::ConfigError;

use crate::bench::*;

const RXCS: u16 = 0o177170;
const RXDB: u16 = 0o177172;
const BUFFER: u16 = 0o10000;

const FILL: u16 = 0;
const EMPTY: u16 = 2;
const WRITE: u16 = 4;
const READ: u16 = 6;
const SET_DENSITY: u16 = 0o10;
const READ_ERROR: u16 = 0o16;
const DOUBLE: u16 = 0o400;

/// Gives each parameter when it is asked for, and says whether the function succeeded.
fn rx(bench: &mut Bench, function: u16, parameters: &[u16]) -> bool {
    bench.put(RXCS, function | 0o101);
    for &parameter in parameters {
        assert_eq!(bench.get(RXCS) & 0o240, 0o200);
        bench.put(RXDB, parameter);
    }
    bench.put(PSW, 0).set(SP, STACK).set(PC, START).0.resume();
    bench.run_for(20 * SECOND);
    assert_eq!((bench.finish(), bench.get(RXCS) & 0o240), (Some(0o264), 0o40));
    bench.get(RXCS) & 0o100000 == 0
}

#[test]
fn an_rx01_passes_a_sector_byte_by_byte() {
    let (mut bench, bytes) = (with("rx0", Vec::new()), Vec::from_iter(0..128));
    assert!(rx(&mut bench, FILL, &bytes) && rx(&mut bench, WRITE, &[3, 2]));
    assert_eq!(contents(&mut bench, "rx0")[(2 * 26 + 2) * 128..], Vec::from_iter(0..128));
    assert!(rx(&mut bench, FILL, &[0; 128]) && rx(&mut bench, READ, &[3, 2]));
    bench.put(RXCS, EMPTY | 1);
    assert_eq!([(); 128].map(|()| bench.get(RXDB))[..], bytes);
}

#[test]
fn a_deleted_data_mark_lasts_until_the_sector_is_written_again() {
    let mut bench = with("rx0", Vec::new());
    for (function, mark) in [(0o14, 0o100), (WRITE, 0)] {
        assert!(rx(&mut bench, function, &[1, 1]) && rx(&mut bench, READ, &[1, 1]));
        assert_eq!(bench.get(RXDB) & 0o100, mark);
    }
}

#[test]
fn an_rx01_names_its_errors() {
    for (function, place, code) in
        [(READ, [1, 77], 0o40), (READ, [0, 1], 0o70), (READ | 0o20, [1, 1], 0o110), (WRITE, [1, 1], 0o100)]
    {
        let mut bench = with("rx0", Vec::new());
        bench.0.disk("rx0").unwrap().set_write_protected(true);
        assert!(!rx(&mut bench, function, &place) && rx(&mut bench, READ_ERROR, &[]));
        assert_eq!(bench.get(RXDB), code);
    }
}

#[test]
fn an_rx02_moves_its_buffer_to_and_from_memory() {
    let mut bench = with("ry0", Vec::new());
    assert!(
        rx(bench.load(BUFFER, &[1, 2, 3]), FILL | DOUBLE, &[2, BUFFER])
            && rx(&mut bench, WRITE | DOUBLE, &[2, 0])
    );
    assert_eq!(contents(&mut bench, "ry0")[256..][..6], bytes_of(&[1, 2, 0]));
    assert!(rx(&mut bench, READ | DOUBLE, &[2, 0]) && rx(&mut bench, EMPTY | DOUBLE, &[128, BUFFER + 2]));
    assert_eq!(bench.get(BUFFER + 4), 2);
    assert!(!rx(&mut bench, EMPTY, &[65, BUFFER]) && bench.get(RXDB) & 0o2000 != 0);
}

#[test]
fn an_rx02_reads_only_in_the_density_that_it_has_formatted() {
    let mut bench = with("ry0", vec![1; 77 * 26 * 128]);
    assert!(!rx(&mut bench, READ | DOUBLE, &[1, 1]) && bench.get(RXDB) == 0o220);
    assert!(!rx(&mut bench, SET_DENSITY | DOUBLE, &[0]) && rx(&mut bench, SET_DENSITY | DOUBLE, &[0o111]));
    assert!(rx(&mut bench, READ | DOUBLE, &[1, 1]) && contents(&mut bench, "ry0") == [0; 77 * 26 * 256]);
}

#[test]
fn the_two_controllers_cannot_both_be_fitted() {
    assert_eq!(Bench::new(&[]).0.examine(0o17777170), None);
    assert_eq!(with("rx0", Vec::new()).0.fit("ry"), Err(ConfigError::AddressInUse("ry".into())));
}
