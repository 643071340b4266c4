//! Outside checks: our disk on another emulator, and another system on ours.

use crate::support::{Scratch, media};

#[cfg(unix)]
#[test]
#[ignore = "needs SIMH's pdp11"]
fn simh_boots_the_exported_disk_and_runs_a_goto_loop() {
    let scratch = Scratch::new();
    scratch.shellmound(&["disk", "export", "pdp11", "system"]).ok();
    scratch.write("boot.ini", "set cpu 11/70\nset cpu 2M\nset rp0 rp06\nattach rp0 system\nboot rp0\nquit\n");
    let mut simh = std::process::Command::new("pdp11");
    simh.arg("boot.ini").current_dir(scratch.path(""));
    let mut terminal = crate::terminal::Terminal::start(simh);
    terminal.expect("% ");
    terminal.send("/usr/examples/loopdump a b c | tr abc ABC\r");
    assert_eq!(terminal.expect("% ").split_whitespace().skip(8).collect::<String>(), "ABCBCC");
    terminal.send("\x04");
    terminal.expect("HALT instruction");
}

#[test]
#[ignore = "needs v6.dsk in SHELLMOUND_MEDIA"]
fn the_sixth_edition_boots_to_a_shell_and_compiles() {
    let scratch = Scratch::new();
    let dialogue = r##"
        expect "@"
        send "unix\r"
        expect "login: "
        send "root\r"
        expect "# "
        send "ls /\r"
        expect "rkunix"
        expect "# "
        send "echo 'main(){printf(\"%d\\n\", 6*7*100);}' >x.c; cc x.c; a.out\r"
        expect "4200"
    "##;
    scratch.write("keys", dialogue);
    let disk = format!("rk0={}", media("v6.dsk").display());
    let console =
        scratch.shellmound(&["boot", "pdp11", "--attach", &disk, "--scratch", "--script", "keys"]).ok();
    assert!(console.contains("bin\r\ndev\r\netc\r\n"), "{console}");
}

#[cfg(unix)]
#[test]
#[ignore = "needs p50em in SHELLMOUND_MEDIA"]
fn p50em_boots_the_exported_disk_and_runs_a_pipeline_and_a_goto_loop() {
    use crate::peer::{FIRST_DISK, HALTED, Peer};
    let scratch = Scratch::new();
    scratch.shellmound(&["disk", "export", "prime", FIRST_DISK]).ok();
    let mut prime = Peer::p50em(&scratch.path(""), "14114");
    prime.expect("] ");
    prime.send("mashey\r");
    prime.expect("% ");
    prime.send("/usr/examples/loopdump a b c | tr abc ABC | sort -r\r");
    assert_eq!(prime.expect("% ").split_whitespace().skip(11).collect::<String>(), "CBCABC");
    prime.send("\x04");
    prime.expect("] ");
    prime.send("stop\r");
    prime.expect(HALTED);
}
