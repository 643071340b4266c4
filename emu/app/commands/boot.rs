//! `shellmound boot`.

use crate::attached::{self, PERIOD_BAUD};
use crate::booted::Booted;
use crate::cli::{Boot, Speed};
use crate::console::input::Keyboard;
use crate::console::lookout::{self, unread};
use crate::console::script::Script;
use crate::console::{Console, Ending, OwnLookout, Pace, Signals, System};
use crate::guest::{self, Setup, home};
use crate::machines::{Hardware, check_drives};
use crate::monitor::Monitor;
use crate::original;
use crate::saved::recording::Recorder;
use crate::saved::replay;
use crate::saved::snapshot::{Snapshot, Software};
use anyhow::{Result, ensure};
use shellmound_core::{Nanos, SECOND};
use std::io::Write;

const LAST_KEYS_TIME: Nanos = 10 * SECOND;

/// What stays when a restored machine takes another's place.
struct Host<'a> {
    options: &'a Boot,
    script: Option<Script>,
    signals: Signals,
    keyboard: Keyboard,
    recorder: Option<Recorder>,
}

pub fn boot(options: &Boot) -> Result<u8> {
    if let Some(recording) = &options.replay {
        return match &options.asciicast {
            Some(cast) => replay::export(recording, cast),
            None => replay::replay(recording, options.speed == Speed::Real),
        };
    }
    ensure!(
        options.record.is_none() || !options.original.reach_past_console(),
        "--record follows only the console, so it cannot go with a SIMH command file or dz"
    );
    let script = options.script.as_deref().map(Script::read).transpose()?;
    let (mut booted, mut monitor) = match &options.restore {
        Some(path) => restored(Snapshot::read(path)?),
        None => powered_on(options)?,
    };
    let mut host =
        Host { options, script, signals: Signals::catch()?, keyboard: Keyboard::default(), recorder: None };
    let ending = loop {
        let ending = host.attend(&mut booted, &mut monitor);
        let (Ok(_), Some(snapshot)) = (&ending, monitor.restored.take()) else { break ending };
        (booted, monitor) = restored(snapshot);
    };
    let recorded = host.recorder.take().map_or(Ok(()), Recorder::finish);
    let ending = ending.and_then(|ending| recorded.map(|()| ending))?;
    if host.script.is_none() && ending == Ending::Halted {
        writeln!(std::io::stdout(), "\n[shellmound] The machine has halted.")?;
    }
    Ok(match ending {
        Ending::Halted | Ending::Left => 0,
        Ending::ScriptFailed => 1,
        Ending::Signal(signal) => 128 + signal,
    })
}

impl Host<'_> {
    /// Runs one machine to its end, and leaves its disks in order.
    fn attend(&mut self, booted: &mut Booted, monitor: &mut Monitor) -> Result<Ending> {
        let ending = self.drive_console(booted, monitor);
        // Even after an error on the terminal, the home disk is left in order.
        if !matches!(ending, Ok(Ending::Halted)) {
            hang_up(booted, self.script.is_some() && matches!(ending, Ok(Ending::Left)));
        }
        let machine = &mut *booted.machine;
        booted.home.iter_mut().try_for_each(|home| home.save_last(machine))?;
        booted.operator.iter_mut().try_for_each(|operator| operator.finish(machine))?;
        check_drives(machine, booted.drives.iter().copied().chain(monitor.drives()))?;
        ending
    }

    fn drive_console(&mut self, booted: &mut Booted, monitor: &mut Monitor) -> Result<Ending> {
        let (options, machine) = (self.options, &mut *booted.machine);
        if let (Some(baud), Some(line)) = (options.baud, machine.line(0)) {
            line.set_baud(baud);
        }
        match (&mut self.recorder, &options.record) {
            (Some(recorder), _) => recorder.begin_part(machine, monitor.software)?,
            (None, Some(path)) => self.recorder = Some(Recorder::start(path, machine, monitor.software)?),
            (None, None) => {}
        }
        let pace = match (options.speed, &self.script) {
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
            lookout: booted.lookout.as_mut(),
            paper: &options.guest.printer,
            signals: &self.signals,
            keyboard: &mut self.keyboard,
            monitor,
            recorder: self.recorder.as_mut(),
        };
        match &self.script {
            Some(script) => console.follow(script),
            None => {
                writeln!(std::io::stdout(), "{}", booted.banner)?;
                console.interact()
            }
        }
    }
}

/// Keys that are on their way, or the command that a script has just `started`, first get a moment.
fn hang_up(booted: &mut Booted, started: bool) {
    let machine = &mut *booted.machine;
    if let Some(lookout) = &mut booted.lookout
        && (started || unread(machine) + lookout.look(machine).held > 0)
    {
        lookout::await_rest(&mut **lookout, machine, LAST_KEYS_TIME);
    }
    if booted.system == System::Ours {
        guest::shut_down(machine);
    }
    booted.operator.iter_mut().for_each(|operator| operator.hang_up(machine));
}

fn powered_on(options: &Boot) -> Result<(Booted<'_>, Monitor)> {
    let mut booted = match &options.guest.system {
        Some(system) => original::boot(system, options)?,
        None if options.original.are_given() => attached::prepare(options)?,
        None => our_system(options)?,
    };
    if let (System::Attached, Some(line)) = (booted.system, booted.machine.line(0)) {
        line.set_baud(PERIOD_BAUD);
    }
    let software = Software::new(booted.system, Hardware::of(&mut *booted.machine).kind());
    Ok((booted, Monitor::new(software, options.scratch)))
}

/// It is given no host file, so it can neither damage one nor roll one back.
fn restored(Snapshot { software, mut machine }: Snapshot) -> (Booted<'static>, Monitor) {
    let banner = "Shellmound: restored. The machine works on private copies of the snapshot's disks.\n\
        Your home disk and images are not touched, and nothing is kept unless you save again (Ctrl-]).";
    let kind = Hardware::of(&mut *machine).kind();
    let booted = Booted {
        lookout: software.has_symbols(kind).then(|| Box::new(OwnLookout::new(kind)) as _),
        machine,
        system: software.system,
        drives: Vec::new(),
        banner: banner.to_owned(),
        home: None,
        operator: None,
        _locks: Vec::new(),
    };
    (booted, Monitor::new(software, true))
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
        home: home.map(|home| Box::new(home) as _),
        operator: None,
        lookout: Some(Box::new(OwnLookout::new(setup.machine))),
        _locks: Vec::new(),
    })
}
