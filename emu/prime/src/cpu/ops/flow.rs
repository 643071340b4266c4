//! Branches, skips and jumps, and the calls that need no entry control block.

use std::cmp::Ordering;

use shellmound_core::Budget;
use shellmound_isa::prime::{Relation, Subject};

use super::shift;
use crate::cpu::address::{Address, LONGEST_CHAIN};
use crate::cpu::code::Page;
use crate::cpu::fast::Exit;
use crate::cpu::keys::Codes;
use crate::cpu::registers::{A, FRACTION, L, Register, X, XB, Y};
use crate::cpu::{Cpu, Fault, FaultKind, Outcome, PLAIN, timing};
use crate::mmu::Access;
use crate::pointer::Pointer;

/// In a skip instruction: skip if the bit is set, rather than reset.
const ON_SET: u16 = 0o1000;

impl Cpu {
    /// A skip passes one word, whatever the length of the next instruction.
    #[inline(always)]
    pub(in crate::cpu) fn skip_if(&mut self, condition: bool) {
        self.pc = self.pc.wrapping_add(u16::from(condition));
    }

    /// After a comparison: greater goes on, equal skips one word and less skips two.
    #[inline(always)]
    pub(in crate::cpu) fn skip_by(&mut self, order: Ordering) {
        self.pc = self.pc.wrapping_add_signed(1 - order as i16);
    }
}

/// How a subject compares with zero. Only the first two words of a floating fraction count.
#[inline(always)]
pub fn codes_of(cpu: &Cpu, subject: Subject) -> Codes {
    match subject {
        Subject::A => Codes::of_word(i32::from(cpu.set[A] as i16)),
        Subject::L => Codes::of_long(i64::from(cpu.set.long(L) as i32)),
        Subject::Float => Codes::of_long(i64::from(cpu.set.long(FRACTION) as i32)),
        Subject::Codes => cpu.flags.codes,
        Subject::Magnitude => Codes::new(!cpu.flags.link, cpu.flags.codes.holds(Relation::Eq)),
    }
}

/// The test of a branch or a logicize instruction. Testing a register also sets the codes.
#[inline(always)]
pub fn test(cpu: &mut Cpu, subject: Subject, relation: Relation) -> bool {
    let codes = codes_of(cpu, subject);
    if subject != Subject::Magnitude {
        cpu.flags.codes = codes;
    }
    codes.holds(relation)
}

/// Steps an index register, and says whether it is still not zero.
#[inline(always)]
pub fn count(cpu: &mut Cpu, register: Register, step: i16) -> bool {
    cpu.set[register] = cpu.set[register].wrapping_add_signed(step);
    cpu.set[register] != 0
}

pub fn branch(cpu: &mut Cpu, taken: fn(&mut Cpu) -> bool) -> Outcome {
    let target = cpu.fetch()?;
    if taken(cpu) {
        cpu.pc = target;
    }
    Ok(())
}

/// BDX to itself is the idle loop, which the run loop must see.
pub fn bdx(cpu: &mut Cpu, _: u16) -> Outcome {
    branch(cpu, |cpu| count(cpu, X, -1))?;
    if cpu.pc == cpu.restart {
        cpu.bus.clock.expire_deadline();
    }
    Ok(())
}

pub fn fast_bdx(cpu: &mut Cpu, page: &Page, at: usize, budget: Budget) -> Exit {
    if page[at].second == cpu.word_number(at) {
        return cpu.give_up(page, at, budget);
    }
    let taken = count(cpu, X, -1);
    cpu.link_branch((page, at, budget), taken, Cpu::go_on)
}

/// CGT is followed by a number n and n - 1 targets, of which A chooses one from 1 up.
#[inline(always)]
pub fn cgt<const FAST: bool>(cpu: &mut Cpu, _: u16) -> Outcome {
    let (table, choice) = (cpu.here(), cpu.set[A]);
    let mut entry = |offset| {
        let physical = cpu.translate::<FAST>(table.plus(offset), Access::Execute)?;
        Ok(cpu.bus.memory.word(physical))
    };
    let size = entry(0)?;
    cpu.pc = if (1..size).contains(&choice) { entry(choice)? } else { table.plus(size).word };
    Ok(())
}

/// IRX and DRX.
#[inline(always)]
pub fn count_and_skip(cpu: &mut Cpu, step: i16) -> Outcome {
    let more = count(cpu, X, step);
    cpu.skip_if(!more);
    Ok(())
}

#[inline(always)]
fn skip_on(cpu: &mut Cpu, word: u16, bits: u16) -> Outcome {
    cpu.skip_if((bits != 0) == (word & ON_SET != 0));
    Ok(())
}

