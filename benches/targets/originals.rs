//! Our shells on our system against the originals on theirs, all on our 11/70's emulated clock.

use crate::peer::media;
use crate::support::{expected_output, in_benches, run_workload, shellmound, text};
use crate::verdict;
use std::path::{Path, PathBuf};

pub struct Edition {
    disk: &'static str,
    drive: &'static str,
    /// Each prompt from power on, with its answer.
    pub dialogue: &'static [(&'static str, &'static str)],
}

const SIXTH: Edition = Edition {
    disk: "v6.dsk",
    drive: "rk0",
    dialogue: &[("@", "unix"), ("login: ", "root"), ("# ", "chdir /tmp")],
};
pub const SEVENTH: Edition = Edition {
    disk: "v7.dsk",
    drive: "rp0",
    dialogue: &[("", "boot"), (": ", "hp(0,0)unix"), ("# ", "stty -lcase; cd /tmp")],
};

const TARGETS: [(&str, &Edition, f64); 6] = [
    ("bourne/builtins", &SEVENTH, 1.0 / 3.0),
    ("bourne/parse", &SEVENTH, 1.0 / 3.0),
    ("bourne/count", &SEVENTH, 0.5),
    ("bourne/pipeline", &SEVENTH, 0.5),
    ("thompson/far-label", &SIXTH, 0.5),
    ("thompson/shift-loop", &SIXTH, 0.5),
];

pub fn compare() {
    println!("Emulated seconds          ours  original  ratio  at most");
    for (name, edition, target) in TARGETS {
        let workload = in_benches("workloads").join(name);
        let ours = run_workload("pdp11", name.split('/').next().unwrap(), &workload).as_secs_f64();
        let theirs = edition.time(&workload);
        let ratio = ours / theirs;
        println!("{name:<22} {ours:7.2} {theirs:9.1} {ratio:6.2} {target:8.2}  {}", verdict(ratio <= target));
    }
}

impl Edition {
    /// A copy of its disk, with the workload as /tmp/work.
    pub fn disk_with(&self, workload: &Path, folder: &Path) -> PathBuf {
        let copy = folder.join(self.disk);
        std::io::copy(
            &mut std::fs::File::open(media(self.disk)).unwrap(),
            &mut std::fs::File::create(&copy).unwrap(),
        )
        .unwrap();
        shellmound(&["disk", "put", text(&copy), text(workload), "/tmp/work"]);
        copy
    }

    /// The real time that the system's own `time` gives, which is good to a second.
    fn time(&self, workload: &Path) -> f64 {
        let folder = tempfile::tempdir().unwrap();
        let (disk, keys) = (self.disk_with(workload, folder.path()), folder.path().join("keys"));
        let steps = self.dialogue.iter().chain(&[("# ", "time sh work"), ("sys", "")]);
        let step = |(prompt, answer): &(&str, &str)| {
            let wait = if prompt.is_empty() { "sleep 1".to_owned() } else { format!("expect {prompt:?}") };
            format!("{wait}\nsend \"{answer}\\r\"\n")
        };
        std::fs::write(&keys, steps.map(step).collect::<String>()).unwrap();
        let attachment = format!("{}={}", self.drive, text(&disk));
        let words = ["boot", "pdp11", "--model", "11/70", "--attach", &attachment, "--script", text(&keys)];
        let console = shellmound(&words).0.replace('\r', "");
        assert!(console.contains(&expected_output(workload)), "{console}");
        let real = console.lines().find_map(|line| line.strip_prefix("real")).expect("time's report");
        real.trim().split(':').fold(0.0, |seconds, part| seconds * 60.0 + part.parse::<f64>().unwrap())
    }
}
