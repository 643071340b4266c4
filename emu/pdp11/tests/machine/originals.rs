//! Original systems on the devices that they need. The images are in the folder that `SHELLMOUND_MEDIA` names,
//! and docs/pdp11.md says where they come from.

use shellmound_core::{Disk, MILLISECOND, Machine, SECOND, Stop};
use shellmound_pdp11::{Config, Model, Pdp11};

struct Operator {
    machine: Pdp11,
    line: usize,
    unread: String,
}

impl Operator {
    /// A drive without a file gets a blank medium.
    fn new(model: Model, dc11_lines: usize, media: &[(&str, &str)]) -> Self {
        let folder =
            std::path::PathBuf::from(std::env::var_os("SHELLMOUND_MEDIA").expect("SHELLMOUND_MEDIA"));
        let mut config = Config::default();
        (config.model, config.memory_bytes, config.dc11_lines) =
            (model, model.most_memory().min(2 << 20), dc11_lines);
        let mut machine = Pdp11::new(config).unwrap();
        for &(drive, name) in media {
            let disk = if name.is_empty() {
                Disk::from_bytes(Vec::new())
            } else {
                Disk::open_with_overlay(folder.join(name)).expect(name)
            };
            machine.attach(drive, disk).unwrap();
        }
        (0..=dc11_lines).for_each(|line| machine.line(line).unwrap().set_baud(9600.try_into().unwrap()));
        Self { machine, line: 0, unread: String::new() }
    }

    fn boot(&mut self, kind: &str) -> &mut Self {
        let (rom, entry) = shellmound_roms::pdp11_bootstrap(kind).unwrap();
        self.machine.set_rom(rom).unwrap();
        self.machine.reset();
        self.machine.deposit(0o17777776, 0o340);
        self.machine.set_registers([0, 0, 0, 0, 0, 0, 0, entry]);
        self.unread.clear();
        self
    }

    fn call(&mut self, line: usize) -> &mut Self {
        self.line = line;
        self.machine.set_carrier(line, true);
        self
    }

    fn wait(&mut self, milliseconds: u64) -> &mut Self {
        let end = self.machine.now() + milliseconds * MILLISECOND;
        while self.machine.now() < end {
            assert_ne!(self.machine.run(end), Stop::Halted, "after {:?}", self.unread);
        }
        let output = self.machine.line(self.line).unwrap().take_output();
        self.unread
            .extend(output.iter().map(|byte| char::from(byte & 0o177)).filter(|c| !"\0\x7f\r".contains(*c)));
        self
    }

    fn expect(&mut self, text: &str) -> &mut Self {
        let end = self.machine.now() + 2000 * SECOND;
        while !self.unread.contains(text) {
            assert!(self.machine.now() < end, "no {text:?} in {:?}", self.unread);
            self.wait(100);
        }
        self.unread.drain(..self.unread.find(text).unwrap() + text.len());
        self
    }

    /// Each line is the keys to type, then a bar, then what to wait for.
    fn talk(&mut self, dialogue: &[&str]) -> &mut Self {
        for line in dialogue {
            let (keys, awaited) = line.split_once('|').unwrap();
            self.wait(1000);
            for key in keys.bytes() {
                self.machine.line(self.line).unwrap().send(&[key]);
                self.wait(20);
            }
            self.expect(awaited);
        }
        self
    }
}

#[test]
#[ignore = "needs v1_rf0.dsk and v1_rk0.dsk in SHELLMOUND_MEDIA"]
fn the_first_edition_uses_its_disks_a_dectape_and_a_dc11() {
    let mut unix =
        Operator::new(Model::Pdp20, 8, &[("rf0", "v1_rf0.dsk"), ("rk0", "v1_rk0.dsk"), ("tc0", "")]);
    unix.machine.set_switches(0o173700);
    unix.boot("rf-unix").talk(&["|login: ", "root\r|# ", "df\r|+3386", "cp /etc/passwd /tmp/kept\r|# "]);
    unix.talk(&["tap r /tmp/kept\r|END", "rm /tmp/kept\r|# ", "tap x\r|END", "cat /tmp/kept\r|root::0"]);
    unix.call(1).talk(&["|login: ", "root\r|# ", "who\r|tty0"]);
}

