//! A machine, one student's or a whole class's, on a thread of its own.
//!
//! The host's scheduler shares the cores among the threads, and favours one that wakes for a key over
//! those that are always busy.

use super::guard;
use super::seat::{Screen, Seat};
use crate::console::Keeper;
use crate::guest::home::{self, Kept};
use crate::guest::{self, Setup, class, courier};
use crate::machines::MachineKind;
use anyhow::{Context, Result, anyhow};
use shellmound_core::{Disk, MILLISECOND, Machine, Nanos, Stop};
use std::collections::HashSet;
use std::num::NonZeroU32;
use std::path::PathBuf;
use std::sync::mpsc::{Receiver, RecvTimeoutError, SyncSender, TrySendError, sync_channel};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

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
/// A machine that no page has shown for this long is shut down, until one does.
const UNATTENDED: Duration = Duration::from_secs(30 * 60);
const BAUD: NonZeroU32 = NonZeroU32::new(38_400).unwrap();
const WAITING_ORDERS: usize = 64;
/// Turns enough to reach a prompt.
const BOOT_TURNS: usize = 100;

/// Machines boot one at a time, so that a class that joins at once does not hold up those who are typing.
static BOOTING: Mutex<()> = Mutex::new(());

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
    Keys(Vec<u8>),
    Errand(Errand),
    /// The sender is dropped when all is saved.
    Close(SyncSender<()>),
}

/// One seat's way to its machine.
#[derive(Clone)]
pub struct Station {
    orders: SyncSender<(usize, Order)>,
    seat: usize,
    /// The seat's directory in the guest.
    pub home: String,
}

impl Station {
    pub fn private(choice: Choice, disk: Option<PathBuf>) -> Result<Self> {
        Ok(Self { orders: Self::open(choice, disk, &[0], None)?, seat: 0, home: guest::HOME.into() })
    }

    /// All the seats of one machine.
    pub fn shared(choice: Choice, disk: Option<PathBuf>) -> Result<Vec<Self>> {
        let orders =
            Self::open(choice, disk, &class::LINES, Some(guard::random_word(guard::TOKEN_LETTERS)?))?;
        let seats = 0..class::LINES.len();
        Ok(seats.map(|seat| Self { orders: orders.clone(), seat, home: class::home(seat) }).collect())
    }

    fn open(
        choice: Choice,
        path: Option<PathBuf>,
        lines: &[usize],
        key: Option<String>,
    ) -> Result<SyncSender<(usize, Order)>> {
        let (sender, orders) = sync_channel(WAITING_ORDERS);
        let now = Instant::now();
        let desk = Desk {
            choice,
            path,
            kept: None,
            disk: None,
            machine: None,
            seats: lines.iter().copied().map(Seat::new).collect(),
            key,
            arrived: HashSet::new(),
            attended: now,
            saved: now,
        };
        std::thread::Builder::new()
            .spawn(move || desk.work(&orders))
            .context("The server has no room for another machine")?;
        Ok(sender)
    }

    pub fn order(&self, order: Order) -> Result<()> {
        self.orders
            .try_send((self.seat, order))
            .map_err(|_| anyhow!("Your machine is busy. Try again in a moment."))
    }

    /// Waits for room, so that no key is lost.
    pub async fn type_keys(&self, keys: Vec<u8>) {
        let mut order = (self.seat, Order::Keys(keys));
        while let Err(TrySendError::Full(returned)) = self.orders.try_send(order) {
            order = returned;
            tokio::time::sleep(Duration::from_millis(5)).await;
        }
    }

    /// Does something to the running machine, on its thread.
    pub async fn errand<T: Send + 'static>(
        &self,
        task: impl FnOnce(&mut dyn Machine) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        let (answer, answered) = tokio::sync::oneshot::channel();
        self.order(Order::Errand(Box::new(move |machine| drop(answer.send(machine.and_then(task))))))?;
        answered.await?
    }

    pub fn close(&self) -> Receiver<()> {
        let (sender, closed) = sync_channel(0);
        self.orders.send((self.seat, Order::Close(sender))).ok();
        closed
    }
}

struct Desk {
    choice: Choice,
    /// The file of the home disk, if it has one.
    path: Option<PathBuf>,
    kept: Option<Kept>,
    /// The home disk, while no machine has it.
    disk: Option<Disk>,
    machine: Option<Box<dyn Machine>>,
    seats: Vec<Seat>,
    /// A shared machine has one.
    key: Option<String>,
    /// The seats that have been logged in since the boot.
    arrived: HashSet<usize>,
    attended: Instant,
    saved: Instant,
}

