//! A machine with its seats, one student's or a whole class's.

use super::home_store::HomeStore;
use super::order::{Choice, Order};
use super::seat::Seat;
use crate::host::{self, NOTES};
use anyhow::{Context, Result};
use shellmound_core::{MILLISECOND, Machine, Nanos, Stop};
use shellmound_lab::guest::courier::{self, Fetched};
use shellmound_lab::guest::{self, Setup, class};
use std::collections::HashSet;
use std::num::NonZeroU32;
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

/// Enough for a key to be read and echoed.
pub const TURN: Nanos = 40 * MILLISECOND;
/// A turn with less work than this shows a machine with nothing to do.
pub const RESTFUL_TURN: Nanos = TURN / 5;
pub const SAVE_EVERY: Duration = Duration::from_secs(5);
const BAUD: NonZeroU32 = NonZeroU32::new(38_400).unwrap();
/// Turns enough to reach a prompt.
const BOOT_TURNS: usize = 100;
/// Turns enough for a seat to be ready for its next login.
const LOGIN_TURNS: usize = 10;

/// Machines boot one at a time, so that a class that joins at once does not hold up those who are typing.
static BOOTING: Mutex<()> = Mutex::new(());

const NOT_SAVED: &str = "Your files could not be saved, but are kept while the server runs";

pub struct ClassMachine {
    choice: Choice,
    store: HomeStore,
    machine: Option<Box<dyn Machine>>,
    seats: Vec<Seat>,
    /// A shared machine has one.
    key: Option<String>,
    /// The seats that have been logged in since the boot.
    arrived: HashSet<usize>,
    /// A machine that no page has shown for this long is shut down, until one does.
    idle: Duration,
    attended: Instant,
    saved: Instant,
}

impl ClassMachine {
    pub fn new(choice: Choice, store: HomeStore, key: Option<String>, idle: Duration) -> Self {
        let lines: &[usize] = if key.is_some() { &class::LINES } else { &[0] };
        let (seats, now) = (lines.iter().copied().map(Seat::new).collect(), Instant::now());
        Self {
            choice,
            store,
            machine: None,
            seats,
            key,
            arrived: HashSet::new(),
            idle,
            attended: now,
            saved: now,
        }
    }

    pub fn is_running(&self) -> bool {
        self.machine.is_some()
    }

    /// Returns the emulated time that it cost.
    pub fn obey(&mut self, seat: usize, order: Order) -> Nanos {
        let mut cost = 0;
        match order {
            Order::Boot(_) if self.key.is_some() => {
                self.boot();
                self.rest(seat);
                self.log_in(seat);
            }
            Order::Boot(choice) => {
                self.shut_down();
                self.choice = choice;
                self.boot();
            }
            Order::Show(screen) => {
                self.seats[seat].attach(screen);
                self.boot();
                self.log_in(seat);
            }
            Order::Keys(keys, allowance) => match self.machine.as_deref_mut() {
                Some(machine) => self.seats[seat].type_keys(machine, &keys, allowance),
                None => self.boot(),
            },
            Order::Task(task) => {
                self.boot();
                let before = self.now();
                task(self.machine_for(seat));
                cost = self.now() - before;
            }
            Order::Rest => self.rest(seat),
            Order::Vacate(answer) => _ = answer.send(self.vacate(seat)),
            Order::Close(answer) => _ = answer.send(self.close()),
        }
        self.attended = Instant::now();
        cost
    }

    /// The machine, with its courier ready to act for that seat.
    fn machine_for(&mut self, seat: usize) -> Result<&mut dyn Machine> {
        let machine = self.machine.as_deref_mut().context("Your machine is not running")?;
        if let Some(key) = &self.key {
            courier::introduce(machine, key, seat)?;
        }
        Ok(machine)
    }

    /// A shared machine waits for Return, which is pressed for a student when they first come.
    /// Ctrl-U goes before it, for the few keys of an earlier login that the hardware may still have held.
    fn log_in(&mut self, seat: usize) {
        if let (Some(machine), Some(_)) = (self.machine.as_deref_mut(), &self.key)
            && self.arrived.insert(seat)
        {
            self.seats[seat].press(machine, b"\x15\r");
        }
    }

    /// Hangs up on a seat, so that its editors save, and ends its programs.
    fn rest(&mut self, seat: usize) {
        let (Some(machine), Some(_)) = (self.machine.as_deref_mut(), &self.key) else {
            return self.shut_down();
        };
        self.seats[seat].discard_keys(machine);
        if let Err(error) = self.machine_for(seat).and_then(courier::hang_up) {
            return self.seats[seat].say(&format!("Your programs could not be ended: {error}"));
        }
        self.arrived.remove(&seat);
        self.settle(LOGIN_TURNS);
    }

    fn vacate(&mut self, seat: usize) -> bool {
        if self.key.is_none() {
            self.shut_down();
            return !self.store.has_only_copy();
        }
        self.boot();
        if self.has_files(seat) {
            return false;
        }
        self.rest(seat);
        // An editor may just have saved one.
        let is_free = !self.has_files(seat);
        if is_free {
            self.seats[seat] = Seat::new(self.seats[seat].line);
        }
        is_free
    }

