//! SIMH's command language, tried with tiny programs that the commands themselves deposit.

use crate::original_media::{PRINT_UNIT, bytes, follow, with_images};

/// At 2000: prints `Y` and halts.
const SAY_YES: &str = "d 2000 movb #131,@#177566\nd 2006 halt\n";
/// At 1000: counts in R1 for ever.
const COUNT: &str = "d 1000 inc r1\nd 1002 br .-2\n";
/// At 3000: prints the digits over and over.
const DIGITS: &str = "d 3000 mov #60,r0\nd 3004 tstb @#177564\nd 3010 bpl 3004\nd 3012 movb r0,@#177566\n\
    d 3016 inc r0\nd 3020 cmp r0,#72\nd 3024 bne 3004\nd 3026 br 3000\n";

/// The words that the commands print. They must draw no complaint.
#[track_caller]
fn said(commands: &str) -> String {
    let ran = follow(&with_images(), format!("{SAY_YES}{COUNT}{DIGITS}{commands}\nquit"));
    assert!(ran.err.lines().all(|line| line.contains("the processor halted")), "{}", ran.err);
    ran.ok().split_whitespace().collect::<Vec<_>>().join(" ")
}

#[test]
fn a_file_calls_another_with_arguments() {
    let scratch = with_images();
    scratch.write("kit/inner.ini", "echo %1-%2-%3\nshift\necho %*\nreturn\necho not this");
    scratch.write(
        "kit/outer.ini",
        "set env WHO=%1\ndo inner.ini a \"b c\"\necho %who:w=m% %WHO:~-2% 5%\nexit 7",
    );
    let ran = scratch.shellmound(&["kit/outer.ini", "--ini-argument", "world"]);
    assert!(ran.status == 7 && ran.out.starts_with("a-b c-\r\nb c\r\nmorld ld 5%\r\n"), "{ran:?}");
}

#[test]
fn labels_subroutines_and_conditions_choose_the_next_command() {
    let commands = "set env N=0\n:again\nset env -a N=N+1\ncall show %N%\nif (N < 3 && 1 + 2 * 3 == 7) goto again\n\
        if exist disk echo there; echo too\nif not exist disk echo wrong\nelse echo else\n\
        d r2 1234\nif r2&70=30 echo masked\nif -i \"a\" == \"A\" goto end\n:show\necho <%1>\nreturn\n:end";
    assert_eq!(said(commands), "<1> <2> <3> there too else masked");
}

#[test]
fn a_failure_is_trapped_if_the_file_asks_and_a_false_assertion_ends_it() {
    let scratch = with_images();
    let ran = follow(
        &scratch,
        "set on\non error goto plan_b\nboot rk3\nquit\n:plan_b\nset noon\necho b\nassert r0=1\necho c",
    );
    assert!(ran.status == 1 && ran.out == "b\r\n" && ran.err.contains("the assertion failed"), "{ran:?}");
    assert_eq!(follow(&scratch, "set on\non error goto nowhere\nmistake").err.lines().count(), 2);
    follow(&scratch, ":a\ngoto a").refused("go round for ever");
    assert!(follow(&scratch, "do boot.ini").err.contains("nested"));
}

#[test]
fn breakpoints_count_and_act_and_steps_are_exact() {
    let commands =
        "break 1002[10]; ex r1\ngo 1000\ncont\nnobreak 1002\nstep 5\nex r1\ngo 1000 until 1002\ngo 2000";
    let (stop, step) = ("Breakpoint, PC: 001002 (br 01000)", "Step expired, PC: 001000 (inc r1)");
    let expected = format!("{stop} R1: 000012 {stop} R1: 000013 {step} R1: 000015 {stop} Y");
    assert_eq!(said(commands), expected);
    assert!(said("d 1002 mov r1,@#500\nbreak -w 500\ngo 1000").starts_with("Breakpoint, PC: 001006"));
}

#[test]
fn deposit_and_examine_take_every_form() {
    for (commands, shown) in [
        ("d r10-r15 3\nd 100 sez sev\nex r14,100", "R14: 000003 100: 000266"),
        ("d all 5\nex 7777776", "7777776: 000005"),
        ("dep system sr 173030\nex 17777570", "17777570: 173030"),
        ("d 100-104 7\nd -b 103 1\nex 100/6", "100: 000007 102: 000407 104: 000007"),
        ("d 100 \"ab\nd -a 101 z\nd 102 'q\nex -c 100\nex -a 102", "100: az 102: q"),
        ("d -d r0,r1 255\nex -h r0-r1", "R0: 00FF R1: 00FF"),
        (
            "d usp 4\nd r13 5\nd c 1\nex sp,usp,r3,r13,psw",
            "SP: 000000 USP: 000004 R3: 000000 R13: 000005 PSW: 000341",
        ),
        ("d rk rkba 1234\nex 17777410\nd kipar1 7\nex 17772342", "17777410: 001234 17772342: 000007"),
        ("d kipar0 100\nd kipdr0 77406\nd mmr0 1\nd -v 2 5\nex 10002", "10002: 000005"),
        ("d -m 100 MOV 200, @-2(SP)\nex 100-104", "100: 016776 102: 000074 104: 177776"),
        (
            "d 100 sob r2,76\nd 102 ldf (r1),f2\nd 104 jsr pc,(r3)+\nex 100-104",
            "100: 077202 102: 172611 104: 004723",
        ),
    ] {
        assert_eq!(said(commands), shown, "{commands}");
    }
}

