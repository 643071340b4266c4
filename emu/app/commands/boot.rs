//! `shellmound boot`.

use crate::attached;
use crate::cli::{Boot, Speed};
use crate::console::script::Script;
use crate::console::{Console, Ending, Pace, Signals, System};
use crate::guest::{self, Setup, home};
use crate::machines::check_drives;
use anyhow::Result;
use shellmound_core::Machine;
use std::fs::File;
use std::io::Write;
use std::num::NonZeroU32;

/// Period systems lose or reorder characters that come faster than their hardware could bring them.
pub const PERIOD_BAUD: NonZeroU32 = NonZeroU32::new(9600).unwrap();

/// A machine at power on.
pub struct Booted<'a> {
    pub machine: Box<dyn Machine>,
    pub system: System,
    pub drives: Vec<&'a str>,
    pub banner: String,
    pub home: Option<home::Kept>,
    pub operator: Option<attached::Operator>,
    /// They keep other instances off the images.
    pub _locks: Vec<File>,
}

pub fn boot(options: &Boot) -> Result<u8> {
    let script = options.script.as_deref().map(Script::read).transpose()?;
    let mut booted =
        if options.original.are_given() { attached::prepare(options)? } else { our_system(options)? };
    let machine = &mut *booted.machine;
    let baud = options.baud.or((booted.system == System::Attached).then_some(PERIOD_BAUD));
    if let (Some(baud), Some(line)) = (baud, machine.line(0)) {
        line.set_baud(baud);
    }
    let pace = match (options.speed, &script) {
        (Speed::Real, _) => Pace::Real,
        (Speed::Max, None) => Pace::RealWhenIdle,
        (Speed::Max, Some(_)) => Pace::Unpaced,
    };
    let mut console = Console {
        machine,
        system: booted.system,
        pace,
        home: booted.home.as_mut(),
        operator: booted.operator.as_mut(),
        paper: &options.guest.printer,
        signals: Signals::catch()?,
    };
    let ending = match &script {
        Some(script) => console.follow(script),
        None => writeln!(std::io::stdout(), "{}", booted.banner)
            .map_err(Into::into)
            .and_then(|()| console.interact()),
    };
    // Even after an error on the terminal, the home disk is left in order.
    if booted.system == System::Ours && !matches!(ending, Ok(Ending::Halted)) {
        guest::shut_down(machine);
    }
    booted.home.iter_mut().try_for_each(|home| home.save(machine))?;
    booted.operator.iter_mut().try_for_each(|operator| operator.finish(machine))?;
    check_drives(machine, booted.drives)?;
    let ending = ending?;
    if script.is_none() && ending == Ending::Halted {
        writeln!(std::io::stdout(), "\n[shellmound] The machine has halted.")?;
    }
    Ok(match ending {
        Ending::Halted | Ending::Left => 0,
        Ending::ScriptFailed => 1,
        Ending::Signal(signal) => 128 + signal,
    })
}

fn our_system(options: &Boot) -> Result<Booted<'static>> {
    let setup = Setup::new(options.machine, options.guest.shell.as_deref(), &options.guest)?;
    let path =
        (!options.scratch).then(|| options.home.clone().map_or_else(home::default_path, Ok)).transpose()?;
    let (home, disk) = home::prepare(path.as_deref(), &setup)?;
    let kept = if options.scratch { "Nothing is kept." } else { "Your files are kept." };
    let banner = format!(
        "Shellmound: a {} with the {} shell. Type `man` for help.\nCtrl-D leaves, and so does Ctrl-] q at any time. {kept}",
        setup.machine.facts().title,
        setup.shell,
    );
    let drives = setup.machine.facts().drives.into();
    Ok(Booted {
        machine: setup.login(disk)?,
        system: System::Ours,
        drives,
        banner,
        home,
        operator: None,
        _locks: Vec::new(),
    })
}
