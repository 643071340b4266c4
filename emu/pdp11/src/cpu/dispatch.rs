//! Chooses the function that executes each of the 65,536 instruction words.

use std::sync::LazyLock;

use shellmound_core::Nanos;
use shellmound_isa::pdp11::{Op, decode};

use super::operand::*;
use super::ops::{double, eis, flow, single, system};
use super::{Cpu, Outcome, Trap, timing};

type Handler = fn(&mut Cpu, u16) -> Outcome;

#[derive(Clone, Copy)]
pub struct Decoded {
    pub fast: Handler,
    pub time: Nanos,
}

pub type Table = [Decoded; 1 << 16];

/// Built once, and shared by all machines.
pub fn table() -> &'static Table {
    static TABLE: LazyLock<Box<Table>> = LazyLock::new(|| {
        let entries: Box<[Decoded]> = (0..=u16::MAX).map(decode_for_fast_path).collect();
        entries.try_into().ok().expect("there is one entry for each word")
    });
    &TABLE
}

fn decode_for_fast_path(word: u16) -> Decoded {
    match decode(word) {
        Some(instruction) => {
            Decoded { fast: choose::<true>(instruction.op, word), time: timing::of(instruction.op, word) }
        }
        None => Decoded { fast: reserved, time: timing::TRAPPING },
    }
}

/// The handler on the plain path.
pub fn plain(word: u16) -> Handler {
    decode(word).map_or(reserved, |instruction| choose::<false>(instruction.op, word))
}

fn reserved(_: &mut Cpu, _: u16) -> Outcome {
    Err(Trap::Reserved)
}

fn leave_to_plain_path(_: &mut Cpu, _: u16) -> Outcome {
    Err(Trap::UNCACHED)
}

/// Evaluates `$handler` with the constant `$M` set to the addressing mode of `$field`.
macro_rules! for_mode {
    ($field:expr, $M:ident => $handler:expr) => {
        for_mode!($field, $M => $handler; REGISTER DEFERRED INCREMENT INCREMENT_DEFERRED DECREMENT INDEX
            INDEX_DEFERRED IMMEDIATE ABSOLUTE)
    };
    ($field:expr, $M:ident => $handler:expr; $($mode:ident)*) => {
        match fast_mode($field) {
            $($mode => {
                const $M: u8 = $mode;
                $handler
            })*
            _ => leave_to_plain_path as Handler,
        }
    };
}

