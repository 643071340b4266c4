//! The short forms of `boot`.

use super::boot::Boot;
use clap::CommandFactory;
use shellmound_lab::systems::catalogue;
use std::ffi::OsString;

/// Wherever they stand among its options, `FILE.ini` becomes `--ini FILE.ini`, and `v6` becomes
/// `--system v6`. With such a file, the word `boot` may be left out.
pub fn spelt_out(mut words: Vec<OsString>) -> Vec<OsString> {
    let is_ini = |word: &OsString| word.to_string_lossy().to_ascii_lowercase().ends_with(".ini");
    if operands(&words, 1).first().is_some_and(|&at| is_ini(&words[at])) {
        words.insert(1, "boot".into());
    }
    if words.get(1).is_some_and(|word| word == "boot") {
        for at in operands(&words, 2).into_iter().rev() {
            if is_ini(&words[at]) {
                words.insert(at, "--ini".into());
            } else if words[at].to_str().and_then(catalogue::find).is_some() {
                words.insert(at, "--system".into());
            }
        }
    }
    words
}

/// The places, from `first` on, of the words that are neither options of `boot` nor their values.
fn operands(words: &[OsString], first: usize) -> Vec<usize> {
    let boot = Boot::command();
    let takes_value = |word: &OsString| {
        let name = word.to_str().and_then(|word| word.strip_prefix("--"));
        name.is_some()
            && boot
                .get_arguments()
                .any(|option| option.get_long() == name && option.get_action().takes_values())
    };
    let is_option = |word: &OsString| word.as_encoded_bytes().starts_with(b"-");
    (first..words.len()).filter(|&at| !is_option(&words[at]) && !takes_value(&words[at - 1])).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn options_may_stand_on_either_side_of_a_command_file_or_a_system() {
        for (short, long) in [
            ("a.ini", "boot --ini a.ini"),
            ("--scratch a.INI", "boot --scratch --ini a.INI"),
            ("boot --model 11/40 pdp11 --scratch a.ini", "boot --model 11/40 pdp11 --scratch --ini a.ini"),
            ("boot a.ini pdp11 --script b.ini", "boot --ini a.ini pdp11 --script b.ini"),
            ("boot --script v7 --baud=300 v6", "boot --script v7 --baud=300 --system v6"),
            ("boot --ini a.ini", "boot --ini a.ini"),
            ("run a.ini v6", "run a.ini v6"),
        ] {
            let words =
                |line| format!("shellmound {line}").split(' ').map(OsString::from).collect::<Vec<_>>();
            assert_eq!(spelt_out(words(short)), words(long));
        }
    }
}
