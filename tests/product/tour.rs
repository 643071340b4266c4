//! The sessions that the tour and the README show, typed again and compared with the page.

use crate::support::Scratch;

const HOST_PROMPT: &str = "host$ shellmound";
const GUEST_PROMPTS: [&str; 3] = ["% ", "$ ", "] "];
const LEFT_OUT: &str = "...";
const BANNER_LINES: usize = 2;

/// The text of a page's `console` blocks. A session may go on from one block to the next.
fn transcript(page: &str) -> String {
    page.split("```").skip(1).step_by(2).filter_map(|block| block.strip_prefix("console\n")).collect()
}

/// Types each line that is shown after a guest's prompt, once that prompt has come.
fn script(shown: &[&str]) -> String {
    let mut script = String::new();
    for line in shown {
        if let Some(prompt) = GUEST_PROMPTS.iter().find(|&prompt| line.starts_with(prompt)) {
            let line_start = if script.is_empty() { "" } else { "\\n" };
            let keys = line[prompt.len()..].replace('\\', "\\\\").replace('"', "\\\"");
            script += &format!("expect \"{line_start}{prompt}\"\nsend \"{keys}\\r\"\n");
        }
    }
    script
}

/// What a person would see, as far as the last prompt.
fn session(scratch: &Scratch, words: &[&str], shown: &[&str]) -> String {
    // A script gets no banner, so that comes from a boot in which nothing is typed.
    let greeting = scratch.shellmound(words).ok();
    let banner: String = greeting.split_inclusive('\n').take(BANNER_LINES).collect();
    scratch.write("keys", script(shown));
    let console = scratch.shellmound(&[words, &["--script", "keys"]].concat()).ok();
    banner + console.rsplit_once('\n').unwrap().0
}

/// The emulated time that starts a line of `explain` moves with every change to the kernel.
fn without_time(line: &str) -> &str {
    match line.split_once(' ') {
        Some((time, rest)) if time.contains('.') && time.parse::<f64>().is_ok() => rest,
        _ => line,
    }
}

fn agrees(shown: &[&str], printed: &[&str]) -> bool {
    match (shown, printed) {
        ([LEFT_OUT, rest @ ..], _) => (0..=printed.len()).any(|skipped| agrees(rest, &printed[skipped..])),
        ([line, rest @ ..], [real, more @ ..]) => {
            without_time(line) == without_time(real) && agrees(rest, more)
        }
        _ => shown.is_empty() && printed.is_empty(),
    }
}

/// Runs a page's commands in order in one folder, and counts them.
fn follow(page: &str) -> usize {
    let (scratch, transcript) = (Scratch::new(), transcript(page));
    assert!(transcript.starts_with(HOST_PROMPT), "{transcript}");
    let steps: Vec<_> = transcript.split(HOST_PROMPT).skip(1).collect();
    for step in &steps {
        let (command, shown) = step.split_once('\n').unwrap();
        let (words, shown): (Vec<_>, Vec<_>) =
            (command.split_whitespace().collect(), shown.lines().collect());
        let printed = if words[0] == "boot" {
            session(&scratch, &words, &shown)
        } else {
            let ran = scratch.shellmound(&words);
            ran.err.clone() + &ran.ok()
        };
        let printed = printed.replace('\r', "");
        let lines: Vec<_> = printed.lines().collect();
        assert!(agrees(&shown, &lines), "the page shows\n{step}\nbut it printed\n{printed}");
    }
    steps.len()
}

#[test]
fn the_tour_goes_as_it_is_shown() {
    assert!(follow(include_str!("../../docs/tour.md")) >= 6);
}

#[test]
fn so_does_the_session_in_the_readme() {
    assert!(follow(include_str!("../../README.md")) >= 1);
}

#[test]
#[should_panic(expected = "but it printed")]
fn a_wrong_line_would_be_noticed() {
    follow("```console\nhost$ shellmound boot --scratch\n...\n% echo ash\nelm\n```");
}
