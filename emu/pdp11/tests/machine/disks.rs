//! The RH70 with RP06s, and the RK11.

use shellmound_core::{Disk, MILLISECOND, Machine, SECOND};

use crate::bench::*;

const RPCS1: u16 = 0o176700;
const RPWC: u16 = 0o176702;
const RPBA: u16 = 0o176704;
const RPDA: u16 = 0o176706;
const RPCS2: u16 = 0o176710;
const RPER1: u16 = 0o176714;
const RPAS: u16 = 0o176716;
const RPDC: u16 = 0o176734;
const RPBAE: u16 = 0o176750;
const RKDS: u16 = 0o177400;
const RKER: u16 = 0o177402;
const RKCS: u16 = 0o177404;
const RKWC: u16 = 0o177406;
const RKBA: u16 = 0o177410;
const RKDA: u16 = 0o177412;

// Functions, with interrupts enabled.
const RP_SEEK: u16 = 0o105;
const RP_WRITE_CHECK: u16 = 0o151;
const RP_WRITE: u16 = 0o161;
const RP_READ: u16 = 0o171;
const RK_WRITE: u16 = 0o103;
const RK_READ: u16 = 0o105;
const RK_SEEK: u16 = 0o111;

const BUFFER: u16 = 0o10000;
const ERROR: u16 = 0o40000;

/// A machine that waits for an interrupt. Every word of unit 1's first 500 blocks holds its block's number.
fn with_disks() -> Bench {
    let image: Vec<u8> = (0..500u16).flat_map(|block| block.to_le_bytes().repeat(256)).collect();
    let mut bench = Bench::new(&[WAIT]);
    for drive in ["rp1", "rk1"] {
        bench.0.attach(drive, Disk::from_bytes(image.clone())).unwrap();
    }
    bench.put(RPCS2, 1).put(RPBA, BUFFER).put(RKDA, 0o20000).put(RKBA, BUFFER);
    bench
}

fn rp(bench: &mut Bench, function: u16, words: u16) -> &mut Bench {
    assert_eq!(bench.put(RPWC, words.wrapping_neg()).put(RPCS1, function).finish(), Some(0o254));
    bench
}

fn rk(bench: &mut Bench, function: u16, words: u16) -> &mut Bench {
    assert_eq!(bench.put(RKWC, words.wrapping_neg()).put(RKCS, function).finish(), Some(0o220));
    bench
}

#[test]
fn rp_reads_across_a_cylinder_into_22_bit_memory() {
    let mut bench = with_disks();
    rp(bench.put(RPDA, 18 << 8 | 21).put(RPBAE, 0o10), RP_READ, 257);
    let read = [0, 512, 514].map(|offset| bench.0.examine(0o2010000 + offset).unwrap());
    assert_eq!(read, [417, 418, 0]);
    assert_eq!([RPWC, RPBA, RPDC, RPDA].map(|register| bench.get(register)), [0, BUFFER + 514, 1, 1]);
}

#[test]
fn rp_fills_the_rest_of_a_written_sector_with_zeros() {
    let mut bench = with_disks();
    rp(bench.put(RPDA, 3).put(BUFFER, 0x4142), RP_WRITE, 1);
    let mut sector = [1; 513];
    bench.0.disk("rp1").unwrap().read_at(3 * 512, &mut sector).unwrap();
    assert_eq!(sector[..], [&b"BA"[..], &[0; 510], &[4]].concat());
}

#[test]
fn rp_takes_time_to_seek_turn_and_transfer() {
    let mut bench = with_disks();
    rp(bench.put(RPDC, 814), RP_READ, 256);
    // The seek takes 55 ms, and sector 0 next comes round at the fourth revolution.
    assert_eq!(bench.0.now() / (SECOND / 60 / 22), 4 * 22 + 1);
}

