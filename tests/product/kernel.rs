//! The self-checking programs of tests/guest/kernel.

use crate::support::{MACHINES, Scratch, files_in};

#[test]
fn every_case_passes_inside_the_guest() {
    for (machine, source) in MACHINES
        .iter()
        .flat_map(|machine| files_in("tests/guest/kernel", "c").into_iter().map(move |s| (machine, s)))
    {
        let ran = Scratch::new().compile_and_run(machine, &source);
        let cases = std::fs::read_to_string(&source).unwrap().matches("TEST(").count();
        let passed = ran.out.lines().filter(|line| line.starts_with("ok ")).count();
        assert_eq!(
            (passed, ran.status),
            (cases, 0),
            "{machine} {}:\n{}{}",
            source.display(),
            ran.out,
            ran.err
        );
    }
}
