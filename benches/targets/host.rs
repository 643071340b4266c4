//! What the program asks of its host: memory, time to start and to idle, and how well it keeps real time.

use crate::peer::Peer;
use crate::support::{PROGRAM, in_benches, text};
use crate::{median, verdict};
use std::path::Path;
use std::time::{Duration, Instant};

pub fn measure() {
    let folder = tempfile::tempdir().unwrap();
    println!("On the host                                    figure  at most");
    let row = |title: String, figure: f64, most: f64| {
        println!("{title:<44} {figure:8.3} {most:8.2}  {}", verdict(figure <= most))
    };
    for machine in ["pdp11", "prime"] {
        let folder = folder.path();
        row(
            format!("{machine}: seconds to the prompt"),
            median((0..5).map(|_| start(machine, folder)).collect()),
            0.1,
        );
        row(format!("{machine}: % of a core when idle"), idle(machine, folder), 2.0);
        row(format!("{machine}: MB at the peak of bourne/pipeline"), memory(machine, folder), 32.0);
        let [small, large] = [10_000, 100_000].map(|lines| filter(machine, lines, folder));
        row(format!("{machine}: time for ten times the input"), large / small, 11.0);
        row(format!("{machine}: % off the real pace, first second"), pace(machine, folder), 2.0);
        row(format!("{machine}: % off a Teletype at 110 baud"), teletype(machine, folder), 2.0);
    }
}

fn at_prompt(machine: &str, options: &[&str], folder: &Path) -> Peer {
    let mut peer = Peer::start(
        PROGRAM,
        &[&["boot", machine, "--scratch", "--shell", "mashey"], options].concat(),
        folder,
    );
    peer.expect("% ");
    peer
}

fn start(machine: &str, folder: &Path) -> f64 {
    let started = Instant::now();
    let _running = at_prompt(machine, &[], folder);
    started.elapsed().as_secs_f64()
}

fn idle(machine: &str, folder: &Path) -> f64 {
    let (peer, span) = (at_prompt(machine, &[], folder), Duration::from_secs(3));
    let before = peer.processor_time();
    std::thread::sleep(span);
    100.0 * (peer.processor_time() - before).div_duration_f64(span)
}

/// A `run` that has done `commands`, and now waits so that it can be looked at.
fn after(machine: &str, put: &Path, commands: &str, folder: &Path) -> Peer {
    let file = format!("{commands}; echo finished; read line");
    let mut peer = Peer::start(
        PROGRAM,
        &["run", "--machine", machine, "--shell", "bourne", "--put", text(put), "-c", &file],
        folder,
    );
    peer.expect("finished");
    peer
}

fn memory(machine: &str, folder: &Path) -> f64 {
    after(machine, &in_benches("workloads/bourne/pipeline"), "sh pipeline", folder).peak_kilobytes() as f64
        / 1024.0
}

fn filter(machine: &str, lines: usize, folder: &Path) -> f64 {
    let input = folder.join("input");
    std::fs::write(&input, "a line of thirty characters..\n".repeat(lines)).unwrap();
    let time = |_| {
        after(machine, &input, "tr a-z A-Z <input | grep LINE | wc", folder).processor_time().as_secs_f64()
    };
    median((0..3).map(time).collect())
}

/// A script's `sleep` is on the emulated clock, and the first second is mostly booting.
fn pace(machine: &str, folder: &Path) -> f64 {
    let time = |seconds: u32| {
        std::fs::write(folder.join("keys"), format!("sleep {seconds}\n")).unwrap();
        let (started, keys) = (Instant::now(), folder.join("keys"));
        crate::support::shellmound(&[
            "boot",
            machine,
            "--scratch",
            "--speed",
            "real",
            "--script",
            text(&keys),
        ]);
        started.elapsed().as_secs_f64()
    };
    // Starting a process only ever takes longer than it must, so the least times are the truest.
    let least = |seconds| (0..5).map(|_| time(seconds)).fold(f64::MAX, f64::min);
    100.0 * (least(1) - least(0) - 1.0).abs()
}

/// A Teletype prints ten characters a second.
fn teletype(machine: &str, folder: &Path) -> f64 {
    let mut peer = at_prompt(machine, &["--baud", "110"], folder);
    peer.send(&format!("echo a{}z\r", "-".repeat(39)));
    peer.expect("\na");
    let started = Instant::now();
    peer.expect("z");
    100.0 * (started.elapsed().as_secs_f64() / 4.0 - 1.0).abs()
}
