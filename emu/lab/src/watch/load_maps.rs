//! Names the routines of Georgia Tech's programs, from the maps that Prime's loader wrote for them.

use super::symbols::{Functions, NAMELESS, Symbols};
use crate::prime_text;
use crate::systems::subsystem::MAPS;
use byteorder::{BigEndian, ByteOrder};
use shellmound_tools::fs::Tree;
use std::collections::{BTreeMap, HashMap};

/// Each command in turn is loaded here, and a large one in the segments that follow.
const COMMAND_SEGMENT: u32 = 0o4000;
/// By guest/primos if it is one file, and by the library if it is a segment directory.
pub const LOADERS: [&str; 2] = ["read_program", "library LDSEG$"];
const LIBRARY: &str = "library";
/// The segments that all commands share, and what they hold.
const SHARED: [(u32, &str); 3] = [(0o2030, "sh"), (0o2031, "se"), (0o2035, LIBRARY)];

/// Routines by address, each with its owner and a blank before its name.
#[derive(Default)]
pub struct LoadMaps {
    by_segment_and_owner: HashMap<(u32, String), Functions>,
}

/// The program that a routine of the Subsystem belongs to. The library's belong to whoever calls them.
pub fn program_of(routine: &str) -> Option<&str> {
    Some(routine.split_once(' ')?.0).filter(|&owner| owner != LIBRARY && routine != NAMELESS)
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct Routine<'a> {
    name: &'a str,
    segment: u32,
    start: u16,
    /// The size of its stack frame, if it has an entry block to give one.
    frame: Option<u16>,
}

/// A map lists the routines that have an entry block, and then every other symbol.
fn routines(map: &str) -> Vec<Routine<'_>> {
    let (mut found, mut others, mut heading) = (Vec::new(), Vec::new(), "");
    for line in map.lines().filter(|line| !line.trim().is_empty()) {
        let words: Vec<&str> = line.split_whitespace().collect();
        let routine = |name, numbers: &[&str]| {
            let number = |index: usize| u16::from_str_radix(numbers.get(index)?, 8).ok();
            Some(Routine { name, segment: number(0)?.into(), start: number(1)?, frame: number(2) })
        };
        match heading {
            _ if !line.starts_with(' ') => heading = words[0],
            "ROUTINE" => found.extend(routine(
                if words[0] == "####" { "MAIN" } else { words[0] },
                words.get(3..).unwrap_or_default(),
            )),
            // Fortran marks each of its files with a symbol that gives the compiler's revision.
            "OTHER" => others.extend(
                words
                    .chunks(3)
                    .filter(|three| !three[0].starts_with("F19"))
                    .filter_map(|three| routine(three[0], &three[1..])),
            ),
            _ => {}
        }
    }
    // The last at an address wins.
    [others, found].concat()
}

/// The routines of a command's file, known by the form of their entry blocks.
fn entry_blocks(program: &[u8]) -> Vec<Routine<'static>> {
    const V_MODE_KEYS: u16 = 0o14000;
    let words: Vec<u16> = program.chunks_exact(2).map(BigEndian::read_u16).collect();
    let is_block = |block: &&[u16]| {
        [block[0], block[6], block[8]] == [COMMAND_SEGMENT as u16, COMMAND_SEGMENT as u16, V_MODE_KEYS]
    };
    let routine = |block: &[u16]| Routine {
        name: NAMELESS,
        segment: COMMAND_SEGMENT,
        start: block[1],
        frame: Some(block[2]),
    };
    words.windows(9).filter(is_block).map(routine).collect()
}

/// The installed `fmt` is an earlier build than its map. The routines keep their order and nearly all keep their
/// frames, so the longest run of frames that the two have in common pairs them.
fn fitted<'a>(map: Vec<Routine<'a>>, mut blocks: Vec<Routine<'a>>) -> Vec<Routine<'a>> {
    let named: Vec<_> = map.iter().filter(|routine| routine.frame.is_some()).collect();
    if blocks.iter().all(|block| named.iter().any(|routine| routine.start == block.start)) {
        return map;
    }
    let mut common = vec![vec![0; blocks.len() + 1]; named.len() + 1];
    for (i, j) in (0..named.len()).rev().flat_map(|i| (0..blocks.len()).rev().map(move |j| (i, j))) {
        let paired = if named[i].frame == blocks[j].frame { common[i + 1][j + 1] + 1 } else { 0 };
        common[i][j] = common[i + 1][j].max(common[i][j + 1]).max(paired);
    }
    let (mut i, mut j) = (0, 0);
    while i < named.len() && j < blocks.len() {
        let is_pair = named[i].frame == blocks[j].frame;
        if is_pair {
            blocks[j].name = named[i].name;
        }
        let skips_name = common[i + 1][j] >= common[i][j + 1];
        (i, j) = (i + usize::from(is_pair || skips_name), j + usize::from(is_pair || !skips_name));
    }
    blocks
}