fn choose<const FAST: bool>(op: Op, word: u16) -> Handler {
    // An operation with one general operand, or two.
    macro_rules! one {
        ($module:ident::$name:ident $(, $width:ty)?) => {
            if FAST {
                for_mode!(word, D => $module::$name::<$($width,)? D>)
            } else {
                $module::$name::<$($width,)? PLAIN>
            }
        };
    }
    macro_rules! two {
        ($name:ident, $width:ty) => {
            if FAST {
                for_mode!(word >> 6, S => for_mode!(word, D => double::$name::<$width, S, D>))
            } else {
                double::$name::<$width, PLAIN, PLAIN>
            }
        };
    }
    match op {
        Op::Mov => two!(mov, u16),
        Op::Movb => two!(mov, u8),
        Op::Cmp => two!(cmp, u16),
        Op::Cmpb => two!(cmp, u8),
        Op::Bit => two!(bit, u16),
        Op::Bitb => two!(bit, u8),
        Op::Bic => two!(bic, u16),
        Op::Bicb => two!(bic, u8),
        Op::Bis => two!(bis, u16),
        Op::Bisb => two!(bis, u8),
        Op::Add => two!(add, u16),
        Op::Sub => two!(sub, u16),
        Op::Xor => one!(double::xor),

        Op::Clr => one!(single::clr, u16),
        Op::Clrb => one!(single::clr, u8),
        Op::Com => one!(single::com, u16),
        Op::Comb => one!(single::com, u8),
        Op::Inc => one!(single::inc, u16),
        Op::Incb => one!(single::inc, u8),
        Op::Dec => one!(single::dec, u16),
        Op::Decb => one!(single::dec, u8),
        Op::Neg => one!(single::neg, u16),
        Op::Negb => one!(single::neg, u8),
        Op::Adc => one!(single::adc, u16),
        Op::Adcb => one!(single::adc, u8),
        Op::Sbc => one!(single::sbc, u16),
        Op::Sbcb => one!(single::sbc, u8),
        Op::Tst => one!(single::tst, u16),
        Op::Tstb => one!(single::tst, u8),
        Op::Ror => one!(single::ror, u16),
        Op::Rorb => one!(single::ror, u8),
        Op::Rol => one!(single::rol, u16),
        Op::Rolb => one!(single::rol, u8),
        Op::Asr => one!(single::asr, u16),
        Op::Asrb => one!(single::asr, u8),
        Op::Asl => one!(single::asl, u16),
        Op::Aslb => one!(single::asl, u8),
        Op::Swab => one!(single::swab),
        Op::Sxt => one!(single::sxt),

        Op::Mul => one!(eis::mul),
        Op::Div => one!(eis::div),
        Op::Ash => one!(eis::ash),
        Op::Ashc => one!(eis::ashc),

        Op::Br => |cpu, word| flow::branch(cpu, word, |_| true),
        Op::Bne => |cpu, word| flow::branch(cpu, word, |codes| !codes.z()),
        Op::Beq => |cpu, word| flow::branch(cpu, word, |codes| codes.z()),
        Op::Bge => |cpu, word| flow::branch(cpu, word, |codes| codes.n() == codes.v),
        Op::Blt => |cpu, word| flow::branch(cpu, word, |codes| codes.n() != codes.v),
        Op::Bgt => |cpu, word| flow::branch(cpu, word, |codes| !codes.z() && codes.n() == codes.v),
        Op::Ble => |cpu, word| flow::branch(cpu, word, |codes| codes.z() || codes.n() != codes.v),
        Op::Bpl => |cpu, word| flow::branch(cpu, word, |codes| !codes.n()),
        Op::Bmi => |cpu, word| flow::branch(cpu, word, |codes| codes.n()),
        Op::Bhi => |cpu, word| flow::branch(cpu, word, |codes| !codes.c && !codes.z()),
        Op::Blos => |cpu, word| flow::branch(cpu, word, |codes| codes.c || codes.z()),
        Op::Bvc => |cpu, word| flow::branch(cpu, word, |codes| !codes.v),
        Op::Bvs => |cpu, word| flow::branch(cpu, word, |codes| codes.v),
        Op::Bcc => |cpu, word| flow::branch(cpu, word, |codes| !codes.c),
        Op::Bcs => |cpu, word| flow::branch(cpu, word, |codes| codes.c),
        Op::Sob => flow::sob,
        Op::Jmp => one!(flow::jmp),
        Op::Jsr => one!(flow::jsr),
        Op::Rts if FAST => flow::rts::<INCREMENT>,
        Op::Rts => flow::rts::<PLAIN>,

        Op::Mfpi => one!(system::mfpi),
        Op::Mfpd => one!(system::mfpd),
        Op::Mtpi => one!(system::mtpi),
        Op::Mtpd => one!(system::mtpd),
        Op::ClearCodes => system::clear_codes,
        Op::SetCodes => system::set_codes,

        _ if FAST => leave_to_plain_path,
        Op::Mark => flow::mark,
        Op::Halt => system::halt,
        Op::Wait => system::wait,
        Op::Reset => system::reset,
        Op::Spl => system::spl,
        Op::Rti => system::rti,
        Op::Rtt => system::rtt,
        Op::Bpt => |_, _| Err(Trap::Breakpoint),
        Op::Iot => |_, _| Err(Trap::Iot),
        Op::Emt => |_, _| Err(Trap::Emt),
        Op::Trap => |_, _| Err(Trap::SystemCall),
        // Other models' instructions, and floating point, which is not fitted.
        _ => reserved,
    }
}
