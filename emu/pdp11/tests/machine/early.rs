//! The 11/20, with its KE11, RF11 and TC11.

use fastrand::Rng;
use shellmound_core::{Machine, SECOND};
use shellmound_pdp11::Model;

use crate::bench::*;
use crate::effort::cases;

const KE: u16 = 0o177300;
const RF: u16 = 0o177460;
const TCST: u16 = 0o177340;
const TCCM: u16 = 0o177342;
const TCDT: u16 = 0o177350;
const BUFFER: u16 = 0o10000;

fn on_20(program: &[u16]) -> Bench {
    Bench::on(Model::Pdp20, program)
}

#[test]
fn the_20_lacks_the_later_instructions_and_registers() {
    // MUL, ASH, XOR, SOB, SXT, MARK, RTT, MFPI, SPL, FADD and SETD.
    for word in [0o070000, 0o072000, 0o074000, 0o077000, 0o6700, 0o6400, 6, 0o6500, 0o230, 0o075000, 0o170011]
    {
        assert_eq!(on_20(&[word]).finish(), Some(0o10), "{word:06o}");
    }
    for address in [MMR0, KERNEL_PDR, 0o177774] {
        assert_eq!(on_20(&[0o005737, address]).finish(), Some(4), "{address:o}");
    }
    assert_eq!(on_20(&[]).put(PSW, 0o177777).get(PSW), 0o377);
}

#[test]
fn the_20_has_its_own_ways() {
    let mut bench = on_20(&[0o262, 0o000300, HALT]);
    assert_eq!((bench.finish(), bench.get(PSW) & 2), (None, 2), "SWAB keeps V");
    let mut bench = on_20(&[0o000120]);
    assert_eq!((bench.set(0, 0o2000).finish(), bench.register(PC)), (None, 0o2004), "JMP (R0)+");
    let mut bench = on_20(&[0o010020]);
    assert_eq!((bench.set(0, 0o2000).finish(), bench.get(0o2000)), (None, 0o2002), "MOV R0,(R0)+");
    let mut bench = on_20(&[2, NOP, NOP]);
    assert_eq!(
        (bench.load(STACK, &[START + 2, 0o20]).finish(), bench.frame().0),
        (Some(0o14), START + 4),
        "RTI"
    );
    let mut bench = on_20(&[0o052737, 0o20, PSW, NOP, NOP]);
    assert_eq!((bench.finish(), bench.frame().0), (Some(0o14), START + 8), "setting the trace bit");
}

#[test]
fn the_20s_fast_path_equals_single_stepping() {
    let mut rng = Rng::with_seed(20);
    let [mut fast, mut plain] = [(); 2].map(|()| on_20(&[]));
    for _ in 0..cases(20_000) {
        let program = [rng.u16(..) & [!0, 0o4777][rng.usize(..2)], 0o2000, 0o3000];
        // A stack near its limit, and registers that point at memory.
        let mut registers = [(); 8].map(|()| 0o2000 + 2 * rng.u16(..0o400));
        (registers[SP], registers[PC]) = (0o376 + 2 * rng.u16(..3), START);
        let codes = rng.u16(..0o20);
        for bench in [&mut fast, &mut plain] {
            bench.load(START, &program).put(PSW, 0o340 | codes).0.set_registers(registers);
            bench.0.reset();
            bench.0.resume();
        }
        plain.step();
        fast.run_for(1);
        let state = |bench: &mut Bench| (bench.0.registers(), bench.get(PSW), bench.0.now());
        assert_eq!(state(&mut fast), state(&mut plain), "{:06o}", program[0]);
    }
}

/// Gives AC and MQ together, and the bits for the true sign, the sign and the carry.
fn ke(pair: i32, operation: u16, operand: i16) -> (i32, u16) {
    let mut bench = on_20(&[]);
    bench.put(KE + 4, pair as u16).put(KE + 2, (pair >> 16) as u16).put(KE + operation, operand as u16);
    (i32::from(bench.get(KE + 2)) << 16 | i32::from(bench.get(KE + 4)), bench.get(KE + 0o10) >> 8 & 0o301)
}

