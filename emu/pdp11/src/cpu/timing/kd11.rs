//! The times of the 11/34 and the 11/40, with core memory and mapping off.

use shellmound_core::{MILLISECOND, Nanos};
use shellmound_isa::pdp11::Op::{self, *};

use super::Extras;

pub const EXTRAS_34: Extras = Extras {
    branch_taken: 550,
    sob_taken: 400,
    sob_not_taken: 0,
    shift_step: 200,
    division: 9700,
    bus_reset: 100 * MILLISECOND,
    vector: 5690,
};

pub const EXTRAS_40: Extras = Extras {
    branch_taken: 360,
    sob_taken: 320,
    sob_not_taken: 0,
    shift_step: 300,
    division: 9000,
    bus_reset: 80 * MILLISECOND,
    vector: 4400,
};

fn modes(word: u16) -> (usize, usize) {
    (usize::from(word >> 9 & 7), usize::from(word >> 3 & 7))
}

/// Table 2-7 of the KD11-E manual.
pub fn on_34(op: Op, word: u16) -> Nanos {
    let (src, dst) = modes(word);
    let source = [0, 1130, 1330, 2370, 1280, 2570, 2570, 3800][src];
    let modified = [0, 1620, 1770, 2900, 1770, 3000, 3100, 4290][dst];
    let shifted = [0, 1420, 1570, 2700, 1620, 2800, 2900, 4090][dst];
    let inspected = [0, 1130, 1280, 2420, 1330, 2520, 2620, 3800][dst];
    let previous = [0, 980, 1320, 2200, 1180, 2200, 2400, 3590][dst];
    match op {
        Mov | Movb => source + 1830 + [0, 930, 930, 2170, 1130, 2220, 2370, 3500][dst],
        Add | Sub | Bic | Bicb | Bis | Bisb => source + 2030 + modified,
        Cmp | Cmpb | Bit | Bitb => source + 2030 + inspected,
        Clr | Clrb | Com | Comb | Inc | Incb | Dec | Decb | Adc | Adcb | Sbc | Sbcb | Sxt => 1830 + modified,
        Xor | Neg | Negb => 2030 + modified,
        Tst | Tstb => 1830 + inspected,
        Swab => 2030 + shifted,
        Ror | Rorb | Rol | Rolb | Asr | Asrb | Asl | Aslb => 2180 + shifted,
        Mtps => 2990 + [0, 950, 1130, 2260, 1130, 2260, 2440, 3570][dst],
        Mfps => 1990 + [0, 640, 640, 1950, 820, 1950, 2130, 3260][dst],
        Mul => 8820 + inspected,
        Div => 2780 + inspected,
        Ash | Ashc => 4180 + inspected,
        Mfpi | Mfpd => 3070 + previous,
        Mtpi | Mtpd => 3370 + previous,
        Jmp => [1630, 1830, 2180, 3120, 2030, 3070, 3070, 4250][dst],
        Jsr => [1630, 3320, 3470, 4400, 3320, 4400, 4600, 5690][dst],
        Sob => 1980,
        Rts => 3320,
        Mark => 4270,
        Rti | Rtt => 4600,
        ClearCodes | SetCodes => 2030,
        Halt | Wait => 1680,
        // A branch that is not taken, or the start of a trap.
        _ => 1630,
    }
}

/// Estimates, fitted to fourteen sums from Appendix C of the 11/40 Processor Handbook.
pub fn on_40(op: Op, word: u16) -> Nanos {
    const ADDRESSING: [Nanos; 8] = [0, 780, 840, 1740, 840, 1740, 1460, 2360];
    let (src, dst) = modes(word);
    let (source, destination) = (ADDRESSING[src], ADDRESSING[dst]);
    match op {
        Mov | Movb if (src, dst) == (0, 0) => 900,
        Mov | Movb => source + [1460, 2420, 2420, 3180, 2420, 3180, 2840, 3680][dst],
        Add | Sub | Bic | Bicb | Bis | Bisb | Cmp | Cmpb | Bit | Bitb => {
            source + destination + if (src, dst) == (0, 0) { 990 } else { 1760 }
        }
        Clr | Clrb | Com | Comb | Inc | Incb | Dec | Decb | Adc | Adcb | Sbc | Sbcb | Sxt | Xor | Neg
        | Negb | Tst | Tstb | Swab | Ror | Rorb | Rol | Rolb | Asr | Asrb | Asl | Aslb => {
            destination + if dst == 0 { 990 } else { 1770 }
        }
        Mul => 9160 + destination,
        Div | Ash | Ashc => 2580 + destination,
        Mfpi | Mfpd | Mtpi | Mtpd => 3700 + destination,
        Jmp => [1400, 1800, 2100, 2300, 1900, 2300, 2360, 2920][dst],
        Jsr => [1400, 2940, 3240, 3440, 3040, 3440, 3500, 4060][dst],
        Sob => 2040,
        Rts | Mark => 2420,
        Rti | Rtt => 2920,
        Fadd | Fsub => 19_000,
        Fmul => 29_000,
        Fdiv => 46_000,
        _ => 1400,
    }
}
