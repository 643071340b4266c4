//! A page that is sent all at once reaches each system whole.

use crate::original::{attachment, converse};
use crate::original_media::{follow, with_images};
use crate::support::Scratch;

fn page() -> Vec<String> {
    let mut rng = fastrand::Rng::with_seed(1);
    (0..60).map(|_| (0..59).map(|_| rng.digit(36).to_ascii_uppercase()).collect()).collect()
}

/// `PAGE` in the dialogue stands for the lines, which must all be printed again after `SHOWN`.
#[track_caller]
fn paste(drive: &str, name: &str, dialogue: &str) {
    let (page, options) = (page(), ["--scratch", &attachment(drive, name)]);
    let ran = converse(&Scratch::new(), &options, &dialogue.replace("PAGE", &page.join("\\r")));
    let shown = ran.ok().to_ascii_uppercase().rsplit_once("SHOWN").unwrap().1.to_owned();
    assert_eq!(page.iter().filter(|line| shown.contains(*line)).count(), page.len(), "{name}");
}

#[test]
fn a_guest_that_drops_keys_while_it_prints_gets_them_all() {
    // It takes a key, prints it twice, and then throws away any key that has come meanwhile.
    let program = "d 1000 tstb @#177560\nd 1004 bpl 1000\nd 1006 movb @#177562,r0\nd 1012 mov #2,r1\n\
        d 1016 movb r0,@#177566\nd 1022 tstb @#177564\nd 1026 bpl 1022\nd 1030 sob r1,1016\n\
        d 1032 tst @#177562\nd 1036 br 1000\nsend \"pasted\"\ngo 1000";
    assert_eq!(follow(&with_images(), program).ok(), "ppaasstteedd");
}

#[test]
#[ignore = "needs v5.dsk, v6.dsk, pwb.dsk, v7.dsk and rl0.dsk in SHELLMOUND_MEDIA"]
fn unix_loses_nothing_even_if_nothing_reads_at_first() {
    for (drive, name, start) in [
        ("rk0", "v5.dsk", "@ => unix\n login:  => root\n"),
        ("rk0", "v6.dsk", "@ => unix\n login:  => root\n"),
        ("rp0", "pwb.dsk", "# => \\0600\n = => unix\n login:  => root\n"),
        ("rp0", "v7.dsk", " => boot\n :  => hp(0,0)unix\n"),
        ("rl0", "rl0.dsk", ":  => rl(0,0)rlunix\n"),
    ] {
        paste(
            drive,
            name,
            &format!("{start} #  => sleep 30; cat >p\n => PAGE\n => \\004\n #  => echo shown; cat p\n~60"),
        );
    }
}

#[test]
#[ignore = "needs rk1.dsk in SHELLMOUND_MEDIA"]
fn rt11_keeps_the_keys_in_order() {
    let dialogue =
        "D 56=0\n . => COPY/NOLOG TT: SHOWN.TXT\n ^ => PAGE\n => \\032\n~200\n => TYPE SHOWN.TXT\n~60";
    paste("rk0", "rk1.dsk", dialogue);
}