    fn has_files(&mut self, seat: usize) -> bool {
        let listing =
            self.machine_for(seat).and_then(|machine| courier::get(machine, &class::home(seat), "."));
        !matches!(listing, Ok(Fetched::Directory(names)) if names.is_empty())
    }

    fn now(&self) -> Nanos {
        self.machine.as_ref().map_or(0, |machine| machine.now())
    }

    /// Runs the machine for a span of its time, and returns how much of that it was not merely waiting.
    pub fn turn(&mut self, span: Nanos) -> Nanos {
        let Some(machine) = self.machine.as_deref_mut() else { return 0 };
        let (end, mut idle, mut has_halted) = (machine.now() + span, 0, false);
        while machine.now() < end && !has_halted {
            match machine.run(end) {
                Stop::Idle { until } if !machine.is_disk_busy() => {
                    idle += until.min(end).saturating_sub(machine.now())
                }
                stop => has_halted = stop == Stop::Halted,
            }
        }
        let is_silent = !self.exchange();
        if has_halted {
            self.shut_down();
            self.say("The machine has halted. Press a key to start it again.");
        }
        if is_silent { span.saturating_sub(idle) } else { span }
    }

    /// Says whether any seat had output.
    fn exchange(&mut self) -> bool {
        let Some(machine) = self.machine.as_deref_mut() else { return false };
        let writers = self.seats.iter_mut().map(|seat| usize::from(seat.exchange(machine))).sum::<usize>();
        // Nothing hears the other lines, the printer's among them.
        (0..).map_while(|number| Some(machine.line(number)?.take_output())).for_each(drop);
        writers > 0
    }

    /// Runs the machine until it has nothing to do, or for that many turns.
    fn settle(&mut self, turns: usize) {
        for _ in 0..turns {
            if self.turn(TURN) < RESTFUL_TURN {
                break;
            }
        }
    }

    /// Shuts down a machine that nobody attends, and saves its disk from time to time.
    pub fn keep_house(&mut self) {
        if self.seats.iter().any(Seat::is_watched) {
            self.attended = Instant::now();
        } else if self.attended.elapsed() > self.idle {
            self.shut_down();
        }
        if self.saved.elapsed() >= SAVE_EVERY {
            self.save();
        }
    }

    /// It is tried again and again, but only a change in the outcome is news.
    fn save(&mut self) {
        self.saved = Instant::now();
        let was_failing = self.store.is_failing();
        match self.store.save(self.machine.as_deref_mut()) {
            Err(error) if !was_failing => self.fail(NOT_SAVED, &error),
            Ok(()) if was_failing => self.say("Your files have now been saved."),
            _ => {}
        }
    }

    /// Unless it is running already.
    pub fn boot(&mut self) {
        if self.machine.is_none() {
            let _alone = BOOTING.lock().unwrap_or_else(PoisonError::into_inner);
            self.attended = Instant::now();
            if let Err(error) = self.try_boot() {
                self.fail("Your machine could not be started", &error);
            }
            self.settle(BOOT_TURNS);
        }
    }

    fn try_boot(&mut self) -> Result<()> {
        let setup = Setup::plain(self.choice.machine, host::now()).with_shell(self.choice.shell);
        let disk = self.store.lend(&setup)?;
        let mut machine = match &self.key {
            Some(key) => class::machine(&setup, key, disk, NOTES)?,
            None => setup.login(disk, NOTES)?,
        };
        for seat in &self.seats {
            machine.line(seat.line).into_iter().for_each(|line| line.set_baud(BAUD));
        }
        self.arrived.clear();
        self.machine = Some(machine);
        self.say(&format!(
            "A {} with the {} shell. Type `man` for help.",
            setup.machine.facts().title,
            setup.shell
        ));
        Ok(())
    }

    /// The guest hangs up first, so that editors save.
    pub fn shut_down(&mut self) {
        let Some(machine) = self.machine.as_deref_mut() else { return };
        self.seats.iter_mut().for_each(|seat| seat.discard_keys(machine));
        guest::shut_down(machine);
        self.exchange();
        self.save();
        if let Some(mut machine) = self.machine.take() {
            self.store.take_back(&mut *machine, self.choice.machine.facts().drives[1]);
        }
    }

    /// Says whether all is saved.
    fn close(&mut self) -> bool {
        self.shut_down();
        self.save();
        self.store.rescue();
        !self.store.is_failing()
    }

    /// The cause may name the host's files, so only the teacher hears it.
    fn fail(&mut self, what: &str, cause: &anyhow::Error) {
        host::note(format_args!("{cause:#}"));
        self.say(&format!("{what}. Tell your teacher."));
    }

    fn say(&mut self, words: &str) {
        self.seats.iter_mut().for_each(|seat| seat.say(words));
    }
}
