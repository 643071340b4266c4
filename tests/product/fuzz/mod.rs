//! Damaged input gets an error: no panic, no hang and no runaway memory. Each case follows from its seed.

mod compiler;
mod images;
mod scripts;
mod shells;

use crate::support::{Ran, Scratch};
use fastrand::Rng;
use std::process::Stdio;
use std::time::{Duration, Instant};

/// A hang, however busy the host is.
const PATIENCE: Duration = Duration::from_secs(120);

/// Runs the program within bounds. It must end with one of `statuses`, or its files are kept for study.
#[track_caller]
fn survives(scratch: &Scratch, words: &[&str], statuses: &[i32], seed: u64) -> Ran {
    let file = |name| std::fs::File::create(scratch.path(name)).unwrap();
    let mut command = scratch.command(words);
    let mut child = command.stdin(Stdio::null()).stdout(file("out")).stderr(file("err")).spawn().unwrap();
    #[cfg(target_os = "linux")]
    limit_memory(&child);
    let start = Instant::now();
    while child.try_wait().unwrap().is_none() && start.elapsed() < PATIENCE {
        std::thread::sleep(Duration::from_millis(1));
    }
    child.kill().unwrap();
    let status = child.wait().unwrap();
    let ran =
        Ran::from(std::process::Output { status, stdout: scratch.read("out"), stderr: scratch.read("err") });
    assert!(
        statuses.contains(&ran.status),
        "seed {seed}, {words:?}: {status}\n{}\n{}",
        ran.err,
        keep(scratch)
    );
    ran
}

#[cfg(target_os = "linux")]
fn limit_memory(child: &std::process::Child) {
    use rustix::process::{Pid, Resource, Rlimit, prlimit};
    let most = Some(1 << 30);
    prlimit(Some(Pid::from_child(child)), Resource::Data, Rlimit { current: most, maximum: most }).unwrap();
}

/// Saves a failing case's files, and says where they are.
fn keep(scratch: &Scratch) -> String {
    let kept = tempfile::Builder::new().prefix("finding").tempdir().unwrap().keep();
    std::fs::rename(scratch.path(""), kept.join("files")).unwrap();
    format!("Its files are in {}.", kept.display())
}

fn pick<'a, T>(rng: &mut Rng, choices: &'a [T]) -> &'a T {
    &choices[rng.usize(..choices.len())]
}

/// One of `samples` with a few slips: pieces cut, repeated or brought from another, and `tokens` thrown in.
fn mutated(rng: &mut Rng, samples: &[Vec<u8>], tokens: &[&str]) -> Vec<u8> {
    let piece = |rng: &mut Rng, text: &[u8], most: usize| {
        let start = rng.usize(..=text.len());
        start..text.len().min(start + rng.usize(..=most))
    };
    let mut text = pick(rng, samples).clone();
    for _ in 0..rng.u8(1..4) {
        let place = piece(rng, &text, 6);
        let replacement = match rng.u8(..8) {
            0 => Vec::new(),
            1 => vec![rng.u8(..)],
            2 => text[place.clone()].repeat(rng.usize(2..400)),
            3 => pick(rng, tokens).repeat(rng.usize(2..400)).into(),
            4 => {
                let other = pick(rng, samples);
                other[piece(rng, other, 60)].to_vec()
            }
            _ => pick(rng, tokens).as_bytes().to_vec(),
        };
        text.splice(place, replacement);
    }
    if rng.u8(..8) == 0 {
        text.truncate(rng.usize(..=text.len()));
    }
    text
}
