//! Process exchange: semaphores, the ready list and the dispatcher.
//!
//! The ready list and every process control block (PCB) lie in OWNER's segment, and link by word numbers.
//! The running process stays at the head of its level. Lists that make no sense halt the machine.

use shellmound_core::{MICROSECOND, Nanos};

use super::system;
use crate::cpu::keys::{Keys, Modals};
use crate::cpu::registers::{
    KEYS, MODALS, OWNER, PB, RUNNING_PROCESS, Register, SAVED_KEYS, SAVED_PB, TIMER, dtar,
};
use crate::cpu::{Cpu, Fault, FaultKind, Outcome, timing};
use crate::pointer::{Pointer, join, split};

/// Places in a PCB.
const LEVEL: u16 = 0;
const LINK: u16 = 1;
const ABORT_FLAGS: u16 = 4;
const DTAR2: u16 = 0o12;
const DTAR3: u16 = 0o14;
const INTERVAL_TIMER: u16 = 0o16;
const SAVE_MASK: u16 = 0o20;
const SAVED_CELLS: u16 = 0o22;

const END_OF_READY_LIST: u16 = 1;
const TIMER_ABORT: u16 = 1;
const TIMER_TICK: Nanos = 1024 * MICROSECOND;
/// No list in one segment is longer, unless it loops.
const LONGEST_LIST: usize = 1 << 15;

/// Where a process that becomes ready joins its level.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Place {
    Beginning,
    End,
}

/// WAIT counts up, and blocks the process if the count is then positive.
pub fn wait(cpu: &mut Cpu, _: u16) -> Outcome {
    cpu.restrict()?;
    let semaphore = cpu.address_pointer()?;
    let count = counted(cpu, semaphore, 1)?;
    if count <= 0 {
        return cpu.put(semaphore, [count as u16]);
    }
    let pcb = cpu.owner();
    let [level, next_ready] = cpu.get(pcb)?;
    let Some((link, behind)) = place_among_waiters(cpu, semaphore, level)? else {
        cpu.halt();
        return Ok(());
    };
    let [_, last_ready] = cpu.get(pcb.at(level))?;
    cpu.put(semaphore, [count as u16])?;
    cpu.put(link, [pcb.word])?;
    cpu.put(pcb.plus(LINK), [behind, semaphore.high, semaphore.word])?;
    cpu.put(pcb.at(level), if last_ready == pcb.word { [0, 0] } else { [next_ready, last_ready] })?;
    cpu.system[RUNNING_PROCESS] = join([level, 0]);
    run_timer(cpu)?;
    save_registers(cpu)?;
    dispatch(cpu)
}

fn counted(cpu: &mut Cpu, semaphore: Pointer, step: i16) -> Result<i16, Fault> {
    (cpu.get_word(semaphore)? as i16).checked_add(step).ok_or(Fault::at(FaultKind::Semaphore, semaphore))
}

/// The link to the first waiter of lower priority than `level`, and that waiter.
fn place_among_waiters(
    cpu: &mut Cpu,
    semaphore: Pointer,
    level: u16,
) -> Result<Option<(Pointer, u16)>, Fault> {
    let mut link = semaphore.plus(1);
    for _ in 0..LONGEST_LIST {
        let waiter = cpu.owner().at(cpu.get_word(link)?);
        if waiter.word == 0 || cpu.get_word(waiter.plus(LEVEL))? > level {
            return Ok(Some((link, waiter.word)));
        }
        link = waiter.plus(LINK);
    }
    Ok(None)
}

/// NFYE and NFYB.
pub fn notify(cpu: &mut Cpu, place: Place) -> Outcome {
    if release(cpu, place)? { dispatch(cpu) } else { Ok(()) }
}

/// INEN, INBN, INEC and INBC.
pub fn notify_from_interrupt(cpu: &mut Cpu, place: Place, clears: bool) -> Outcome {
    release(cpu, place)?;
    return_from_interrupt(cpu, clears)
}