#[test]
fn rp_raises_attention_after_a_seek_and_the_interrupt_disables_itself() {
    let mut bench = with_disks();
    rp(bench.put(RPDC, 1), RP_SEEK, 0);
    assert_eq!((bench.0.now() / MILLISECOND, bench.get(RPAS), bench.get(RPCS1) & 0o100), (7, 2, 0));
    assert_eq!(bench.put(RPAS, 2).get(RPAS), 0);
}

#[test]
fn rp_errors_name_their_cause() {
    let cases: [(&[(u16, u16)], _, _); 5] = [
        (&[(RPCS2, 2)], RP_READ, (RPCS2, 0o10000)),
        (&[(RPBAE, 0o77)], RP_READ, (RPCS2, 0o4000)),
        (&[(RPDA, 1)], RP_WRITE_CHECK, (RPCS2, 0o40000)),
        (&[(RPDC, 815)], RP_READ, (RPER1, 0o2000)),
        (&[(RPDC, 814), (RPDA, 18 << 8 | 21)], RP_READ, (RPER1, 0o1000)),
    ];
    for (settings, function, (register, bit)) in cases {
        let mut bench = with_disks();
        for &(register, value) in settings {
            bench.put(register, value);
        }
        assert_eq!(rp(&mut bench, function, 512).get(register) & 0o177400, bit);
        assert_eq!(bench.get(RPCS1) & ERROR, ERROR);
    }
}

#[test]
fn a_protected_disk_refuses_writes() {
    let protected = |drive| {
        let mut bench = with_disks();
        bench.0.disk(drive).unwrap().set_write_protected(true);
        bench
    };
    assert_eq!(rp(&mut protected("rp1"), RP_WRITE, 1).get(RPER1), 0o4000);
    assert_eq!(rk(&mut protected("rk1"), RK_WRITE, 1).get(RKER), 0o20000);
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_host_disk_is_a_drive_error_whose_cause_the_host_can_read() {
    let mut bench = Bench::new(&[WAIT]);
    bench.0.attach("rp0", Disk::open_in_place("/dev/full").unwrap()).unwrap();
    assert_eq!(rp(&mut bench, RP_WRITE, 1).get(RPCS1) & ERROR, ERROR);
    assert_eq!(bench.0.disk("rp0").unwrap().take_error().unwrap().kind(), std::io::ErrorKind::StorageFull);
}

#[test]
fn rk_reads_on_to_the_next_surface() {
    let mut bench = with_disks();
    rk(bench.put(RKDA, 0o20013), RK_READ, 512);
    assert_eq!([BUFFER, BUFFER + 512, RKDA, RKER].map(|address| bench.get(address)), [11, 12, 0o20021, 0]);
    assert_eq!(bench.0.now() / MILLISECOND, 43);
}

#[test]
fn rk_goes_through_the_unibus_map_when_it_is_on() {
    let mut bench = with_disks();
    rk(bench.load(0o170200, &[2, 0o10]).put(MMR3, 0o40).put(RKDA, 0o20005), RK_READ, 1);
    assert_eq!((bench.0.examine(0o2010002), bench.get(BUFFER)), (Some(5), 0));
}

#[test]
fn rk_interrupts_once_on_accepting_a_seek_and_again_on_arrival() {
    let mut bench = with_disks();
    assert_eq!(rk(bench.put(RKDA, 0o20040), RK_SEEK, 0).get(RKCS) & 0o20000, 0);
    bench.set(PC, START).put(PSW, 0).0.resume();
    assert_eq!((bench.finish(), bench.0.now() / MILLISECOND), (Some(0o220), 10));
    assert_eq!((bench.get(RKCS) & 0o20000, bench.get(RKDS) >> 13), (0o20000, 1));
}

#[test]
fn rk_errors_name_their_cause() {
    for (address, error) in [(0o40000, 0o200), (0o20014, 0o40), (0o37740, 0o100), (0o34533, 0o40000)] {
        let mut bench = with_disks();
        assert_eq!(rk(bench.put(RKDA, address), RK_READ, 512).get(RKER), error);
        assert_eq!(bench.get(RKCS) & ERROR, ERROR);
    }
}
