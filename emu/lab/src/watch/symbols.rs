//! The table of symbols that comes with the system disk. guest/build/symbols.rs gives its form.

use shellmound_tools::Target;
use std::collections::HashMap;
use std::ops::Range;
use std::rc::Rc;

pub const NAMELESS: &str = "(no symbols)";

#[derive(Clone)]
pub struct Function {
    pub name: &'static str,
    pub extent: Range<u32>,
    /// The first instruction of a call.
    pub entry: u32,
}

/// One program's, in order of address.
#[derive(Clone, Default)]
pub struct Functions(Rc<[(u16, u16, &'static str)]>);

impl Functions {
    pub fn named(&self, name: &str) -> Option<Function> {
        self.0.iter().find(|function| function.2 == name).map(|&(start, ..)| self.at(start))
    }

    pub fn at(&self, address: u16) -> Function {
        let next = self.0.partition_point(|&(start, ..)| start <= address);
        let end = self.0.get(next).map_or(1 << 16, |&(start, ..)| start.into());
        let (start, entry, name) = next.checked_sub(1).map_or((0, 0, NAMELESS), |index| self.0[index]);
        Function { name, extent: start.into()..end, entry: entry.into() }
    }
}

pub struct Symbols {
    /// The kernel's variables and constants.
    values: HashMap<&'static str, u16>,
    programs: HashMap<&'static str, Functions>,
    /// Those that came from programs' own files.
    adopted: HashMap<Vec<(u16, String)>, Functions>,
}

impl Symbols {
    pub fn new(target: Target) -> Self {
        let mut parts = shellmound_guest::symbols(target).split("\nprogram ");
        let value = |line: &'static str| {
            let (name, value) = line.split_once(' ')?.1.rsplit_once(' ')?;
            Some((name, value.parse().ok()?))
        };
        let function = |line: &'static str| {
            let mut words = line.split(' ');
            Some((words.next()?.parse().ok()?, words.next()?.parse().ok()?, words.next()?))
        };
        let program = |text: &'static str| {
            let (key, lines) = text.split_once('\n')?;
            Some((key, Functions(lines.lines().filter_map(function).collect())))
        };
        Self {
            values: parts.next().unwrap_or_default().lines().filter_map(value).collect(),
            programs: parts.filter_map(program).collect(),
            adopted: HashMap::new(),
        }
    }

    /// The address of a variable, the offset of a field such as `file.offset`, or a constant.
    pub fn value(&self, name: &str) -> u16 {
        *self.values.get(name).unwrap_or_else(|| panic!("guest/build/symbols.rs does not list {name}"))
    }

    pub fn kernel(&self) -> Functions {
        self.programs["kernel"].clone()
    }

    /// Those of the program in this inode of the system disk.
    pub fn program(&self, inode: u16) -> Option<Functions> {
        self.programs.get(inode.to_string().as_str()).cloned()
    }

    /// The names are never freed, but each table's are kept only once.
    pub fn adopt(&mut self, mut table: Vec<(u16, String)>) -> Functions {
        table.sort();
        let keep = |(start, name): &(u16, String)| (*start, *start, &*name.clone().leak());
        self.adopted
            .entry(table)
            .or_insert_with_key(|table| Functions(table.iter().map(keep).collect()))
            .clone()
    }
}
