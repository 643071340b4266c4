//! Charts what it cost to keep control flow outside the shell.

use crate::support::{DATE, expected_output, in_benches, shellmound, text};
use std::path::Path;

const RUNS: [(&str, &str, &str); 7] = [
    ("Count to 200", "mashey", "mashey/count"),
    ("", "pwb", "mashey/count"),
    ("", "pwb, with while", "pwb/while"),
    ("", "bourne", "bourne/count"),
    ("Sort 100 numbers", "mashey", "mashey/switch"),
    ("", "pwb", "mashey/switch"),
    ("", "bourne", "bourne/switch"),
];
const PARTS: [(&str, &str); 3] = [
    ("the work: expr, echo", "#9db4c0"),
    ("the shell, forks included", "#3d6b8c"),
    ("if, goto and switch as programs", "#d9822b"),
];
const LEFT: f64 = 250.0;
const PIXELS_A_SECOND: f64 = 38.0;

pub fn chart() {
    println!("Emulated seconds on the PDP-11      work  shell  control  total");
    let mut marks = String::new();
    let mut y = 20;
    for (task, shell, workload) in RUNS {
        let times = parts(shell.split(',').next().unwrap(), &in_benches("workloads").join(workload));
        let ([work, own, control], total) = (times, times.iter().sum::<f64>());
        println!("{task:<17} {shell:<16} {work:5.2} {own:6.2} {control:8.2} {total:6.2}");
        y += if task.is_empty() { 26 } else { 44 };
        marks += &label(10.0, y, task);
        marks += &label(135.0, y, shell);
        let mut x = LEFT;
        for (time, (_, colour)) in times.into_iter().zip(PARTS) {
            marks += &bar(x, y, time * PIXELS_A_SECOND, colour);
            x += time * PIXELS_A_SECOND;
        }
        marks += &label(x + 6.0, y, &format!("{total:.1} s"));
    }
    for (x, (meaning, colour)) in [10.0, 210.0, 440.0].into_iter().zip(PARTS) {
        marks += &(bar(x, 24, 18.0, colour) + &label(x + 24.0, 24, meaning));
    }
    let size = format!(r#"width="740" height="{}""#, y + 20);
    let picture = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" {size} font-family=\"sans-serif\" font-size=\"13\">\n\
         <rect {size} fill=\"white\"/>\n{marks}</svg>\n"
    );
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join("control-flow.svg");
    std::fs::write(&path, picture).unwrap();
    println!("The chart is {}", path.display());
}

/// In the order of [`PARTS`], from the rows of a profile.
fn parts(shell: &str, workload: &Path) -> [f64; 3] {
    let (report, output) =
        shellmound(&["profile", "--top", "0", "--shell", shell, DATE[0], DATE[1], text(workload)]);
    assert_eq!(output, expected_output(workload));
    let mut times = [0.0; 3];
    for line in report.lines().skip(3) {
        if let [seconds, _, _, _, _, program] = line.split_whitespace().collect::<Vec<_>>()[..] {
            let part = match program {
                "expr" | "echo" => 0,
                "sh" | "init" | "(idle)" => 1,
                _ => 2,
            };
            times[part] += seconds.parse::<f64>().unwrap();
        }
    }
    times
}

fn label(x: f64, y: u32, words: &str) -> String {
    if words.is_empty() { String::new() } else { format!("<text x=\"{x:.0}\" y=\"{y}\">{words}</text>\n") }
}

fn bar(x: f64, y: u32, width: f64, colour: &str) -> String {
    format!("<rect x=\"{x:.1}\" y=\"{}\" width=\"{width:.1}\" height=\"18\" fill=\"{colour}\"/>\n", y - 14)
}