#[test]
fn the_ke11_multiplies_divides_and_shifts() {
    const NEGATIVE: u16 = 0o300;
    assert_eq!(ke(-300, 6, 1000), (-300_000, NEGATIVE));
    assert_eq!(ke(100_001, 0, -10), (1 << 16 | -10_000 & 0xffff, NEGATIVE));
    assert_eq!(ke(-7, 0, 2), (-1 << 16 | -3 & 0xffff, NEGATIVE));
    assert_eq!(ke(-3, 0o14, -1), (i32::MAX - 1, 1));
    assert_eq!(ke(-3, 0o16, -1), (-2, NEGATIVE | 1));
    assert_eq!(ke(1, 0o12, 0), (1 << 30, 0));
    // The two top bits differ after an overflow.
    assert_eq!(ke(1 << 30, 0o14, 1), (i32::MIN, 0o100));
    assert_eq!(ke(1 << 30, 0o16, 1), (0, 0o201));
    assert!(matches!(ke(5, 0, 0).1 & 0o300, 0o100 | 0o200));
}

#[test]
fn the_ke11_extends_a_byte_and_mq_by_their_signs() {
    let mut bench = on_20(&[0o112737, 0o376, KE + 4]);
    assert_eq!((bench.finish(), bench.get(KE + 2), bench.get(KE + 4)), (None, !0, !1));
}

#[test]
fn the_rf11_moves_single_words_and_knows_its_last_platter() {
    let mut bench = with("rf0", vec![0xff; 10]);
    assert_eq!(
        bench.load(BUFFER, &[1, 2]).load(RF + 2, &[!1, BUFFER, 2]).put(RF, 0o103).finish(),
        Some(0o204)
    );
    assert_eq!((contents(&mut bench, "rf0"), bench.get(RF + 6)), (bytes_of(&[!0, !0, 1, 2, !0]), 4));
    interrupt(bench.load(RF + 2, &[!1, BUFFER, 1]).put(RF, 0o107));
    assert_eq!(bench.get(RF) & 0o177000, 0o120000, "a write check fails");
    assert_eq!(bench.put(RF, 0o400).put(RF + 0o10, 4).get(RF), 0o104200);
    bench.0.set_drive_type("rf0", "2p").unwrap();
    assert_eq!(bench.get(RF), 0o200);
}

/// Every word of the first blocks holds 1000 times its block's number, plus its own.
fn with_dectape() -> Bench {
    with("tc0", bytes_of(&Vec::from_iter((0..5 * 256).map(|word| word / 256 * 1000 + word % 256))))
}

fn tc(bench: &mut Bench, command: u16) -> &mut Bench {
    assert_eq!(interrupt(bench.put(TCCM, command | 0o101)), Some(0o214));
    bench
}

#[test]
fn a_dectape_finds_block_numbers_and_reads_in_both_directions() {
    let mut bench = with_dectape();
    assert_eq!([2, 2, 2].map(|search| tc(&mut bench, search).get(TCDT)), [0, 1, 2]);
    tc(bench.load(TCCM + 2, &[!256, BUFFER]), 4);
    assert_eq!([0, 512, 514].map(|offset| bench.get(BUFFER + offset)), [2000, 3000, 0]);
    assert_eq!([0o4002, 0o4002].map(|search| tc(&mut bench, search).get(TCDT)), [3, 2]);
    assert_eq!(tc(bench.load(TCCM + 2, &[!0, BUFFER]), 0o4004).get(BUFFER), 2255);
}

#[test]
fn a_dectape_that_is_not_stopped_runs_to_its_end_zone() {
    let mut bench = with_dectape();
    tc(&mut bench, 2).load(START, &[SPIN]).set(PC, START).0.resume();
    bench.run_for(40 * SECOND);
    assert_eq!((bench.get(TCST), bench.0.is_disk_busy()), (0o100000, false));
    assert_eq!(tc(bench.load(START, &[WAIT]), 0o4002).get(TCDT), 577);
}

#[test]
fn a_dectape_refuses_a_missing_reel_and_a_write_to_a_locked_one() {
    let mut bench = with_dectape();
    bench.0.disk("tc0").unwrap().set_write_protected(true);
    assert_eq!([0o402, 0o14].map(|command| tc(&mut bench, command).get(TCST)), [0o4000, 0o10000]);
}