#[test]
#[ignore = "needs v4.tap in SHELLMOUND_MEDIA"]
fn the_fourth_edition_is_installed_from_its_tape() {
    let mut unix = Operator::new(Model::Pdp45, 0, &[("tm0", "v4.tap"), ("rk0", "")]);
    unix.boot("tm").talk(&[
        "|=",
        "mcopy\r|for rk",
        "k|disk offset",
        "0\r|tape offset",
        "75\r|count",
        "4000\r|=",
    ]);
    unix.boot("rk").talk(&["k|", "unix\r|login: ", "root\r|# ", "ls /\r|unix\nusr"]);
}

#[test]
#[ignore = "needs v6_tutorial.dsk in SHELLMOUND_MEDIA"]
fn the_tutorials_sixth_edition_answers_a_call_on_a_dc11() {
    let mut unix = Operator::new(Model::Pdp70, 8, &[("rk0", "v6_tutorial.dsk")]);
    unix.boot("rk").talk(&["|@", "unix\r|login: "]).call(2).talk(&["|login: ", "root\r|# ", "who\r|tty1"]);
}

#[test]
#[ignore = "needs pwb_root.tap in SHELLMOUND_MEDIA"]
fn pwbs_tape_asks_its_questions() {
    Operator::new(Model::Pdp70, 0, &[("tm0", "pwb_root.tap")]).boot("tm").talk(&["|176710?", "n\r|176700?"]);
}

#[test]
#[ignore = "needs rt11v55.ra80 in SHELLMOUND_MEDIA"]
fn rt11_on_an_mscp_disk_makes_floppies_that_boot() {
    for (kind, name) in [("rx", "DX"), ("ry", "DY")] {
        let mut rt11 = Operator::new(Model::Pdp34, 0, &[("rq0", "rt11v55.ra80"), (&format!("{kind}0"), "")]);
        rt11.boot("rq").talk(&["|MSCPCK\n", "|\n."]);
        for command in [
            "INIT/NOQ",
            "COPY/NOLOG/SYS SY:(SWAP,RT11SJ,XX,TT).SYS",
            "COPY SY:DIR.SAV",
            "COPY/BOOT XX:RT11SJ",
        ] {
            rt11.talk(&[&format!("{command} XX:\r|\n.").replace("XX", name)]);
        }
        rt11.boot(kind).expect("RT-11SJ").wait(10_000).talk(&["DIR\r|5 Files"]);
    }
}

#[test]
#[ignore = "needs rt11v55.ra80 in SHELLMOUND_MEDIA"]
fn rt11_prepares_a_blank_rl_pack_and_a_tmscp_tape() {
    let mut rt11 = Operator::new(Model::Pdp34, 0, &[("rq0", "rt11v55.ra80"), ("rl1", ""), ("tq0", "")]);
    rt11.boot("rq").talk(&[
        "|TK50",
        "|\n.",
        "INIT/NOQ DL1:\r|\n.",
        "INIT/NOQ MU0:\r|\n.",
        "COPY PIP.SAV MU0:\r|\n.",
    ]);
    rt11.talk(&["COPY MU0:PIP.SAV DL1:\r|\n.", "DIFF/BIN DL1:PIP.SAV SY:PIP.SAV\r|No differences"]);
}

#[test]
#[ignore = "needs xxdp25.dsk in SHELLMOUND_MEDIA"]
fn xxdp_copies_itself_to_new_media_and_boots_from_them() {
    for (kind, drive_type, name) in [
        ("rq", "rd54", "DU"),
        ("tq", "simh", "MU"),
        ("rp", "rm03", "DR"),
        ("ry", "double", "DY"),
        ("hk", "rk06", "DM"),
        ("hk", "rk07", "DM"),
        ("ts", "simh", "MS"),
    ] {
        let drive = format!("{kind}0");
        let mut xxdp = Operator::new(Model::Pdp70, 0, &[("rl0", "xxdp25.dsk"), (&drive, "")]);
        xxdp.machine.set_drive_type(&drive, drive_type).unwrap();
        xxdp.boot("rl").talk(&["|FOR HELP", "R UPDAT\r|*"]);
        for line in ["INIT XX0:\r|PROCEED", "Y\r|*", "CREATE XX0:\r|*", "PIP XX0:=DL0:*.SYS\r|\n*"] {
            xxdp.talk(&[&line.replace("XX", name)]);
        }
        xxdp.boot(kind).expect(&format!("BOOTED FROM {name}0")).talk(&["|FOR HELP", "DIR\r|DUSZ"]);
    }
}

