//! Names the routines of Georgia Tech's programs, from the maps that Prime's loader wrote for them.

use super::symbols::{Functions, NAMELESS, Symbols};
use crate::prime_text;
use shellmound_tools::fs::Tree;
use std::collections::{BTreeMap, HashMap};

/// Each command in turn is loaded here.
pub const COMMAND_SEGMENT: u32 = 0o4000;
pub const LIBRARY: &str = "library";
/// The segments that all commands share, and what they hold.
const SHARED: [(u32, &str); 3] = [(0o2030, "sh"), (0o2031, "se"), (0o2035, LIBRARY)];

/// Routines by address, each with its owner and a blank before its name.
#[derive(Default)]
pub struct LoadMaps {
    shared: HashMap<u32, Functions>,
    commands: HashMap<String, Functions>,
}

/// Each routine's segment, first word and name. A map lists those with an entry block, and then every other symbol.
fn routines(map: &str) -> Vec<(u32, u16, &str)> {
    let (mut found, mut others, mut heading) = (Vec::new(), Vec::new(), "");
    for line in map.lines().filter(|line| !line.trim().is_empty()) {
        let words: Vec<&str> = line.split_whitespace().collect();
        let place = |name, at: &[&str]| {
            Some((u32::from_str_radix(at.first()?, 8).ok()?, u16::from_str_radix(at.get(1)?, 8).ok()?, name))
        };
        match heading {
            _ if !line.starts_with(' ') => heading = words[0],
            "ROUTINE" => found.extend(place(
                if words[0] == "####" { "MAIN" } else { words[0] },
                words.get(3..).unwrap_or_default(),
            )),
            // Fortran marks each of its files with a symbol that gives the compiler's revision.
            "OTHER" => others.extend(
                words
                    .chunks(3)
                    .filter(|three| !three[0].starts_with("F19"))
                    .filter_map(|three| place(three[0], &three[1..])),
            ),
            _ => {}
        }
    }
    // The last at an address wins.
    [others, found].concat()
}

impl LoadMaps {
    /// `maps` has a file for each program, named after it.
    pub fn read(maps: &Tree, symbols: &mut Symbols) -> Self {
        let mut owners = BTreeMap::<(u32, String), BTreeMap<u16, String>>::new();
        for (name, file) in maps.children() {
            let program = String::from_utf8_lossy(name.strip_suffix(b".m").unwrap_or(name));
            let text = file.bytes().and_then(prime_text::decode).unwrap_or_default();
            for (segment, word, routine) in routines(&String::from_utf8_lossy(&text)) {
                let shared = SHARED.iter().find(|shared| shared.0 == segment).map(|shared| shared.1);
                if let Some(owner) = shared.or((segment == COMMAND_SEGMENT).then_some(&program)) {
                    owners
                        .entry((segment, owner.into()))
                        .or_default()
                        .insert(word, format!("{owner} {routine}"));
                }
            }
        }
        let mut maps = Self::default();
        for ((segment, owner), mut table) in owners {
            table.entry(0).or_insert_with(|| format!("{owner} {NAMELESS}"));
            let functions = symbols.adopt(table.into_iter().collect());
            if segment == COMMAND_SEGMENT {
                maps.commands.insert(owner, functions);
            } else {
                maps.shared.insert(segment, functions);
            }
        }
        maps
    }

    pub fn shared(&self, segment: u32) -> Option<&Functions> {
        self.shared.get(&segment)
    }

    /// Those of the command that was loaded from the file at `path`, which may be a piece of a segment directory.
    pub fn command(&self, path: &str, symbols: &mut Symbols) -> Functions {
        let name =
            path.rsplit('/').find(|name| name.parse::<u32>().is_err()).unwrap_or(path).replace(' ', "_");
        self.commands
            .get(&name)
            .cloned()
            .unwrap_or_else(|| symbols.adopt(vec![(0, format!("{name} {NAMELESS}"))]))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_routine_starts_at_its_code_and_other_symbols_count_too() {
        let map = "*BASE   004000  000100\n\nROUTINE   ECB   PROCEDURE\n  ####  4000 001026  4000 001000  000012\n\
            \x20 PUT  4000 001200  4000 001060  000414\nCOMMON BLOCKS\n  C 4001 000000\nOTHER SYMBOLS\n  F192QFP5 4000 001060  MOVE 4000 001300\n";
        assert_eq!(
            routines(map),
            [(0o4000, 0o1300, "MOVE"), (0o4000, 0o1000, "MAIN"), (0o4000, 0o1060, "PUT")]
        );
    }
}