/// IRTN and IRTC.
pub fn return_from_interrupt(cpu: &mut Cpu, clears: bool) -> Outcome {
    cpu.restrict()?;
    let [keys, _] = split(cpu.system[SAVED_KEYS]);
    cpu.check_keys(keys)?;
    if clears {
        system::cai(cpu, 0)?;
    }
    cpu.set_keys(keys);
    cpu.jump(Pointer::from_words(split(cpu.system[SAVED_PB])));
    cpu.change_modals(Modals::INTERRUPTS_ENABLED, true);
    if cpu.has_modal(Modals::PROCESS_EXCHANGE) { dispatch(cpu) } else { Ok(()) }
}

/// Counts a semaphore down and makes its first waiter ready. Says whether that process now leads.
fn release(cpu: &mut Cpu, place: Place) -> Result<bool, Fault> {
    cpu.restrict()?;
    let semaphore = cpu.address_pointer()?;
    let count = counted(cpu, semaphore, -1)?;
    let pcb = cpu.owner().at(cpu.get_word(semaphore.plus(1))?);
    if count < 0 || pcb.word == 0 {
        return cpu.put(semaphore, [count as u16]).map(|()| false);
    }
    let [level, next_waiter] = cpu.get(pcb)?;
    cpu.put(semaphore, [count as u16, next_waiter])?;
    make_ready(cpu, pcb, level, place)?;
    let [running_level, _] = split(cpu.system[RUNNING_PROCESS]);
    let leads = level < running_level || level == running_level && place == Place::Beginning;
    if leads {
        cpu.system[RUNNING_PROCESS] = join([level, pcb.word]);
    }
    Ok(leads)
}

fn make_ready(cpu: &mut Cpu, pcb: Pointer, level: u16, place: Place) -> Outcome {
    let (ends, behind) = match cpu.get(pcb.at(level))? {
        [0, _] => ([pcb.word, pcb.word], 0),
        [first, last] if place == Place::Beginning => ([pcb.word, last], first),
        [first, last] => {
            cpu.put(pcb.at(last).plus(LINK), [pcb.word])?;
            ([first, pcb.word], 0)
        }
    };
    // The word after the link is the segment of the semaphore waited on, and 0 for a ready process.
    cpu.put(pcb.plus(LINK), [behind, 0])?;
    cpu.put(pcb.at(level), ends)
}

/// Runs the first ready process, with interrupts enabled. It takes a process fault if it has abort flags.
pub fn dispatch(cpu: &mut Cpu) -> Outcome {
    let Ok(Some(abort_flags)) = switch_process(cpu) else {
        cpu.halt();
        return Ok(());
    };
    if abort_flags == 0 {
        Ok(())
    } else {
        Err(Fault::new(FaultKind::Process, abort_flags, Pointer::default()))
    }
}

/// Gives the new process's abort flags, or `None` if no process is ready.
fn switch_process(cpu: &mut Cpu) -> Result<Option<u16>, Fault> {
    run_timer(cpu)?;
    let Some(pcb) = first_ready(cpu)? else { return Ok(None) };
    if cpu.owner() != pcb {
        // The other set may still hold this process, and this one keeps the process that is leaving.
        if cpu.owner().word != 0 {
            swap_sets(cpu);
        }
        if cpu.owner() != pcb {
            save_registers(cpu)?;
            load_registers(cpu, pcb)?;
        }
        cpu.cache.forget_all();
    }
    cpu.change_keys(Keys::IN_DISPATCHER | Keys::REGISTERS_SAVED, false);
    cpu.change_modals(Modals::INTERRUPTS_ENABLED, true);
    let abort_flags = cpu.get_word(pcb.plus(ABORT_FLAGS))?;
    cpu.put(pcb.plus(ABORT_FLAGS), [0])?;
    Ok(Some(abort_flags))
}

fn first_ready(cpu: &mut Cpu) -> Result<Option<Pointer>, Fault> {
    let [mut level, mut first] = split(cpu.system[RUNNING_PROCESS]);
    for _ in 0..LONGEST_LIST {
        if first == 0 {
            first = cpu.get_word(cpu.owner().at(level))?;
        }
        match first {
            0 => level = level.wrapping_add(2),
            END_OF_READY_LIST => break,
            _ => {
                cpu.system[RUNNING_PROCESS] = join([level, first]);
                return Ok(Some(cpu.owner().at(first)));
            }
        }
    }
    Ok(None)
}

