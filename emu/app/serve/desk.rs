//! A machine, one student's or a whole class's, on a thread of its own.
//!
//! The host's scheduler shares the cores among the threads, and favours one that wakes for a key over
//! those that are always busy.

use super::seat::{Allowance, Screen, Seat};
use super::store::Store;
use crate::guest::courier::{self, Fetched};
use crate::guest::{self, Setup, class};
use crate::machines::MachineKind;
use anyhow::{Context, Result};
use shellmound_core::{MILLISECOND, Machine, Nanos, Stop};
use std::collections::HashSet;
use std::num::NonZeroU32;
use std::sync::mpsc::{Receiver, RecvTimeoutError, SyncSender};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};
use tokio::sync::oneshot;

/// How many times as fast as the real machine one may run.
const MOST_SPEED: u64 = 10;
/// Enough for a key to be read and echoed.
const TURN: Nanos = 40 * MILLISECOND;
/// A turn with less work than this shows a machine with nothing to do.
const RESTFUL_TURN: Nanos = TURN / 5;
/// A machine with nothing to do catches up with the host's clock this often.
const NAP: Duration = Duration::from_millis(250);
/// It may run without a pause for as long as it has rested, up to this.
const MOST_CREDIT: Duration = Duration::from_millis(100);
const SAVE_EVERY: Duration = Duration::from_secs(5);
const BAUD: NonZeroU32 = NonZeroU32::new(38_400).unwrap();
/// Turns enough to reach a prompt.
const BOOT_TURNS: usize = 100;
/// Turns enough for a seat to be ready for its next login.
const LOGIN_TURNS: usize = 10;

/// Machines boot one at a time, so that a class that joins at once does not hold up those who are typing.
static BOOTING: Mutex<()> = Mutex::new(());

const NOT_SAVED: &str = "Your files could not be saved, but are kept while the server runs";

#[derive(Clone, Copy)]
pub struct Choice {
    pub machine: MachineKind,
    pub shell: &'static str,
}

type Errand = Box<dyn FnOnce(Result<&mut dyn Machine>) + Send>;

pub enum Order {
    /// On a shared machine, only the seat's own programs start afresh.
    Boot(Choice),
    Show(Screen),
    Keys(Vec<u8>, Allowance),
    Errand(Errand),
    /// Ends the seat's programs. Its files stay.
    Rest,
    /// The answer is whether the seat can be forgotten with no file lost. If so, it has been cleared.
    Vacate(oneshot::Sender<bool>),
    /// The answer is whether all is saved.
    Close(SyncSender<bool>),
}

pub struct Desk {
    choice: Choice,
    store: Store,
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

impl Desk {
    pub fn new(choice: Choice, store: Store, key: Option<String>, idle: Duration) -> Self {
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

    pub fn work(mut self, orders: &Receiver<(usize, Order)>) {
        self.boot();
        // When the work that it has done so far will have been paid for.
        let (mut due, mut is_resting) = (Instant::now(), false);
        loop {
            std::thread::sleep(due.saturating_duration_since(Instant::now()));
            let slept = Instant::now();
            let patience = if self.machine.is_none() { SAVE_EVERY } else { NAP * u32::from(is_resting) };
            let order = orders.recv_timeout(patience);
            // The turn that follows counts towards the time that it has to make up.
            let missed = (slept.elapsed().min(NAP).as_nanos() as Nanos).saturating_sub(TURN);
            let mut busy = self.turn(missed);
            match order {
                Ok((_, Order::Close(answer))) => return answer.send(self.close()).unwrap_or_default(),
                Err(RecvTimeoutError::Disconnected) => return self.shut_down(),
                Err(RecvTimeoutError::Timeout) => {}
                Ok((seat, order)) => {
                    busy += self.obey(seat, order);
                    self.attended = Instant::now();
                }
            }
            let last = self.turn(TURN);
            is_resting = last < RESTFUL_TURN;
            let now = Instant::now();
            due = due.max(now.checked_sub(MOST_CREDIT).unwrap_or(now))
                + Duration::from_nanos((busy + last) / MOST_SPEED);
            self.keep_house();
        }
    }

    /// Returns the emulated time that it cost.
    fn obey(&mut self, seat: usize, order: Order) -> Nanos {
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
            Order::Errand(errand) => {
                self.boot();
                let before = self.now();
                errand(self.machine_for(seat));
                return self.now() - before;
            }
            Order::Rest => self.rest(seat),
            Order::Vacate(answer) => _ = answer.send(self.vacate(seat)),
            Order::Close(_) => {}
        }
        0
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
    fn turn(&mut self, span: Nanos) -> Nanos {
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

    fn keep_house(&mut self) {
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
    fn boot(&mut self) {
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
        let setup = Setup { shell: self.choice.shell, ..Setup::plain(self.choice.machine) };
        let disk = self.store.lend(&setup)?;
        let mut machine = match &self.key {
            Some(key) => class::machine(&setup, key, disk)?,
            None => setup.login(disk)?,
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
    fn shut_down(&mut self) {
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
        crate::note(format_args!("{cause:#}"));
        self.say(&format!("{what}. Tell your teacher."));
    }

    fn say(&mut self, words: &str) {
        self.seats.iter_mut().for_each(|seat| seat.say(words));
    }
}
