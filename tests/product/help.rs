//! `--help`, completions and the manual page.

use crate::support::Scratch;

/// The help of a command and of all below it, each with its name.
fn helps(scratch: &Scratch, path: &[&str]) -> Vec<(String, String)> {
    let help = scratch.shellmound(&[path, &["--help"]].concat()).ok();
    let listed = help.lines().skip_while(|line| *line != "Commands:").skip(1);
    let names = listed.map_while(|line| line.split_whitespace().next()).filter(|name| *name != "help");
    let mut all: Vec<_> = names.flat_map(|name| helps(scratch, &[path, &[name]].concat())).collect();
    all.push(([&["shellmound"], path].concat().join(" "), help));
    all
}

#[test]
fn every_command_has_examples_and_a_section_of_the_manual() {
    let scratch = Scratch::new();
    let (helps, manual) = (helps(&scratch, &[]), scratch.shellmound(&["manual"]).ok());
    assert!(helps.len() > 10 && manual.contains(".TH shellmound 1") && manual.contains(r"\-\-scratch"));
    for (name, help) in helps {
        assert!(help.contains(&format!("Examples:\n  {name}")), "{name} has no examples");
        assert!(
            name == "shellmound" || manual.contains(&format!(".SH \"{}\"", name.to_uppercase())),
            "{name}"
        );
    }
}

#[test]
fn completions_know_the_subcommands_and_their_options() {
    for shell in ["bash", "zsh", "fish", "elvish", "powershell"] {
        let script = Scratch::new().shellmound(&["completions", shell]).ok();
        assert!(["explain", "scratch", "repair"].iter().all(|word| script.contains(word)), "{shell}");
    }
    let ran = Scratch::new().shellmound(&["completions", "mashey"]);
    assert!(ran.status == 125 && ran.err.contains("bash"), "{}", ran.err);
}