#[test]
fn expect_stops_at_the_very_character_and_takes_patterns_and_counts() {
    assert_eq!(said("expect [2] \"34\"\ngo 3000"), "012345678901234");
    assert_eq!(said("expect -r \"([2-4])5\" echo <%%_EXPECT_MATCH_GROUP_1%%>\ngo 3000"), "012345<4>");
    assert_eq!(said("expect -p \"1\" echof -n \"+\"; cont\nexpect [2] \"2\"\ngo 3000"), "01+2345678901+2");
    assert_eq!(said("expect \"1\"\nnoexpect \"1\"\nexpect haltafter=1500, \"3\"\ngo 3000"), "01234");
}

#[test]
fn the_machine_is_refitted_with_its_memory_and_media_in_place() {
    let commands = "at rk2 disk\ngo 2000\nset cpu 11/20\nset dci en\nsh cpu\nex 17774004\ngo 2000\nboot rk2";
    let shown = said(commands);
    assert!(shown.starts_with("Ycpu: 11/20, 56K 17774004: ") && shown.ends_with(" YC"), "{shown}");
}

#[test]
fn new_kinds_of_drive_boot_and_a_tape_can_start_from_its_first_record() {
    let scratch = with_images();
    scratch.write("pack", [bytes(&[0o240]), bytes(&PRINT_UNIT), vec![0; 500]].concat());
    let record = |program: &[u16]| [&[10, 0, 0, 0], &bytes(program)[..], &[10, 0, 0, 0]].concat();
    scratch.write("two", [record(&[0o012700, 0o132, 0o110037, 0o177566, 0]), record(&PRINT_UNIT)].concat());
    assert_eq!(follow(&scratch, "set rq1 ra81\nat rq1 pack\nb rq1\nat tm two\nb -o tm\nb tm0").ok(), "BZA");
}

#[test]
fn harmless_lines_are_quiet_and_no_switch_is_dropped_in_silence() {
    let harmless = ": a label\ndetach all\nset nothrottle\nset throttle 50%\nset noidle\nset quiet\nset cpu history=100 idle\n\
        set xq disabled\nset rk0 rk05\nset tto 7b\ndep tti time 5000\nset realcons connect\nset console pchar=377\nreset all";
    assert_eq!(said(&format!("{harmless}\ngo 2000")), "Y");
    let ran = follow(&with_images(), "attach ptr none\nattach -z rk0 disk\nd -z 0 1\nboot -o rk0");
    for complaint in ["line 1: attach ptr none: ignored", "the switch -z", "no switch -z", "the switch -o"] {
        assert!(ran.out == "A" && ran.err.contains(complaint), "{complaint}: {ran:?}");
    }
}

#[test]
fn no_command_runs_a_shell_or_loses_a_file() {
    let (scratch, image) = (with_images(), bytes(&PRINT_UNIT));
    let refused =
        "! touch made\n!rm -f disk\ndel disk\nmv disk other\ncopy reel disk\nattach -n rk1 disk\nsave disk\n";
    let safe = "!mkdir -p logs\n!rm -f absent\n!cp disk copy\nset log logs/console\nat rl0 disk\nset rl0 badblock\nat rk0 copy\nb rk";
    let ran = follow(&scratch, [refused, safe].concat());
    assert_eq!((&*ran.out, ran.err.matches(": ignored: ").count()), ("A", 8), "{}", ran.err);
    assert!(
        scratch.read("disk") == image
            && !scratch.path("made").exists()
            && scratch.read("logs/console") == b"A"
    );
}

#[test]
fn a_menu_is_shown_without_running_the_hosts_programs() {
    let scratch = with_images();
    scratch.write("menu", "0001 rsx\n0002 rsts\n\n0003 rt11\n");
    let ran = follow(&scratch, "!column -c 35 menu\n!cat menu\nat rk0 disk\nb rk");
    let expected = "0001 rsx        0003 rt11\n0002 rsts\n0001 rsx\n0002 rsts\n\n0003 rt11\nA";
    assert_eq!(ran.out.replace('\r', ""), expected, "{}", ran.err);
}

#[test]
fn a_missing_image_is_made_unless_it_is_the_one_to_boot() {
    let scratch = with_images();
    follow(&scratch, "at rk0 mistake\nboot rk0").refused("mistake");
    follow(&scratch, "at rk0 disk\nat rk1 new\nset rl0 rl02\nat rl0 pack\nset rl0 badblock\nboot rk0").ok();
    assert!(!scratch.path("mistake").exists() && scratch.read("new").is_empty());
    assert_eq!(scratch.read("pack")[1023 * 40 * 256 + 8..][..4], [0xff; 4]);
}

#[cfg(unix)]
#[test]
fn control_e_moves_the_file_on_and_then_gives_a_prompt() {
    let scratch = with_images();
    scratch.write("boot.ini", format!("{SAY_YES}{COUNT}go 1000\necho next\ngo 1000"));
    let mut terminal = crate::terminal::Terminal::start(scratch.command(&["boot.ini", "--speed", "real"]));
    for (prompt, keys) in [
        ("as in SIMH.", "\x05"),
        ("next", "\x05"),
        ("Simulation stopped", ""),
        ("sim> ", "at rk3 disk\rb rk3\r"),
        ("D\r\nHALT", ""),
        ("sim> ", "g 1000\r\x1dg 2000\r"),
        ("Y\r\nHALT", "quit\r"),
        ("processor halted", ""),
    ] {
        terminal.expect(prompt);
        terminal.send(keys);
    }
}
