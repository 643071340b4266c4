//! A second compiler's opinion of the guest's C.

use std::collections::{BTreeMap, BTreeSet};
use std::process::Command;

/// One line for each file that the build compiled: its `-I` options, then its path.
const COMPILATIONS: &str = include_str!(concat!(env!("OUT_DIR"), "/compilations.txt"));

#[test]
#[ignore = "needs the host's gcc"]
fn gcc_finds_nothing_to_warn_of() {
    let own_headers = Command::new("gcc").arg("-print-file-name=include").output().expect("gcc runs").stdout;
    let mut by_options: BTreeMap<&str, BTreeSet<&str>> = BTreeMap::new();
    for (options, path) in
        COMPILATIONS.lines().filter(|line| line.ends_with(".c")).filter_map(|line| line.rsplit_once(' '))
    {
        by_options.entry(options).or_default().insert(path);
    }
    assert!(!by_options.is_empty());
    for (options, paths) in by_options {
        let output = Command::new("gcc")
            .args(["-fsyntax-only", "-Wall", "-Wextra", "-Werror", "-std=c11", "-ffreestanding", "-nostdinc"])
            .args([
                "-isystem",
                String::from_utf8_lossy(&own_headers).trim(),
                "-idirafter",
                "../tools/src/cc/include",
            ])
            .args(options.split(' '))
            .args(paths)
            .output()
            .expect("gcc runs");
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    }
}