/// SAR and SAS.
#[inline(always)]
pub fn skip_on_bit(cpu: &mut Cpu, word: u16) -> Outcome {
    skip_on(cpu, word, cpu.set[A] & 0x8000 >> (word % 16))
}

/// SNR and SNS.
pub fn skip_on_switch(cpu: &mut Cpu, word: u16) -> Outcome {
    cpu.restrict()?;
    skip_on(cpu, word, cpu.devices.switches() & 0x8000 >> (word % 16))
}

/// SR1 to SR4, SS1 to SS4, SSR and SSS.
pub fn skip_on_first_switches(cpu: &mut Cpu, word: u16) -> Outcome {
    cpu.restrict()?;
    skip_on(cpu, word, cpu.devices.switches() & (word & 0o36) << 11)
}

/// SMCR and SMCS. Emulated memory has no parity errors.
pub fn skip_on_machine_check(cpu: &mut Cpu, word: u16) -> Outcome {
    cpu.restrict()?;
    skip_on(cpu, word, 0)
}

#[inline(always)]
pub fn jmp<const FAST: bool>(cpu: &mut Cpu, target: Address) -> Outcome {
    cpu.jump(target.pointer);
    Ok(())
}

/// JSX and JSY.
#[inline(always)]
pub fn jump_and_link<const FAST: bool>(cpu: &mut Cpu, target: Address, register: Register) -> Outcome {
    cpu.set[register] = cpu.pc;
    jmp::<FAST>(cpu, target)
}

#[inline(always)]
pub fn jsxb<const FAST: bool>(cpu: &mut Cpu, target: Address) -> Outcome {
    cpu.set.set_pointer(XB, cpu.here());
    jmp::<FAST>(cpu, target)
}

/// JST keeps the bits of the return word that are above the mode's addresses.
pub fn jst(cpu: &mut Cpu, target: Address) -> Outcome {
    let kept = cpu.load::<PLAIN>(target)? & !cpu.mode().address_mask();
    cpu.store::<PLAIN>(target, kept | cpu.pc)?;
    cpu.jump(target.pointer.plus(1));
    if cpu.restrict().is_ok() {
        cpu.hold_interrupts();
    }
    Ok(())
}

/// XEC. Any second word comes from after the XEC itself.
#[inline(always)]
pub fn xec<const FAST: bool>(cpu: &mut Cpu, address: Address) -> Outcome {
    let word = cpu.load::<FAST>(address)?;
    if FAST {
        return shift::by_opcode(cpu, word).map(|()| cpu.bus.clock.advance(timing::shift(word)));
    }
    if cpu.nesting == LONGEST_CHAIN {
        return Err(Fault::RESTRICTED);
    }
    cpu.nesting += 1;
    let outcome = cpu.execute(word, address.pointer.plus(1).word);
    cpu.nesting -= 1;
    outcome
}

/// JEQ and the like, which leave the codes alone.
pub fn jump_on_a(cpu: &mut Cpu, target: Address, relation: Relation) -> Outcome {
    if codes_of(cpu, Subject::A).holds(relation) { jmp::<PLAIN>(cpu, target) } else { Ok(()) }
}

/// JIX and JDX.
pub fn count_and_jump(cpu: &mut Cpu, target: Address, step: i16) -> Outcome {
    if count(cpu, X, step) { jmp::<PLAIN>(cpu, target) } else { Ok(()) }
}

/// ENTR makes an R-mode frame whose size is the effective address, and whose first word is the old S.
pub fn entr(cpu: &mut Cpu, size: Address) -> Outcome {
    let frame = cpu.set[Y].wrapping_sub(size.pointer.word);
    cpu.put(cpu.here().at(frame), [cpu.set[Y]])?;
    cpu.set[Y] = frame;
    Ok(())
}

/// CREP leaves the return word in the caller's own frame.
pub fn crep(cpu: &mut Cpu, target: Address) -> Outcome {
    cpu.put(cpu.here().at(cpu.set[Y]).plus(1), [cpu.pc])?;
    jmp::<PLAIN>(cpu, target)
}

pub fn rtn(cpu: &mut Cpu, _: u16) -> Outcome {
    let frame = cpu.get_word(cpu.here().at(cpu.set[Y]))?;
    match cpu.get_word(cpu.here().at(frame).plus(1))? {
        0 => return Err(Fault::at(FaultKind::Stack, Pointer::default())),
        target => (cpu.set[Y], cpu.pc) = (frame, target),
    }
    Ok(())
}