impl LoadMaps {
    /// From the Subsystem's files, in which each map is named after its program.
    pub fn read(files: &Tree, symbols: &mut Symbols) -> Self {
        let mut owners = BTreeMap::<(u32, String), BTreeMap<u16, String>>::new();
        for (name, file) in files.get(MAPS).into_iter().flat_map(Tree::children) {
            let program = String::from_utf8_lossy(name.strip_suffix(b".m").unwrap_or(name));
            let text = String::from_utf8(file.bytes().and_then(prime_text::decode).unwrap_or_default())
                .unwrap_or_default();
            let command =
                ["bin", "extra/bin"].iter().find_map(|bin| files.get(format!("{bin}/{program}"))?.bytes());
            // The command `se` only leads into its shared segment.
            let blocks = command.filter(|_| program != "se").map(entry_blocks).unwrap_or_default();
            for Routine { name, segment, start, .. } in fitted(routines(&text), blocks) {
                let owner = owner_of(segment, &program);
                owners.entry((segment, owner.into())).or_default().insert(start, format!("{owner} {name}"));
            }
        }
        let adopt = |((segment, owner), mut table): ((u32, String), BTreeMap<u16, String>)| {
            table.entry(0).or_insert_with(|| format!("{owner} {NAMELESS}"));
            ((segment, owner), symbols.adopt(table.into_iter().collect()))
        };
        Self { by_segment_and_owner: owners.into_iter().map(adopt).collect() }
    }

    /// Those in a segment, while `command` is the one that is loaded.
    pub fn routines(&mut self, segment: u32, command: &str, symbols: &mut Symbols) -> Functions {
        let owner = owner_of(segment, command);
        let nameless = || symbols.adopt(vec![(0, format!("{owner} {NAMELESS}"))]);
        self.by_segment_and_owner.entry((segment, owner.into())).or_insert_with(nameless).clone()
    }
}

fn owner_of(segment: u32, command: &str) -> &str {
    SHARED.iter().find(|shared| shared.0 == segment).map_or(command, |shared| shared.1)
}

pub fn is_for_commands(segment: u32) -> bool {
    segment >= COMMAND_SEGMENT
}

/// The command that was loaded from the file at `path`, which may be a piece of a segment directory.
pub fn command_in(path: &str) -> String {
    path.rsplit('/').find(|name| name.parse::<u32>().is_err()).unwrap_or(path).replace(' ', "_")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_routine_starts_at_its_code_and_other_symbols_count_too() {
        let map = "*BASE   004000  000100\n\nROUTINE   ECB   PROCEDURE\n  ####  4000 001026  4000 001000  000012\n\
            \x20 PUT  4000 001200  4000 001060  000414\nCOMMON BLOCKS\n  C 4001 000000\nOTHER SYMBOLS\n  F192QFP5 4000 001060  MOVE 4000 001300\n";
        let found = routines(map).into_iter().map(|routine| (routine.name, routine.start, routine.frame));
        assert_eq!(
            Vec::from_iter(found),
            [("MOVE", 0o1300, None), ("MAIN", 0o1000, Some(0o12)), ("PUT", 0o1060, Some(0o414))]
        );
    }

    #[test]
    fn the_map_of_another_build_is_fitted_to_the_program() {
        let at = |(name, start, frame)| Routine { name, segment: COMMAND_SEGMENT, start, frame: Some(frame) };
        let map = [("A", 10, 40), ("ADDED", 20, 50), ("B", 30, 54), ("C", 40, 40)].map(at);
        let blocks = [(NAMELESS, 10, 40), (NAMELESS, 22, 54), (NAMELESS, 28, 99), (NAMELESS, 33, 40)].map(at);
        assert_eq!(
            fitted(map.into(), blocks.into()),
            [("A", 10, 40), ("B", 22, 54), (NAMELESS, 28, 99), ("C", 33, 40)].map(at)
        );
    }
}
