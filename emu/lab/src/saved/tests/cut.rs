//! A recording that ends anywhere keeps what came before, and is never taken for whole.

use crate::saved::frames::frame;
use crate::saved::recording::{Entry, FORMAT, Recording};
use ciborium::cbor;

const VERSION_1: &[u8] = include_bytes!("../../../../../tests/product/samples/busy/pdp70-1.recording");
const VERSION_2: &[u8] = include_bytes!("../../../../../tests/product/samples/busy/pdp70-2.recording");

fn times(recording: &Recording) -> Vec<u64> {
    recording.moments().map(|moment| moment.at).collect()
}

#[test]
fn a_recording_cut_anywhere_keeps_its_beginning() {
    for sample in [VERSION_1, VERSION_2] {
        let whole = Recording::unpack(sample).unwrap();
        assert!(whole.is_whole);
        let mut kept = Vec::new();
        for end in 0..sample.len() {
            match Recording::unpack(&sample[..end]) {
                Ok(cut) => {
                    assert!(!cut.is_whole && times(&whole).starts_with(&times(&cut)), "{end}");
                    kept.push(times(&cut).len());
                }
                Err(error) => assert!(kept.is_empty(), "at {end}: {error}"),
            }
        }
        assert!(kept.is_sorted() && kept[0] == 0 && kept.last() == Some(&times(&whole).len()));
    }
}

#[test]
fn zeros_or_rubbish_after_a_failure_of_the_host_end_a_recording() {
    let unended = &VERSION_2[..VERSION_2.len() - frame(&Entry::End).unwrap().len()];
    for filler in [0, 1, 0xff] {
        let recording = Recording::unpack(&[unended, &[filler; 4096]].concat()[..]).unwrap();
        assert!(!recording.is_whole);
        assert_eq!(times(&recording), times(&Recording::unpack(VERSION_2).unwrap()));
    }
}

#[test]
fn a_sound_frame_that_is_not_understood_is_refused() {
    for (entry, cause) in [
        (cbor!("Pause"), "unknown variant `Pause`"),
        (cbor!({"Screen" => {"columns" => 80}}), "missing field `rows`"),
        (cbor!({"Screen" => {"columns" => 80, "rows" => 24, "colours" => 2}}), "unknown field `colours`"),
        (cbor!("End"), "out of order"),
    ] {
        let file = [FORMAT.first_line(), frame(&entry.unwrap()).unwrap()].concat();
        let error = Recording::unpack(&file[..]).err().unwrap().to_string();
        assert!(error.contains(cause), "{error}");
    }
    assert!(Recording::unpack(&[VERSION_2, b"more"].concat()[..]).is_err());
}