#[test]
#[ignore = "needs tm2.tap in SHELLMOUND_MEDIA"]
fn rsts_prepares_blank_packs() {
    for (drive, drive_type, name) in
        [("rp0", "rp04", "DB"), ("rp0", "rm03", "DR"), ("rl0", "rl02", "DL"), ("hk0", "rk07", "DM")]
    {
        let mut rsts = Operator::new(Model::Pdp70, 0, &[("tm0", "tm2.tap"), (drive, "")]);
        rsts.machine.set_drive_type(drive, drive_type).unwrap();
        rsts.boot("tm").talk(&[
            "|Option: ",
            "DSKINT\r|? ",
            "1-JAN-80\r|? ",
            "10:00\r|Disk? ",
            &format!("{name}\r|? "),
        ]);
        rsts.talk(&[
            "0\r|? ",
            "TEST\r|? ",
            "8\r|? ",
            "\n|? ",
            "MFD\r|? ",
            "8\r|?",
            "\n|SYS?",
            "PRI\r|?",
            "\n|?",
            "\n|?",
        ]);
        rsts.talk(if name == "DL" { &["\n|Patterns?"] } else { &["\n|Format", "Y\r|Patterns?"] });
        rsts.talk(&["1\r|Proceed", "Y\r|Pattern # 1\n\nOption: "]);
    }
}

#[test]
#[ignore = "needs rt11v55.ra80 in SHELLMOUND_MEDIA"]
fn rt11_makes_a_tmscp_tape_whose_bootstrap_goes_on_with_the_roms_rings() {
    let mut rt11 = Operator::new(Model::Pdp70, 0, &[("rq0", "rt11v55.ra80"), ("tq0", "")]);
    rt11.boot("rq").talk(&[
        "|TK50",
        "|\n.",
        "INIT/NOQ/FILE:MBOOT.BOT MU0:\r|\n.",
        "COPY MSBOOT.BOT MU0:\r|\n.",
    ]);
    rt11.boot("tq").expect("MSBOOT V05");
}

#[test]
#[ignore = "needs rk4.dsk in SHELLMOUND_MEDIA"]
fn rt11_v3_on_an_11_20_makes_a_dectape_and_a_fixed_head_disk_that_boot() {
    for (kind, name) in [("tc", "DT"), ("rf", "RF")] {
        let mut rt11 = Operator::new(Model::Pdp20, 0, &[("rk0", "rk4.dsk"), (&format!("{kind}0"), "")]);
        rt11.boot("rk").talk(&["|56=0", "|\n."]);
        for command in
            ["INIT/NOQ", "COPY/NOLOG/SYS XXMNSJ.SYS,SWAP.SYS,TT.SYS,DIR.SAV", "COPY/BOOT XX:XXMNSJ"]
        {
            rt11.talk(&[&format!("{command} XX:\r|\n.").replace("XX", name)]);
        }
        rt11.boot(kind).expect("RT-11SJ").wait(200_000).talk(&["DIR\r|4 Files"]);
    }
}

#[test]
#[ignore = "needs rt11v55.ra80 in SHELLMOUND_MEDIA"]
fn rt11_copies_a_file_through_a_ts11_to_an_rk07() {
    let mut rt11 = Operator::new(Model::Pdp34, 0, &[("rq0", "rt11v55.ra80"), ("hk1", ""), ("ts0", "")]);
    rt11.machine.set_drive_type("hk1", "rk07").unwrap();
    rt11.boot("rq").talk(&["|MSCPCK\n", "|\n.", "INIT/NOQ DM1:\r|\n.", "INIT/NOQ MS0:\r|\n."]);
    rt11.talk(&["COPY DIR.SAV MS0:\r|\n.", "COPY PIP.SAV MS0:\r|\n.", "COPY MS0:PIP.SAV DM1:\r|\n."]);
    rt11.talk(&["DIFF/BIN DM1:PIP.SAV SY:PIP.SAV\r|No differences"]);
}