impl Desk {
    fn work(mut self, orders: &Receiver<(usize, Order)>) {
        self.boot();
        // When the work that it has done so far will have been paid for.
        let (mut due, mut is_resting) = (Instant::now(), false);
        loop {
            std::thread::sleep(due.saturating_duration_since(Instant::now()));
            let slept = Instant::now();
            let patience = if self.machine.is_none() { UNATTENDED } else { NAP * u32::from(is_resting) };
            let order = orders.recv_timeout(patience);
            // The turn that follows counts towards the time that it has to make up.
            let missed = (slept.elapsed().min(NAP).as_nanos() as Nanos).saturating_sub(TURN);
            let mut busy = self.turn(missed);
            match order {
                Ok((_, Order::Close(_saved))) => return self.shut_down(),
                Err(RecvTimeoutError::Disconnected) => return self.shut_down(),
                Err(RecvTimeoutError::Timeout) => {}
                Ok((seat, order)) => busy += self.obey(seat, order),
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
            Order::Boot(_) if self.key.is_some() => self.log_in_afresh(seat),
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
            Order::Keys(keys) => match self.machine.as_deref_mut() {
                Some(machine) => self.seats[seat].type_keys(machine, &keys),
                None => self.boot(),
            },
            Order::Errand(errand) => {
                self.boot();
                let before = self.now();
                errand(self.machine_for(seat));
                return self.now() - before;
            }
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
    fn log_in(&mut self, seat: usize) {
        if let (Some(machine), Some(_)) = (self.machine.as_deref_mut(), &self.key)
            && self.arrived.insert(seat)
        {
            self.seats[seat].type_keys(machine, b"\r");
        }
    }

    fn log_in_afresh(&mut self, seat: usize) {
        self.boot();
        if let Err(error) = self.machine_for(seat).and_then(courier::hang_up) {
            return self.seats[seat].say(&format!("Your programs could not be ended: {error}"));
        }
        self.arrived.remove(&seat);
        self.log_in(seat);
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
        // Nothing hears the other lines, the printer's among them.
        let outputs: Vec<_> = (0..).map_while(|number| Some(machine.line(number)?.take_output())).collect();
        self.seats.iter_mut().for_each(|seat| seat.show(&outputs[seat.line]));
        let is_silent = self.seats.iter().all(|seat| outputs[seat.line].is_empty());
        if has_halted {
            self.shut_down();
            self.say("The machine has halted. Press a key to start it again.");
        }
        if is_silent { span.saturating_sub(idle) } else { span }
    }

    fn keep_house(&mut self) {
        if self.seats.iter().any(Seat::is_watched) {
            self.attended = Instant::now();
        } else if self.attended.elapsed() > UNATTENDED {
            self.shut_down();
        }
        if self.saved.elapsed() > SAVE_EVERY {
            self.save();
        }
    }

    fn save(&mut self) {
        self.saved = Instant::now();
        if let (Some(kept), Some(machine)) = (&mut self.kept, &mut self.machine)
            && let Err(error) = kept.save(&mut **machine)
        {
            self.fail("Your files could not be saved", &error);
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
            for _ in 0..BOOT_TURNS {
                if self.turn(TURN) < RESTFUL_TURN {
                    break;
                }
            }
        }
    }

    fn try_boot(&mut self) -> Result<()> {
        let setup = Setup { shell: self.choice.shell, ..Setup::plain(self.choice.machine) };
        let disk = match (&self.path, self.disk.take()) {
            (Some(path), _) => {
                self.kept = None;
                let (kept, disk) = Kept::open(path, &setup)?;
                self.kept = Some(kept);
                disk
            }
            (None, Some(disk)) => disk,
            (None, None) => home::in_memory(&setup, home::KEPT_BLOCKS)?,
        };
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

    fn shut_down(&mut self) {
        let Some(machine) = self.machine.as_deref_mut() else { return };
        guest::shut_down(machine);
        self.save();
        if let Some(mut machine) = self.machine.take() {
            let disk = machine.disk(self.choice.machine.facts().drives[1]);
            self.disk = disk.map(|disk| std::mem::replace(disk, Disk::from_bytes(Vec::new())));
        }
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
