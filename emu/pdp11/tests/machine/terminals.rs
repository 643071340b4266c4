//! The DC11, and where the serial boards answer.

use shellmound_core::{MILLISECOND, Machine};
use shellmound_pdp11::{Config, ConfigError, Pdp11, Placement};

use crate::bench::*;

const DC: u16 = 0o174000;

/// Eight DC11s, four further DL11s and two DZ11s.
fn crowded() -> Config {
    let mut config = Config::default();
    (config.dc11_lines, config.extra_lines) = (8, 4);
    (config.has_multiplexer, config.extra_multiplexers) = (true, 1);
    config
}

/// The line that a DL11 or DC11 at this address sends on, and its transmitter's vector.
fn line_and_vector(config: Config, address: u16) -> (Option<usize>, Option<u16>) {
    let mut bench = Bench::of(config, &[WAIT]);
    let vector = bench.put(address + 6, 1).put(address + 4, 0o100).finish();
    ((0..29).find(|&line| !bench.0.line(line).unwrap().take_output().is_empty()), vector)
}

/// SIMH 3.8 shows the vectors 300-374, 400-434 and 440-454 for this machine.
#[test]
fn vectors_float_as_in_simh() {
    assert_eq!(line_and_vector(crowded(), DC + 0o70), (Some(28), Some(0o374)));
    assert_eq!(line_and_vector(crowded(), 0o176500), (Some(1), Some(0o404)));
    let mut bench = Bench::of(crowded(), &[WAIT]);
    bench.put(0o160112, 0o10002).put(0o160110, 0o140).0.line(15).unwrap().send(b"z");
    assert_eq!((bench.finish(), bench.get(0o160112)), (Some(0o450), 0o101000 | u16::from(b'z')));
}

#[test]
fn boards_go_where_they_are_put() {
    let mut config = crowded();
    config.dl11_placement = Placement { address: Some(0o175610), vector: Some(0o600) };
    assert_eq!(line_and_vector(config.clone(), 0o175620), (Some(2), Some(0o614)));
    assert_eq!(Pdp11::new(config).unwrap().examine(0o17776500), None);
}

#[test]
fn a_clash_or_a_bad_vector_is_refused() {
    let refusal = |address, vector| {
        let mut config = crowded();
        config.dz11_placement = Placement { address, vector };
        Pdp11::new(config).err()
    };
    for address in [DC + 0o70, 0o174370, 0o177770, 0o160104, 0o1000] {
        assert_eq!(refusal(Some(address), None), Some(ConfigError::BadAddress("DZ11", address)));
    }
    for vector in [0o304, 0o770] {
        assert_eq!(refusal(None, Some(vector)), Some(ConfigError::BadVector("DZ11", vector)));
    }
    assert_eq!(refusal(Some(DC + 0o100), Some(0o760)), None);
}

#[test]
fn a_dc11_interrupts_when_its_carrier_changes_and_reading_clears_that() {
    let mut bench = Bench::of(crowded(), &[WAIT]);
    bench.put(DC, 0o101).0.set_carrier(21, true);
    assert_eq!((bench.finish(), bench.get(DC), bench.get(DC)), (Some(0o300), 0o140105, 0o105));
    bench.0.set_carrier(21, false);
    assert_eq!((interrupt(&mut bench), bench.get(DC)), (Some(0o300), 0o140101));
}

#[test]
fn a_dc11_loses_nothing_and_always_shows_even_parity() {
    let mut bench = Bench::of(crowded(), &[SPIN]);
    bench.0.line(21).unwrap().send(b"ho");
    for byte in b"ho" {
        bench.run_for(MILLISECOND);
        assert_eq!([DC, DC + 2, DC].map(|address| bench.get(address)), [0o200, u16::from(*byte), 0]);
    }
}
