//! Chooses the model, the memory and the devices of a PDP-11 for someone else's system.

use super::device::Device;
use super::recognise::Recognised;
use shellmound_pdp11::{Config, Model, Placement};

/// What the user has asked for.
#[derive(Clone, Copy, Default)]
pub struct Fitting {
    pub model: Option<Model>,
    /// In bytes.
    pub memory: Option<usize>,
    pub switches: Option<u16>,
}

/// In bytes, from a text such as `256K`.
pub fn memory_size(text: &str) -> Result<usize, String> {
    let digits = text.trim_end_matches(char::is_alphabetic);
    let unit = match text[digits.len()..].to_ascii_uppercase().as_str() {
        "K" | "KB" => Some(1 << 10),
        "M" | "MB" => Some(1 << 20),
        _ => None,
    };
    let size = unit.and_then(|unit| digits.parse::<usize>().ok()?.checked_mul(unit));
    size.ok_or("expected a size such as 256K or 2M".into())
}

/// All the serial boards of one kind.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Boards {
    pub is_enabled: Option<bool>,
    pub lines: Option<usize>,
    pub placement: Placement,
}

/// What a command file has said so far.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Stated {
    pub model: Option<Model>,
    pub memory: Option<usize>,
    pub lacks_floating_point: bool,
    pub dl11: Boards,
    pub dz11: Boards,
    pub dc11: Boards,
}

const DZ11_LINES: usize = 8;
/// As in SIMH.
const DC11_OR_DL11_LINES: usize = 16;

impl Stated {
    pub fn boards(&mut self, line: Device) -> Option<&mut Boards> {
        match line.kind.name {
            "dli" => Some(&mut self.dl11),
            "dz" => Some(&mut self.dz11),
            "dci" => Some(&mut self.dc11),
            _ => None,
        }
    }
}

/// The command line has the last word, then the command file, then what is known of the system.
pub fn configure(given: Fitting, stated: &Stated, system: &Recognised) -> Config {
    let mut config = Config::with_rom(shellmound_roms::PDP11);
    let memory = given.memory.or(stated.memory);
    let fits = |model: &Model| memory.is_none_or(|memory| memory <= address_space(*model));
    config.model = given.model.or(stated.model).or(Some(system.model).filter(fits)).unwrap_or_default();
    // People name the whole address space, though the top of it can hold no memory.
    let is_mistake = given.memory.is_some() && !fits(&config.model);
    let most = if is_mistake { usize::MAX } else { config.model.most_memory() };
    config.memory_bytes = memory.unwrap_or(system.memory).min(most);
    config.switches = given.switches.unwrap_or(0);
    config.has_floating_point = !stated.lacks_floating_point;
    add_serial_boards(&mut config, stated, system);
    config
}

fn add_serial_boards(config: &mut Config, Stated { dl11, dz11, dc11, .. }: &Stated, system: &Recognised) {
    let lines = |boards: &Boards, is_usual: bool, usual: usize| {
        if boards.is_enabled.unwrap_or(is_usual) { boards.lines.unwrap_or(usual) } else { 0 }
    };
    // Boards that nobody asked for must not move the vectors of those that someone did.
    let is_left_to_us = [dl11, dz11, dc11].iter().all(|boards| boards.is_enabled != Some(true));
    config.dc11_lines = lines(dc11, is_left_to_us && system.opens_other_lines, DC11_OR_DL11_LINES);
    config.extra_lines = lines(dl11, is_left_to_us && system.opens_other_lines, DC11_OR_DL11_LINES);
    let multiplexers = lines(dz11, true, DZ11_LINES).div_ceil(DZ11_LINES);
    (config.has_multiplexer, config.extra_multiplexers) = (multiplexers > 0, multiplexers.saturating_sub(1));
    (config.dl11_placement, config.dz11_placement, config.dc11_placement) =
        (dl11.placement, dz11.placement, dc11.placement);
}

/// The machine's number for a line, if it has that line.
pub fn line_number(config: &Config, line: Device) -> Option<usize> {
    let multiplexed = DZ11_LINES * (usize::from(config.has_multiplexer) + config.extra_multiplexers);
    let (first, count) = match line.kind.name {
        "console" => (0, 1),
        "dli" => (1, config.extra_lines),
        "dz" => (1 + config.extra_lines, multiplexed),
        "dci" => (1 + config.extra_lines + multiplexed, config.dc11_lines),
        _ => return None,
    };
    (usize::from(line.unit) < count).then(|| first + usize::from(line.unit))
}

fn address_space(model: Model) -> usize {
    model.most_memory().next_power_of_two()
}
