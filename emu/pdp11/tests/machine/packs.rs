//! Types of drive, sectors' headers, and tables of bad blocks.

use shellmound_core::{Disk, Machine};
use shellmound_pdp11::ConfigError;

use crate::bench::*;

const RPCS1: u16 = 0o176700;
const RPDT: u16 = 0o176726;
const RLCS: u16 = 0o174400;
const BUFFER: u16 = 0o10000;
const RL01_BYTES: u64 = 5 << 20;

/// An image that ends with these bytes.
fn sized(bytes: u64, end: &[u8]) -> Disk {
    let mut disk = Disk::from_bytes(Vec::new());
    disk.write_at(bytes - end.len() as u64, end).unwrap();
    disk
}

fn guess(drive: &str, disk: Disk) -> &'static str {
    let mut machine = Bench::new(&[]).0;
    machine.attach(drive, disk).unwrap();
    machine.drive_type(drive).unwrap()
}

/// Gives the transfer error bit.
fn rp(bench: &mut Bench, function: u16, [cylinder, track, sector]: [u16; 3], words: u16) -> u16 {
    bench.load(RPCS1 + 2, &[words.wrapping_neg(), BUFFER, track << 8 | sector]).put(0o176734, cylinder);
    assert_eq!(interrupt(bench.put(RPCS1, function | 0o101)), Some(0o254));
    bench.get(RPCS1) & 0o40000
}

#[test]
fn a_type_is_guessed_from_an_images_size() {
    let cases = [
        ("rp0", 1000, "rp06"),
        ("rp0", 131_680, "rm03"),
        ("rp0", 131_681, "rm03"),
        ("rp0", 171_798, "rp04"),
        ("rp0", 400_000, "rm05"),
        ("rq0", 1000, "rd54"),
        ("rq0", 800, "rx50"),
        ("rq0", 600_000, "ra81"),
        ("rf0", 1025, "2p"),
        ("rl0", 10_241, "rl02"),
    ];
    for (drive, blocks, expected) in cases {
        assert_eq!(guess(drive, sized(512 * blocks, b"data")), expected);
    }
    assert_eq!(guess("rp0", sized(512 * 400_000, b"\0")), "rp06", "zeros are padding");
    assert_eq!(guess("rl0", sized(RL01_BYTES + 512, &[&b"simh"[..], &[1; 508]].concat())), "rl01");
}

#[test]
fn a_stated_type_wins_over_the_guess() {
    let mut bench = Bench::new(&[]);
    for (drive, name, blocks) in [("rp0", "rp05", 131_680), ("rl0", "rl01", 20_480)] {
        bench.0.set_drive_type(drive, name).unwrap();
        bench.0.attach(drive, sized(512 * blocks, b"data")).unwrap();
        assert_eq!(bench.0.drive_type(drive), Some(name));
    }
    assert_eq!(bench.get(RPDT), 0o20021);
    let refusal = bench.0.set_drive_type("rl0", "rk05").unwrap_err();
    assert_eq!(refusal.to_string(), "rl0 cannot be of the type `rk05`; its types are: rl01, rl02");
}

#[test]
fn each_type_has_its_own_shape() {
    for (name, block) in [("rp04", 418 + 22 + 1), ("rm03", 160 + 32 + 1), ("rm05", 608 + 32 + 1)] {
        let mut bench = with("rp0", Vec::new());
        bench.0.set_drive_type("rp0", name).unwrap();
        assert_eq!(rp(&mut bench, 0o60, [1, 1, 1], 1), 0);
        assert_eq!(bench.0.disk("rp0").unwrap().size(), 512 * (block + 1), "{name}");
        assert_eq!(rp(&mut bench, 0o70, [411, 0, 0], 1) != 0, name == "rp04");
    }
}

#[test]
fn formatting_writes_the_data_and_a_header_reads_back_as_its_address() {
    for (name, header) in [("rp06", &[0o10003, 2 << 8 | 5, 0, 0][..]), ("rm03", &[0o150003, 2 << 8 | 5])] {
        let (mut bench, words) = (with("rp0", Vec::new()), header.len() as u16 + 256);
        bench.0.set_drive_type("rp0", name).unwrap();
        bench.put(BUFFER + 2 * (words + header.len() as u16), 0o1234);
        for function in [0o62, 0o52] {
            assert_eq!(rp(&mut bench, function, [3, 2, 4], 2 * words), 0);
        }
        assert_eq!(rp(&mut bench, 0o72, [3, 2, 5], words), 0);
        let read = Vec::from_iter((0..=header.len() as u16).map(|index| bench.get(BUFFER + 2 * index)));
        assert_eq!(read, [header, &[0o1234]].concat());
    }
}

#[test]
fn an_rk_in_format_mode_reads_one_header_a_sector() {
    let mut bench = with("rk0", vec![1; 30_000]);
    assert_eq!(bench.load(0o177406, &[!1, BUFFER, 0o73]).put(0o177404, 0o2105).finish(), Some(0o220));
    assert_eq!([BUFFER, BUFFER + 2].map(|address| bench.get(address)), [0o40, 0o100]);
}

#[test]
fn a_blank_pack_has_an_empty_table_of_bad_blocks_and_its_image_stays_blank() {
    let table = |bench: &mut Bench| [0, 4, 8, 254].map(|offset| bench.get(BUFFER + offset));
    let mut bench = with("rl0", Vec::new());
    for (address, function) in [(255 << 7 | 0o25, 0o106), (511 << 6, 0o114)] {
        assert_eq!(
            interrupt(bench.load(RLCS + 2, &[BUFFER, address, !127]).put(RLCS, function)),
            Some(0o160)
        );
    }
    assert_eq!((table(&mut bench), contents(&mut bench, "rl0")), ([0o1234, 0, !0, !0], Vec::new()));
    let mut bench = with("rp0", Vec::new());
    bench.0.set_drive_type("rp0", "rm03").unwrap();
    assert_eq!((rp(&mut bench, 0o70, [822, 4, 0], 256), table(&mut bench)), (0, [0o1234, 0, !0, !0]));
}

#[test]
fn the_host_can_write_that_table() {
    let mut bench = with("rl0", Vec::new());
    bench.0.write_bad_block_table("rl0").unwrap();
    let image = contents(&mut bench, "rl0");
    assert_eq!(
        (image.len() as u64, &image[511 * 40 * 256..][..10]),
        (RL01_BYTES, &bytes_of(&[0o1234, 0, 0, 0, !0])[..])
    );
    assert_eq!(bench.0.write_bad_block_table("rk0"), Err(ConfigError::NoBadBlockTable("rk0".into())));
}