/// A set that is not in use has its program counter in PB and its flags in the keys.
fn swap_sets(cpu: &mut Cpu) {
    let modals = cpu.set[MODALS] ^ Modals::SECOND_SET.bits();
    cpu.set[KEYS] = cpu.keys();
    cpu.set.set_pointer(PB, cpu.here());
    std::mem::swap(&mut cpu.set, &mut cpu.other_set);
    cpu.set[MODALS] = modals;
    resume_set(cpu);
}

fn resume_set(cpu: &mut Cpu) {
    let place = cpu.set.pointer(PB);
    cpu.set.set_long(PB, 0);
    cpu.jump(place);
    cpu.set_keys(cpu.set[KEYS]);
}

/// The cells that a PCB can hold, each with its bit in the save mask.
fn saved_cells() -> impl Iterator<Item = (Register, u16)> {
    (0..16).map(|cell| (Register::cell(cell), 0x8000 >> cell))
}

/// Packs the cells that are not zero into the owner's PCB, unless that has been done.
fn save_registers(cpu: &mut Cpu) -> Outcome {
    let pcb = cpu.owner();
    if pcb.word == 0 || cpu.steady_keys().contains(Keys::REGISTERS_SAVED) {
        return Ok(());
    }
    cpu.bus.clock.advance(timing::REGISTER_MOVE);
    let (mut mask, mut place) = (0, pcb.plus(SAVED_CELLS));
    for (register, bit) in saved_cells() {
        let words = if register == PB { cpu.here().words() } else { cpu.set.pair(register) };
        if words != [0, 0] {
            cpu.put(place, words)?;
            (mask, place) = (mask | bit, place.plus(2));
        }
    }
    cpu.change_keys(Keys::REGISTERS_SAVED, true);
    let [timer, fraction] = cpu.set.pair(TIMER);
    cpu.put(pcb.plus(INTERVAL_TIMER), [timer, fraction, mask, cpu.keys()])
}

fn load_registers(cpu: &mut Cpu, pcb: Pointer) -> Outcome {
    cpu.bus.clock.advance(timing::REGISTER_MOVE);
    let [mask, keys] = cpu.get(pcb.plus(SAVE_MASK))?;
    let mut set = cpu.set.clone();
    let mut place = pcb.plus(SAVED_CELLS);
    for (register, bit) in saved_cells() {
        set.set_long(register, 0);
        if mask & bit != 0 {
            set.set_pair(register, cpu.get(place)?);
            place = place.plus(2);
        }
    }
    for (register, offset) in [(dtar(2), DTAR2), (dtar(3), DTAR3), (TIMER, INTERVAL_TIMER)] {
        set.set_pair(register, cpu.get(pcb.plus(offset))?);
    }
    set.set_pointer(OWNER, pcb);
    set[KEYS] = keys;
    cpu.set = set;
    resume_set(cpu);
    Ok(())
}

/// Brings the process timer up to date. Nothing can see it between dispatches but LDLR and STLR, so it
/// needs no event. On passing zero it sets an abort flag.
pub fn run_timer(cpu: &mut Cpu) -> Outcome {
    let ticks = (cpu.bus.clock.now() - cpu.timed_until) / TIMER_TICK;
    cpu.timed_until += ticks * TIMER_TICK;
    if !cpu.has_modal(Modals::PROCESS_EXCHANGE) || cpu.owner().word == 0 {
        return Ok(());
    }
    let count = u64::from(cpu.set[TIMER]) + ticks;
    cpu.set[TIMER] = count as u16;
    if count > 0xffff {
        let place = cpu.owner().plus(ABORT_FLAGS);
        let flags = cpu.get_word(place)?;
        cpu.put(place, [flags | TIMER_ABORT])?;
    }
    Ok(())
}
