//! What a tool outside the machine needs in order to follow the system, as lines of text:
//!
//! - `variable NAME ADDRESS`, for each of the kernel's;
//! - `constant EXPRESSION VALUE`, for the layout of its tables;
//! - `program INODE`, or `program kernel`, and then `START ENTRY NAME` for each of its functions.

use crate::disk::TIME;
use crate::plan::Plan;
use anyhow::{Context, Result};
use shellmound_tools::cc::{self, Environment};
use shellmound_tools::fs::InodeNumber;
use shellmound_tools::link::{Image, Layout, Symbol, link};
use shellmound_tools::{Section, Target, asm};
use std::path::Path;

const FIELDS: [(&str, &[&str]); 9] = [
    (
        "process",
        &["state", "pid", "parent", "waiting_in", "image", "root", "files", "file_limit", "alarm", "caught"],
    ),
    ("image", &["inode"]),
    ("inode", &["volume", "number", "modified", "blocks"]),
    ("volume", &["drive"]),
    ("cluster", &["key", "page", "dirty"]),
    ("file", &["access", "inode", "to", "offset"]),
    ("pipe", &["count"]),
    ("tty", &["modes", "read_at", "typed_at", "readers", "sending"]),
    ("sgttyb", &["sg_flags"]),
];
const CONSTANTS: [&str; 8] = [
    "sizeof(struct process)",
    "sizeof(struct cluster)",
    "CACHE_PAGES",
    "ALIVE",
    "PAGE_SIZE",
    "sizeof(struct tty)",
    "MAX_LINES",
    "RAW",
];

pub fn table(plan: &Plan, kernel: &Image, programs: &[(InodeNumber, &Image)]) -> Result<String> {
    let variables = kernel.symbols.iter().filter(|symbol| symbol.section != Section::Text && symbol.exported);
    let mut text: String =
        variables.map(|symbol| format!("variable {} {}\n", c_name(symbol), symbol.address)).collect();
    text += &constants(plan)?;
    text += &format!("constant BUILT_LOW {}\nconstant BUILT_HIGH {}\n", TIME & 0xffff, TIME >> 16);
    text += &format!("program kernel\n{}", functions(kernel));
    text.extend(programs.iter().map(|(inode, image)| format!("program {inode}\n{}", functions(image))));
    Ok(text)
}

fn c_name(symbol: &Symbol) -> &str {
    symbol.name.strip_prefix('_').unwrap_or(&symbol.name)
}

fn functions(image: &Image) -> String {
    let is_function = |symbol: &&Symbol| {
        symbol.section == Section::Text && (symbol.exported || symbol.name.starts_with('_'))
    };
    let line = |symbol: &Symbol| format!("{} {} {}\n", symbol.address, entry(image, symbol), c_name(symbol));
    image.symbols.iter().filter(is_function).map(line).collect()
}

/// On the Prime a procedure starts with its entry control block, whose second word says where the code is.
fn entry(image: &Image, symbol: &Symbol) -> u16 {
    const LONGEST_BLOCK: u16 = 16;
    let named = image.text.get(usize::from(symbol.address) + 1).filter(|_| image.target == Target::Prime);
    named.copied().filter(|code| code.wrapping_sub(symbol.address) <= LONGEST_BLOCK).unwrap_or(symbol.address)
}

/// The compiler works them out from the kernel's own headers, so they cannot fall out of step.
fn constants(plan: &Plan) -> Result<String> {
    let offsets = FIELDS.iter().flat_map(|(owner, fields)| {
        fields
            .iter()
            .map(move |field| (format!("{owner}.{field}"), format!("offsetof(struct {owner}, {field})")))
    });
    let (names, expressions): (Vec<_>, Vec<_>) =
        offsets.chain(CONSTANTS.map(|text| (text.to_owned(), text.to_owned()))).unzip();
    let headers =
        ["stddef", "image", "pipe", "process", "tty"].map(|name| format!("#include <{name}.h>\n")).concat();
    let source = format!("{headers}unsigned table[] = {{{}}};\n", expressions.join(", "));
    let include_path = plan.kernel.sources.first().context("the kernel has no source")?.include_path.clone();
    let environment = Environment { include_path, ..Environment::default() };
    let assembly = cc::compile(plan.target, &environment, Path::new("constants.c"), &source)?;
    let object =
        asm::assemble(plan.target, "constants.s", &format!("{assembly}\n.text first\n.word _table\n"))?;
    let data = link(plan.target, Layout::Split, &[&object], &[])?.data;
    let words = data.chunks(data.len() / names.len());
    let values = words.map(|units| units.iter().rev().fold(0_u32, |word, &unit| word << 8 | u32::from(unit)));
    Ok(names.iter().zip(values).map(|(name, value)| format!("constant {name} {value}\n")).collect())
}
