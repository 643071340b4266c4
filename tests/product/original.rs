//! Period systems boot from their own media and do real work.

use crate::support::{Ran, Scratch, media};

const V6_LOGIN: &str = "@ => unix\n login:  => root\n";
const V7_BOOT: &str = " => boot\n :  => hp(0,0)unix\n #  => stty -lcase\n";
const COMPILE: &str = r#"#  => echo 'main(){printf(\"<%f>\",1.0/3);}' >x.c; cc x.c; ./a.out"#;

/// Makes a script of a dialogue. `PROMPT => KEYS` waits and then types a line, `~N` sleeps, and any other
/// line is only waited for. One space may indent a line. An escaped key is sent without Return.
pub fn script(dialogue: &str) -> String {
    let step = |line: &str| match (line.strip_prefix('~'), line.split_once("=>")) {
        (Some(seconds), _) => format!("sleep {seconds}\n"),
        (_, Some((prompt, keys))) => {
            let (prompt, keys) = (prompt.strip_suffix(' ').unwrap_or(prompt), keys.trim_start());
            let end = if keys.starts_with('\\') { "" } else { r"\r" };
            format!("expect \"{prompt}\"\nsleep 0.5\nsend \"{keys}{end}\"\n")
        }
        _ => format!("expect \"{line}\"\n"),
    };
    dialogue.lines().map(|line| step(line.strip_prefix(' ').unwrap_or(line))).collect()
}

pub fn converse(scratch: &Scratch, options: &[&str], dialogue: &str) -> Ran {
    scratch.write("dialogue", script(dialogue));
    scratch.shellmound(&[&["boot", "pdp11", "--script", "dialogue"], options].concat())
}

pub fn attachment(drive: &str, name: &str) -> String {
    format!("--attach={drive}={}", media(name).display())
}

/// Boots a medium without changing it, and insists on every line of the dialogue.
#[track_caller]
fn work(drive: &str, name: &str, options: &[&str], dialogue: &[&str]) -> Scratch {
    let (scratch, attachment) = (Scratch::new(), attachment(drive, name));
    converse(&scratch, &[&["--scratch", &attachment], options].concat(), &dialogue.concat()).ok();
    scratch
}

#[test]
#[ignore = "needs rk0.dsk in SHELLMOUND_MEDIA"]
fn the_fifth_edition_compiles() {
    work("rk0", "rk0.dsk", &[], &[V6_LOGIN, COMPILE, "\n<0.333333>"]);
}

#[test]
#[ignore = "needs v6.dsk in SHELLMOUND_MEDIA"]
fn the_sixth_edition_compiles_on_every_model() {
    // This disk's compiler was built without floating point.
    for model in ["11/34", "11/40", "11/45", "11/70"] {
        let compile = COMPILE.replace("%f", "%d").replace("1.0/3", "6*7");
        work("rk0", "v6.dsk", &["--model", model, "--memory", "256K"], &[V6_LOGIN, &compile, "\n<42>"]);
    }
}

#[test]
#[ignore = "needs v7.dsk in SHELLMOUND_MEDIA"]
fn the_seventh_edition_compiles_and_writes_a_tape() {
    let scratch = Scratch::new();
    scratch.write("reel.tap", "");
    let tape =
        "\n<0.333333>\n #  => /etc/mknod /dev/mt0 b 3 0; tar cf /dev/mt0 x.c; tar tvf /dev/mt0\n 30 \n x.c";
    let options = ["--scratch", &attachment("rp0", "v7.dsk"), "--attach", "tm0=reel.tap"];
    converse(&scratch, &options, &[V7_BOOT, COMPILE, tape].concat()).ok();
}

#[test]
#[ignore = "needs rl0.dsk in SHELLMOUND_MEDIA"]
fn berkeley_unix_compiles_and_goes_multi_user() {
    let login = "\n<0.333333>\n #  => \\004\n login: \n~2\n => root\n #  => echo $shell\n/bin/csh";
    work("rl0", "rl0.dsk", &[], &[":  => rl(0,0)rlunix\n", COMPILE, login]);
}

#[test]
#[ignore = "needs rk1.dsk, rk4.dsk and rk5.dsk in SHELLMOUND_MEDIA"]
fn three_versions_of_rt11_list_their_disks() {
    work("rk0", "rk1.dsk", &[], &["V04.00C\n D 56=0\n . => DIR RT11*.SYS\n 3 Files, 212 Blocks"]);
    work("rk2", "rk4.dsk", &[], &["V03B-00\n D 56=0\n . => DIR *MNSJ.SYS\n 9 Files, 564 Blocks"]);
    work("rk0", "rk5.dsk", &[], &["V05.04 F\n R MSCPCK\n . => DIR RT11*.SYS\n 4 Files, 357 Blocks"]);
}

#[test]
#[ignore = "needs rk1.dsk in SHELLMOUND_MEDIA"]
fn rt11_assembles_links_and_prints() {
    let source = [".MCALL .PRINT,.EXIT", "GO: .PRINT #TEXT", ".EXIT", "TEXT: .BYTE 74,64,62,76,0", ".END GO"];
    let typing = source.map(|line| format!("=> {line}\n")).concat();
    let run = "=> \\032\n~5\n => EXECUTE X.MAC\n <42>\n . => COPY X.MAC LP:\n~9";
    let dialogue = format!("D 56=0\n . => COPY/NOLOG TT: X.MAC\n ^\n{typing}{run}");
    let scratch = work("rk0", "rk1.dsk", &[], &[&dialogue]);
    assert!(String::from_utf8_lossy(&scratch.read("printer.txt")).contains("GO: .PRINT #TEXT"));
}

