//! Chooses the model, the memory and the devices of a PDP-11 for someone else's system.

use super::plan::Plan;
use super::recognise::Recognised;
use shellmound_pdp11::{Config, Model};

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

/// The command line has the last word, then the command file, then what is known of the system.
pub fn configure(given: Fitting, plan: &Plan, system: &Recognised) -> Config {
    let mut config = Config::with_rom(shellmound_roms::PDP11);
    let memory = given.memory.or(plan.memory);
    let fits = |model: &Model| memory.is_none_or(|memory| memory <= address_space(*model));
    config.model = given.model.or(plan.model).or(Some(system.model).filter(fits)).unwrap_or_default();
    // People name the whole address space, though the top of it can hold no memory.
    let is_mistake = given.memory.is_some() && !fits(&config.model);
    let most = if is_mistake { usize::MAX } else { config.model.most_memory() };
    config.memory_bytes = memory.unwrap_or(system.memory).min(most);
    config.switches = given.switches.unwrap_or(0);
    config.has_multiplexer = true;
    config.has_floating_point = !plan.lacks_floating_point;
    config.rl02_drives = plan.rl02_drives;
    config
}

fn address_space(model: Model) -> usize {
    model.most_memory().next_power_of_two()
}
