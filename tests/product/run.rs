//! `shellmound run`.

use crate::support::{MACHINES, Scratch};

#[test]
fn a_goto_loop_walks_its_arguments() {
    for machine in MACHINES {
        let loopdump = concat!(env!("CARGO_MANIFEST_DIR"), "/guest/examples/loopdump");
        assert_eq!(Scratch::new().run(machine, &[loopdump, "a", "b", "c"]).ok(), "a b c\nb c\nc\n");
    }
}

#[test]
fn everything_after_the_file_belongs_to_it() {
    let scratch = Scratch::new();
    scratch.write("show", "echo $0 $n $1 $2 $3 \"[$4]\"\n");
    assert_eq!(scratch.run("pdp11", &["show", "--help", "-c", "--", ""]).ok(), "show 4 --help -c -- []\n");
}

#[test]
fn the_streams_stay_apart_and_the_status_is_the_shells() {
    for machine in MACHINES {
        let ran = Scratch::new().run(machine, &["-c", "echo out; echo tty >/dev/tty; cat absent; exit 42"]);
        assert_eq!((ran.status, &*ran.out, &*ran.err), (42, "out\n", "tty\ncat: can't open absent\n"));
    }
}

#[test]
fn every_byte_passes_in_and_out_unchanged() {
    let bytes: Vec<u8> = (0..=255).cycle().take(20_000).chain([b'x'; 5000]).collect();
    for machine in MACHINES {
        let output = Scratch::new()
            .raw(&["run", "--machine", machine, "--shell", "mashey", "-c", "cat </dev/tty | cat"], &bytes);
        assert!(output.stdout == bytes && output.stderr.is_empty(), "{machine}");
    }
}

#[test]
fn put_and_get_carry_trees_and_modes() {
    let big: Vec<u8> = (0..200_000u32).map(|n| (n % 251) as u8).collect();
    for machine in MACHINES {
        let scratch = Scratch::new();
        scratch.write_with_mode("in/deep/tool", "echo made $1\n", 0o755);
        scratch.write("big", &big);
        let text = "deep/tool it >deep/new; cp big copy; chmod 600 copy";
        scratch.run(machine, &["--put", "in", "--put", "big", "--get", "out", "-c", text]).ok();
        assert!(scratch.read("out/deep/new") == b"made it\n" && scratch.read("out/copy") == big);
        let listing = scratch.run(machine, &["--put", "out", "-c", "ls -l copy deep/tool"]).ok();
        assert!(
            !cfg!(unix) || listing.starts_with("-rw-------") && listing.contains("\n-rwxr-xr-x"),
            "{listing}"
        );
    }
}

fn statistics(error_text: &str) -> serde_json::Value {
    serde_json::from_str(error_text.lines().last().unwrap()).unwrap()
}

#[test]
fn statistics_count_the_command_file_alone_and_repeat_exactly() {
    for machine in MACHINES {
        let words = ["--stats=json", "--date", "1976-10-13", "-c", "sleep 3; echo 'open\\c' >/dev/tty; date"];
        let (first, second) = (Scratch::new().run(machine, &words), Scratch::new().run(machine, &words));
        assert_eq!(first.err, second.err);
        assert!(first.out.starts_with("Wed Oct 13 00:00:") && first.err.starts_with("open\n{"), "{first:?}");
        let cost = statistics(&first.err);
        assert_eq!(cost["processes"], 4);
        assert!((3.0..6.0).contains(&cost["emulated_seconds"].as_f64().unwrap()), "{cost}");
        assert!(cost["instructions"].as_u64().unwrap() > 1000);
    }
}

#[test]
fn the_limit_stops_an_endless_loop_and_keeps_its_work() {
    for machine in MACHINES {
        let scratch = Scratch::new();
        let text = "echo begun | tee log\n: again\ngoto again";
        let ran = scratch.run(machine, &["--limit", "5", "--get", "out", "--stats=json", "-c", text]);
        assert_eq!((ran.status, &*ran.out, scratch.read("out/log")), (124, "begun\n", b"begun\n".into()));
        assert!(statistics(&ran.err)["processes"].as_u64().unwrap() > 10);
    }
}

#[test]
fn our_own_failures_get_one_line_and_status_125() {
    let scratch = Scratch::new();
    scratch.write("huge", vec![1; 33 << 20]);
    scratch.run("pdp11", &["absent"]).refused("absent: No such file");
    scratch.run("pdp11", &["--put", "absent", "-c", ":"]).refused("absent: No such file");
    scratch.shellmound(&["run", "--shell", "csh", "-c", ":"]).refused("no shell `csh`");
    scratch.run("pdp11", &["--put", "huge", "-c", ":"]).refused("the disk is full");
    scratch.run("pdp11", &["--bogus"]).refused("no option `--bogus`");
    scratch.run("pdp11", &["-c", ":", &"x".repeat(6000)]).refused("list too long");
}

#[test]
fn every_command_has_a_page() {
    for shell in shellmound_guest::WORLDS {
        let scratch = Scratch::new();
        let text = format!("ls /worlds/{shell}/bin >bin; ls /worlds/{shell}/man >man; comm -23 bin man");
        assert_eq!(scratch.run("pdp11", &["-c", &text]).ok(), "", "these have no page under {shell}");
    }
}

#[test]
fn lpr_and_opr_print_on_the_paper() {
    for machine in MACHINES {
        let scratch = Scratch::new();
        let text = "echo piped | opr -lp; echo one >a; lpr -r a absent; if -r a echo kept";
        assert_eq!(scratch.run(machine, &["-c", text]).out, "Cannot open absent\n");
        assert_eq!(scratch.read("printer.txt"), b"piped\n\x0cone\n\x0c");
    }
}
