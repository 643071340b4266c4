//! The queue instructions. EQ says that the queue was full or empty.

use crate::cpu::keys::Codes;
use crate::cpu::registers::A;
use crate::cpu::{Cpu, Fault, FaultKind, Outcome, PLAIN};
use crate::mmu::Access;
use crate::pointer::Pointer;
use crate::queue::{BOTTOM, Queue, TOP};

fn operand(cpu: &mut Cpu) -> Result<(Pointer, Queue), Fault> {
    let block = cpu.address_pointer()?;
    Ok((block, Queue::from_words(cpu.get(block)?)))
}

/// The physical address of a slot. Only ring 0 may use a queue that names physical memory.
fn locate(cpu: &mut Cpu, block: Pointer, queue: &Queue, slot: u16, access: Access) -> Result<u32, Fault> {
    let place = queue.address(slot);
    if queue.is_virtual() {
        return cpu.translate::<PLAIN>(place.weakened(block.high), access);
    }
    cpu.restrict()?;
    if cpu.bus.memory.has(place.bits()) {
        Ok(place.bits())
    } else {
        Err(Fault::at(FaultKind::MissingMemory, place))
    }
}

/// Puts A in `slot` and moves one end to `moved`, unless that would make the ends meet.
fn add(cpu: &mut Cpu, block: Pointer, queue: &Queue, slot: u16, (end, moved): (u16, u16)) -> Outcome {
    let is_full = moved == if end == TOP { queue.bottom } else { queue.top };
    if !is_full {
        let physical = locate(cpu, block, queue, slot, Access::Write)?;
        cpu.put(block.plus(end), [moved])?;
        cpu.bus.memory.put(physical, cpu.set[A]);
        cpu.devices.scan_queues(&mut cpu.bus);
    }
    cpu.flags.set_eq(is_full);
    Ok(())
}

/// Takes A from `slot` and moves one end to `moved`. An empty queue gives 0.
fn remove(cpu: &mut Cpu, block: Pointer, queue: &Queue, slot: u16, (end, moved): (u16, u16)) -> Outcome {
    let mut entry = 0;
    if !queue.is_empty() {
        let physical = locate(cpu, block, queue, slot, Access::Read)?;
        entry = cpu.bus.memory.word(physical);
        cpu.put(block.plus(end), [moved])?;
    }
    cpu.set[A] = entry;
    cpu.flags.set_eq(queue.is_empty());
    Ok(())
}

pub fn atq(cpu: &mut Cpu, _: u16) -> Outcome {
    let (block, queue) = operand(cpu)?;
    let slot = queue.step(queue.top, -1);
    add(cpu, block, &queue, slot, (TOP, slot))
}

pub fn abq(cpu: &mut Cpu, _: u16) -> Outcome {
    let (block, queue) = operand(cpu)?;
    add(cpu, block, &queue, queue.bottom, (BOTTOM, queue.step(queue.bottom, 1)))
}

pub fn rtq(cpu: &mut Cpu, _: u16) -> Outcome {
    let (block, queue) = operand(cpu)?;
    remove(cpu, block, &queue, queue.top, (TOP, queue.step(queue.top, 1)))
}

pub fn rbq(cpu: &mut Cpu, _: u16) -> Outcome {
    let (block, queue) = operand(cpu)?;
    let slot = queue.step(queue.bottom, -1);
    remove(cpu, block, &queue, slot, (BOTTOM, slot))
}

pub fn tstq(cpu: &mut Cpu, _: u16) -> Outcome {
    cpu.set[A] = operand(cpu)?.1.count();
    cpu.flags.codes = Codes::of_word(i32::from(cpu.set[A] as i16));
    Ok(())
}
