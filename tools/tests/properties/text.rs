//! Lines of text come back from every form in which people have them.

use proptest::prelude::*;
use shellmound_tools::text::{Contents, mend};

/// It is long and varied enough for each form to be known without a doubt.
fn lines() -> impl Strategy<Value = String> {
    "([ -~\t]{0,30}\n){0,5}".prop_map(|rest| format!("echo what a command file might say\n{rest}"))
}

fn with_parity(text: &[u8], odd: u32) -> Vec<u8> {
    text.iter().map(|&byte| byte | u8::from(byte.count_ones() % 2 != odd) << 7).collect()
}

fn as_utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

/// Leading blanks are counted, every character has its high bit, and each line fills whole words.
fn as_prime(text: &str) -> Vec<u8> {
    let line = |line: &str| {
        let rest = line.trim_start_matches(' ');
        let mut bytes = if rest == line { vec![] } else { vec![0o221, (line.len() - rest.len()) as u8] };
        bytes.extend(rest.bytes().map(|byte| byte | 0x80));
        bytes.resize(bytes.len().next_multiple_of(2), 0);
        bytes
    };
    text.split_inclusive('\n').flat_map(line).collect()
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(2000))]

    #[test]
    fn every_form_is_undone(
        text in lines(),
        line_end in prop::sample::select(&["\n", "\r\n", "\r"][..]),
        form in 0..9,
        padding in prop::sample::select(vec![&b""[..], b"\x1a", b"\0\0\0\0"]),
    ) {
        let ended = text.replace('\n', line_end);
        let marked = format!("\u{feff}{ended}");
        let bytes = match form {
            0 => ended.into_bytes(),
            1 => marked.into_bytes(),
            2 => as_utf16(&marked, u16::to_le_bytes),
            3 => as_utf16(&marked, u16::to_be_bytes),
            4 => as_utf16(&ended, u16::to_le_bytes),
            5 => as_utf16(&ended, u16::to_be_bytes),
            6 => with_parity(ended.as_bytes(), 0),
            7 => with_parity(ended.as_bytes(), 1),
            _ => as_prime(&text),
        };
        let mended = mend(&[&bytes[..], padding].concat(), Contents::Text);
        // Odd parity marks neither a blank nor a CR, so such text could be Latin-1. The user is told.
        if form == 7 && line_end == "\r" {
            prop_assert!(mended.doubt.is_some());
        } else {
            prop_assert_eq!(String::from_utf8_lossy(&mended.bytes), text);
        }
    }

    #[test]
    fn sound_text_in_any_script_is_left_alone(text in "(\\PC{0,20}\n){1,4}") {
        for contents in [Contents::Text, Contents::Unknown] {
            prop_assert_eq!(mend(text.as_bytes(), contents).bytes, text.as_bytes());
        }
    }

    #[test]
    fn random_data_is_left_alone(bytes in prop::collection::vec(any::<u8>(), 64..600)) {
        prop_assert_eq!(mend(&bytes, Contents::Unknown).bytes, bytes);
    }
}
