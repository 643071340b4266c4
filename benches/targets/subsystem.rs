//! Our `swt` against Georgia Tech's own shell and commands, both on our Prime and our kernel.

use crate::peer::media;
use crate::support::{expected_output, in_benches, run, text};
use crate::verdict;

pub fn compare() {
    println!("Emulated seconds          ours  original  ratio  at most");
    let dump = media("gt-swt-recovery");
    let sides = [&[][..], &["--system", text(&dump)]];
    // The original takes seconds to start, which is no part of any workload.
    let starts = sides.map(|side| run("prime", "swt", &[side, &["-c", ""]].concat()).1);
    for name in ["swt/count", "swt/nets"] {
        let workload = in_benches("workloads").join(name);
        let [ours, theirs] = [0, 1].map(|side| {
            let (output, time) = run("prime", "swt", &[sides[side], &[text(&workload)]].concat());
            assert_eq!(output, expected_output(&workload), "{name}");
            (time - starts[side]).as_secs_f64()
        });
        let ratio = ours / theirs;
        println!("{name:<22} {ours:7.2} {theirs:9.1} {ratio:6.2} {:8.2}  {}", 1.0, verdict(ratio < 1.0));
    }
    println!("{:<22} {:7.2} {:9.1}", "starting", starts[0].as_secs_f64(), starts[1].as_secs_f64());
}
