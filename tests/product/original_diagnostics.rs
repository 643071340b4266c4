//! DEC's diagnostics, unpatched. `docs/original-software.md` has the table, with those that fail.

use crate::original::{attachment, converse};
use crate::support::Scratch;

const NO_ERRORS: &str = "END PASS #     1  TOTAL ERRORS SINCE LAST REPORT      0";
/// The older programs halt or print on an error, and only ring the bell after a pass.
const BELL: &str = r"\a";

/// Runs a diagnostic to the end of a pass, and gives what it printed after its name.
fn run(model: &str, name: &str, switches: &str, pass: &str) -> String {
    let options = ["--scratch", &attachment("rl0", "rl3.dsk"), "--model", model, "--switches", switches];
    let console =
        converse(&Scratch::new(), &options, &format!("DATE =>\n \\n. => R {name}\n .BI\n{pass}")).ok();
    console.rsplit_once(".BI").unwrap().1.to_owned()
}

fn pass_in_silence(model: &str, names: &[&str], pass: &str) {
    for name in names {
        let report = run(model, name, "0", pass);
        assert!(
            report.lines().filter(|line| !line.trim().is_empty()).count() <= 5 && !report.contains("PC="),
            "{report}"
        );
    }
}

#[test]
#[ignore = "needs rl3.dsk in SHELLMOUND_MEDIA"]
fn the_70_passes() {
    pass_in_silence("11/70", &["EKBAD0"], "END PASS");
    for (name, switches) in [("EKBBF0", "4171"), ("EKBEE1", "4000"), ("EQKCE1", "14370")] {
        run("11/70", name, switches, NO_ERRORS);
    }
}

#[test]
#[ignore = "needs rl3.dsk in SHELLMOUND_MEDIA"]
fn the_34_passes() {
    pass_in_silence("11/34", &["FKAAC0", "FKACA0"], "END PASS");
    pass_in_silence("11/34", &["FKABD1"], "DONE");
    for name in ["FKTHB0", "FFPAA1", "FFPBA0", "FFPCB0"] {
        run("11/34", name, "0", NO_ERRORS);
    }
}

#[test]
#[ignore = "needs rl3.dsk in SHELLMOUND_MEDIA"]
fn the_45_passes() {
    pass_in_silence("11/45", &["CKBAB0", "CKBBB0", "CKBCC0", "CKBDC0", "CKBEC0", "CKBIB0"], BELL);
}

#[test]
#[ignore = "needs rl3.dsk in SHELLMOUND_MEDIA"]
fn the_40_passes() {
    pass_in_silence("11/40", &["BKTAD1", "BKTBB0", "BKTCB0", "BKTDC0", "BKTFD0", "BKEBA0", "BKDMD0"], BELL);
}
