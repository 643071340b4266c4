//! Our emulator against SIMH and p50em, each on the same disk, by the host's processor time.

use crate::originals::SEVENTH;
use crate::peer::{FIRST_DISK, Peer};
use crate::support::{PROGRAM, expected_output, in_benches, shellmound, text};
use crate::{median, verdict};
use rustix::thread::{CpuSet, sched_getcpu, sched_setaffinity};
use std::path::Path;
use std::time::Duration;

const TARGET: f64 = 4.0;
const ROUNDS: usize = 15;

pub fn compare() {
    std::thread::spawn(compare_on_one_core).join().unwrap();
}

/// The cores of a shared host differ in speed from moment to moment. The runners inherit this thread's.
fn compare_on_one_core() {
    let mut core = CpuSet::new();
    core.set(sched_getcpu());
    sched_setaffinity(None, &core).unwrap();
    let (folder, workload) = (tempfile::tempdir().unwrap(), in_benches("workloads/bourne/builtins"));
    println!("Host seconds, builtins    ours      peer  ratio  at least");
    race("SIMH, Seventh Edition", &workload, "sh work", "# ", on_seventh_edition(&workload, folder.path()));
    race(
        "p50em, our Prime disk",
        &workload,
        "bourne /tmp/work",
        "] ",
        on_our_prime_disk(&workload, folder.path()),
    );
}

/// They take turns, so that both meet the same load on the host.
fn race(title: &str, workload: &Path, command: &str, prompt: &str, mut runners: [Peer; 2]) {
    let last_line = expected_output(workload).lines().last().unwrap().to_owned();
    let time = |runner: &mut Peer| {
        let before = runner.processor_time();
        runner.send(&format!("{command}\r"));
        runner.expect(&last_line);
        let time = runner.processor_time() - before;
        runner.expect(prompt);
        time.as_secs_f64()
    };
    let rounds: Vec<[f64; 2]> = (0..ROUNDS).map(|_| runners.each_mut().map(time)).collect();
    let [ours, theirs] = [0, 1].map(|side| median(rounds.iter().map(|round| round[side]).collect()));
    let ratio = median(rounds.iter().map(|[ours, theirs]| theirs / ours).collect());
    println!("{title:<22} {ours:7.3} {theirs:9.3} {ratio:6.2} {TARGET:9}  {}", verdict(ratio >= TARGET));
}

fn on_seventh_edition(workload: &Path, folder: &Path) -> [Peer; 2] {
    let disk = SEVENTH.disk_with(workload, folder);
    // Idling keeps SIMH from using a core between its turns.
    let commands = format!(
        "set cpu 11/70\nset cpu 2M\nset cpu idle\nset rp0 rp06\nattach rp0 {}\nboot rp0\n",
        text(&disk)
    );
    std::fs::write(folder.join("boot.ini"), commands).unwrap();
    std::fs::copy(&disk, folder.join("ours.dsk")).unwrap();
    let ours =
        Peer::start(PROGRAM, &["boot", "pdp11", "--model", "11/70", "--attach", "rp0=ours.dsk"], folder);
    [ours, Peer::start("pdp11", &["boot.ini"], folder)].map(|mut runner| {
        for (prompt, answer) in SEVENTH.dialogue {
            runner.expect(prompt);
            std::thread::sleep(Duration::from_millis(500));
            runner.send(&format!("{answer}\r"));
        }
        runner.expect("# ");
        runner
    })
}

fn on_our_prime_disk(workload: &Path, folder: &Path) -> [Peer; 2] {
    let disk = folder.join(FIRST_DISK);
    shellmound(&["disk", "export", "prime", text(&disk)]);
    let ours = Peer::start(PROGRAM, &["boot", "prime", "--scratch"], folder);
    [ours, Peer::p50em(folder, "14114")].map(|mut runner| {
        runner.expect("] ");
        runner.send("/bin/cat >/tmp/work\r");
        for line in std::fs::read_to_string(workload).unwrap().lines() {
            std::thread::sleep(Duration::from_millis(200));
            runner.send(&format!("{line}\r"));
        }
        runner.send("\x04");
        runner.expect("] ");
        runner
    })
}
