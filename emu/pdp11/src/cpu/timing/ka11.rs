//! The times of the 11/20. All are estimates, since no table was at hand.

use shellmound_core::{MILLISECOND, Nanos};
use shellmound_isa::pdp11::Op::{self, *};

use super::Extras;

pub const EXTRAS: Extras = Extras {
    branch_taken: 1100,
    sob_taken: 0,
    sob_not_taken: 0,
    shift_step: 0,
    division: 0,
    bus_reset: 20 * MILLISECOND,
    vector: 7800,
};

pub fn of(op: Op, word: u16) -> Nanos {
    const ADDRESSING: [Nanos; 8] = [0, 1500, 1500, 2700, 1500, 2700, 2700, 3900];
    let [source, destination] = [9, 3].map(|shift| ADDRESSING[usize::from(word >> shift & 7)]);
    match op {
        Mov | Movb | Add | Sub | Cmp | Cmpb | Bis | Bisb => 2300 + source + destination,
        Bit | Bitb | Bic | Bicb => 2900 + source + destination,
        Clr | Clrb | Com | Comb | Inc | Incb | Dec | Decb | Adc | Adcb | Sbc | Sbcb | Neg | Negb | Tst
        | Tstb | Swab | Ror | Rorb | Rol | Rolb | Asr | Asrb | Asl | Aslb => 2300 + destination,
        Jmp => 1200 + destination,
        Jsr => 4400 + destination,
        Rts => 3500,
        Rti => 4800,
        // A branch that is not taken, or the start of a trap.
        _ => 1500,
    }
}