#[test]
#[ignore = "needs rk2.dsk in SHELLMOUND_MEDIA"]
fn rsts_compiles_and_runs_basic() {
    let start =
        "Option:  => \\n\n suboption?  => \\n\n DD-MMM-YY?  => 31-OCT-76\n PM?  => 9:03\n File Name?  =>\n";
    let login = "Detaching\n~2\n => I11/70\n Password: => PDP\n Ready => RUN PI\n 3.14159265358979\n";
    let compile = "Ready => NEW X\n Ready => 10 PRINT 111*111\n => COMPILE\n Ready => RUN X.BAC\n 12321";
    work("rk0", "rk2.dsk", &[], &[start, login, compile]);
}

#[test]
#[ignore = "needs tm0.tap and tm1.tap in SHELLMOUND_MEDIA"]
fn tapes_boot_and_restore_rsts_to_a_blank_disk() {
    work("tm0", "tm1.tap", &[], &["RSTS V06C (MT0)\n Option:  => HELP\n DSKINT"]);
    let scratch = Scratch::new();
    scratch.write("blank.dsk", "");
    let dialogue = "# => DK:<MT:VIXEN/REW\n REQUEST:  => K\n # => /BO:DK:\n OPTION?  => \\n\n DD-MON-YY?  => 24-MAR-75\n\
                    HH:MM?  => 9:21\n DUMP?  => N\n Ready\n Ready => PRINT 111*111\n 12321";
    converse(&scratch, &["--scratch", &attachment("tm0", "tm0.tap"), "--attach", "rk0=blank.dsk"], dialogue)
        .ok();
}

#[test]
#[ignore = "needs DEC's BASIC and ODT tapes in SHELLMOUND_MEDIA"]
fn paper_tape_basic_computes_and_punches() {
    let dialogue = "*O  =>\n READY => 10 PRINT SQR(2)\n => RUN\n 1.414214\n READY => SAVE\n READY";
    let scratch = work("ptr", "DEC-11-AJPB-PB.ptap", &["--attach", "ptp=saved"], &[dialogue]);
    let frames: Vec<u8> = scratch.read("saved").iter().map(|frame| frame & 0x7f).collect();
    assert!(String::from_utf8_lossy(&frames).contains("10 PRINT SQR(2)"));
    work("ptr", "DEC-11-O2PA-PB.ptap", &[], &["* => 1000/\n 000000"]);
}

#[test]
#[ignore = "needs the systems' media in SHELLMOUND_MEDIA"]
fn each_system_is_recognised_and_explained() {
    for (drive, name, words) in [
        ("rk0", "rk0.dsk", ["11/45", "Fifth Edition", "`unix` at `@`"]),
        ("rf0", "v1_rf0.dsk", ["11/20", "First Edition", "`root` at `login:`"]),
        ("rk0", "v4_altered.dsk", ["11/45", "Fourth Edition", "type `k`"]),
        ("rp0", "pwb.dsk", ["11/70", "PWB/UNIX", "`00` at `#`"]),
        ("rk0", "v6.dsk", ["11/45", "Sixth Edition", "Backspace sends #"]),
        ("rp1", "v7.dsk", ["11/70", "Seventh Edition", "hp(1,0)unix"]),
        ("rl0", "rl0.dsk", ["11/70", "2.9BSD", "rl(0,0)rlunix"]),
        ("rk0", "rk1.dsk", ["11/40", "RT-11", "Ctrl-C interrupts"]),
        ("rk0", "rk2.dsk", ["11/70", "RSTS", "Ctrl-J"]),
        ("rl0", "rl3.dsk", ["11/70", "XXDP+", "R NAME"]),
        ("tm0", "tm0.tap", ["11/45", "ROLLIN", "/REW"]),
    ] {
        let banner = Scratch::new().raw(&["boot", "--scratch", &attachment(drive, name)], b"\x1dq").stdout;
        let banner = String::from_utf8_lossy(&banner);
        assert!(words.iter().all(|word| banner.contains(word)), "{banner}");
    }
}

#[test]
#[ignore = "needs v6.dsk in SHELLMOUND_MEDIA"]
fn leaving_without_sync_is_warned_of_and_synced_work_is_kept() {
    let (scratch, options) = (Scratch::new(), ["--attach", "rk0=v6.dsk"]);
    scratch.write("v6.dsk", std::fs::read(media("v6.dsk")).unwrap());
    let ran = converse(&scratch, &options, &[V6_LOGIN, "#  => echo kept safe >note; sync\n # "].concat());
    assert_eq!((ran.status, &*ran.err), (0, ""));
    let ran = converse(&scratch, &options, &[V6_LOGIN, "#  => cat note\n kept safe"].concat());
    assert!(ran.status == 0 && ran.err.contains("may not have synced"), "{ran:?}");
}

#[cfg(unix)]
#[test]
#[ignore = "needs v6.dsk in SHELLMOUND_MEDIA"]
fn backspace_erases_and_control_c_interrupts_on_the_sixth_edition() {
    let scratch = Scratch::new();
    let mut terminal = crate::terminal::Terminal::start(scratch.command(&[
        "boot",
        "--scratch",
        &attachment("rk0", "v6.dsk"),
    ]));
    for (prompt, keys) in [
        ("your work.", ""),
        ("@", "unix\r"),
        ("login: ", "root\r"),
        // The login shell ignores an interrupt that comes between two commands, so a command file has both.
        ("# ", "echo 'echo abx\x7fc; sleep 999' >/tmp/f; sh /tmp/f\r"),
        ("\nabc", "\x03"),
        ("# ", "\x1dq"),
    ] {
        terminal.expect(prompt);
        terminal.send(keys);
    }
}
