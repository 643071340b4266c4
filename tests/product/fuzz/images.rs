//! Damaged file systems, through `disk`.

use super::{pick, survives};
use crate::effort::cases;
use crate::support::Scratch;
use fastrand::Rng;

const BLOCK_BYTES: usize = 512;

/// Small, but with directories and an indirect block. The files hold only `x`.
fn sound_image(options: &[&str]) -> Vec<u8> {
    let scratch = Scratch::new();
    for (name, length) in [("a/b/small", 5), ("a/large", 7000), ("c/empty", 0), ("top", 600)] {
        scratch.write(&format!("tree/{name}"), "x".repeat(length));
    }
    scratch
        .shellmound(&[&["disk", "new", "image", "--blocks", "100", "--from", "tree"], options].concat())
        .ok();
    scratch.read("image")
}

/// Changes words in and beside those that give the image its structure.
fn damaged(rng: &mut Rng, sound: &[u8]) -> Vec<u8> {
    let is_structure = |&at: &usize| !matches!(sound[at..at + 2], [0, 0] | [b'x', b'x']);
    let places: Vec<usize> = (BLOCK_BYTES..sound.len() - 4).step_by(2).filter(is_structure).collect();
    let mut image = sound.to_vec();
    for _ in 0..rng.u8(1..12) {
        let at = pick(rng, &places) + 2 * rng.usize(..2) - 2 * rng.usize(..2);
        let words = [0, 0xffff, 0o40755, 0o150755, rng.u16(..), rng.u16(..10), rng.u16(..110)];
        image[at..at + 2].copy_from_slice(&pick(rng, &words).to_le_bytes());
    }
    if rng.u8(..10) == 0 {
        image.truncate(rng.usize(..image.len()));
    }
    image
}

#[test]
fn a_damaged_image_is_read_and_changed_or_else_refused() {
    let sound = [sound_image(&[]), sound_image(&["--sixth"])];
    let mut repaired = 0;
    for seed in 0..cases(40) {
        let (scratch, mut rng) = (Scratch::new(), Rng::with_seed(seed));
        scratch.write("image", damaged(&mut rng, &sound[seed as usize % 2]));
        scratch.write("new", "y".repeat(6000));
        let disk = |words: &str, statuses: &[i32]| {
            survives(
                &scratch,
                &["disk"].into_iter().chain(words.split(' ')).collect::<Vec<_>>(),
                statuses,
                seed,
            )
        };
        for words in ["ls -lR image", "get image / got", "put image new /a", "rm -r image c"] {
            disk(words, &[0, 125]);
        }
        if disk("check --repair image", &[0, 125]).out.contains("repaired") {
            disk("check image", &[0]);
            repaired += 1;
        }
    }
    assert!(repaired > 0, "the damage never got past the superblock");
}
