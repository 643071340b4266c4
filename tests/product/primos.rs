//! Our layer of PRIMOS, tried with small programs of our own. They are in tests/guest/primos.
//!
//! Beside the assembler's own lines, they may have these:
//!
//! - `call ENTRY ARGUMENT, ...`, where an argument is a number, `"text"`, a varying `v"text"`, or an address;
//! - `link INSTRUCTION ENTRY`, to reach an entry by another instruction than PCL;
//! - `report "text", ADDRESS`, to print the text and the number that is there;
//! - `.packed "text"`.

use crate::support::{Ran, Scratch};
use shellmound_tools::link::{Layout, link};
use shellmound_tools::{Target, asm};
use std::path::Path;

const START: u16 = 0o1000;
const KEYS_64V: u16 = 0o14000;
const COMMON_VARIABLES: &str =
    "code: .space 1\nunit: .space 1\ntype: .space 1\ndone: .space 1\nzero: .space 2\nbuffer: .space 64\n";

fn packed(text: &str) -> String {
    let word = |pair: &[u8]| u16::from_be_bytes([pair[0], *pair.get(1).unwrap_or(&b' ')]) | 0x8080;
    text.as_bytes().chunks(2).map(|pair| format!(".word {}\n", word(pair))).collect()
}

fn varying(text: &str) -> String {
    format!(".word {}\n{}", text.len(), packed(text))
}

#[derive(Default)]
struct Expansion {
    code: String,
    constants: Vec<String>,
}

impl Expansion {
    fn constant(&mut self, words: String) -> String {
        self.constants.push(words);
        format!("constant{}", self.constants.len() - 1)
    }

    fn link(&mut self, instruction: &str, entry: &str) {
        let name = self.constant(varying(entry));
        let link = self.constant(format!(".word 0104000, {name}\n"));
        self.code += &format!("{instruction} [pb+{link}]\n");
    }

    fn call(&mut self, entry: &str, arguments: &[&str]) {
        self.link("pcl", entry);
        for (index, &argument) in arguments.iter().enumerate() {
            let address = match argument.split_once('"') {
                Some(("v", text)) => self.constant(varying(text.trim_end_matches('"'))),
                Some((_, text)) => self.constant(packed(text.trim_end_matches('"'))),
                None if argument.parse::<i32>().is_ok() => self.constant(format!(".word {argument}\n")),
                None => argument.to_owned(),
            };
            let store_and_last = if index + 1 == arguments.len() { "0300" } else { "0100" };
            self.code += &format!(".word {store_and_last}, {address}\n");
        }
    }

    fn line(&mut self, line: &str) {
        let (label, rest) = line.split_at(line.find(' ').unwrap_or(line.len()));
        let (word, operands) = rest.trim().split_once(' ').unwrap_or_default();
        let operands = operands.trim();
        let (first, others) = operands.split_once(' ').unwrap_or((operands, ""));
        self.code += label;
        match word {
            _ if label == ";" => self.code += "\n",
            "call" => self.call(first, &others.split_terminator(", ").collect::<Vec<_>>()),
            "link" => self.link(first, others),
            "report" => {
                let (text, address) = operands.split_once("\", ").unwrap();
                self.call("IOA$", &[&format!("{text} %d%."), &(text.len() + 4).to_string(), address]);
            }
            ".packed" => self.code += &packed(operands.trim_matches('"')),
            _ => self.code += &format!("{rest}\n"),
        }
    }
}

fn save_file(source: &str) -> Vec<u8> {
    let mut expansion = Expansion::default();
    source.lines().for_each(|line| expansion.line(line));
    let constants = expansion.constants.iter().enumerate().map(|(n, words)| format!("constant{n}: {words}"));
    let text = format!(".text first\n{}{}{COMMON_VARIABLES}", expansion.code, constants.collect::<String>());
    let object = asm::assemble(Target::Prime, "program.s", &text).unwrap_or_else(|error| panic!("{error}"));
    let image = link(Target::Prime, Layout::Flat(START), &[&object], &[]).unwrap().flat_bytes();
    let header = [START, START + image.len() as u16 / 2 - 1, START, 0, 0, 0, KEYS_64V, 0, 0];
    header.into_iter().flat_map(u16::to_be_bytes).chain(image).collect()
}

fn sample(name: &str) -> String {
    std::fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/guest/primos").join(name))
        .unwrap()
}

fn run(scratch: &Scratch, commands: &str) -> Ran {
    let words =
        ["run", "--machine", "prime", "--shell", "bourne", "--limit", "100", "--exact", "--put", "program"];
    scratch.raw(&[&words[..], &["-c", commands]].concat(), b"k\n").into()
}

/// What it writes to the terminal must be what NAME.out has.
fn check(name: &str, status: i32) -> Scratch {
    let scratch = Scratch::new();
    scratch.write("program", save_file(&sample(&format!("{name}.s"))));
    let ran = run(&scratch, "/etc/primos -c 'r program 17'");
    assert_eq!((ran.err, ran.status), (sample(&format!("{name}.out")), status));
    scratch
}

#[test]
fn a_file_has_many_readers_or_one_writer() {
    check("files", 0);
}

#[test]
fn directories_and_segment_directories_are_made_and_read() {
    check("directories", 0);
}

#[test]
fn on_units_take_conditions_and_faults() {
    check("conditions", 1);
}

#[test]
fn string_instructions_are_supplied_and_a_missing_entry_is_named() {
    check("instructions", 1);
}

#[test]
fn a_spooled_file_reaches_the_printer() {
    assert_eq!(check("printing", 0).read("printer.txt"), b"a   b\n");
}

/// The program touches 4 MB, so the kernel's 7.5 MB would not last two runs.
#[test]
fn the_memory_of_a_wide_process_is_given_back() {
    let source = "1: irs [far]\n ldl pb+far\n adl ==8192\n stl pb+far\n sub =04041\n bne 1b\n call EXIT\nfar: .word 04001, 0\n";
    let scratch = Scratch::new();
    scratch.write("program", save_file(source));
    assert_eq!(
        run(&scratch, "for n in 1 2 3; do /etc/primos -c 'r program' && echo $n; done").ok(),
        "1\n2\n3\n"
    );
}

#[test]
fn a_wide_process_cannot_take_all_of_memory() {
    let source = "1: irs [far]\n ldl pb+far\n adl ==8192\n stl pb+far\n sub =04061\n bne 1b\n call EXIT\nfar: .word 04001, 0\n";
    let scratch = Scratch::new();
    scratch.write("program", save_file(source));
    let ran = run(&scratch, "/etc/primos -c 'r program' || echo refused");
    assert!(ran.out == "refused\n" && ran.err.contains("PAGE_FAULT_ERR$"), "{ran:?}");
}

#[test]
fn without_the_originals_files_it_names_the_first_that_is_missing() {
    let scratch = Scratch::new();
    scratch.write("program", "");
    let ran = run(&scratch, "/etc/primos program");
    assert_eq!((ran.status, &*ran.err), (125, "primos: /swt/system/sw2035: Not found\n"));
}
