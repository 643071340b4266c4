//! Damaged files for `boot --script`. Those for `--ini` are tried in `original_media`.

use super::{mutated, survives};
use crate::effort::cases;
use crate::support::Scratch;
use fastrand::Rng;

#[test]
fn a_damaged_script_is_followed_or_refused() {
    let samples = [
        "send \"a\\x41\\101\\e\\r\" # why\nsleep 0.5\n",
        "; note\ntimeout 3\nexpect \"\"\nEXPECT \"% \\\"\"\n",
        "sleep 1e3\n",
    ];
    let tokens =
        ["\"", "\\", "\\x", "\\777", "\n", "\r", "\0", "é", "-", "e99", "nan", "inf", "send ", "sleep "];
    for seed in 0..cases(60) {
        let scratch = Scratch::new();
        scratch.write("keys", mutated(&mut Rng::with_seed(seed), &samples.map(Vec::from), &tokens));
        // Its boot block starts with a HALT, which ends even the longest sleep.
        scratch.write("disk", [&[0, 0][..], &[1; 510]].concat());
        let ran =
            survives(&scratch, &["boot", "--attach", "rk0=disk", "--script", "keys"], &[0, 1, 125], seed);
        assert!(ran.status == 0 || ran.err.contains("keys, line "), "seed {seed}: {}", ran.err);
    }
}
