//! The RK611 with its RK06 and RK07 drives.

use shellmound_pdp11::ConfigError;

use crate::bench::*;

const CS1: u16 = 0o177440;
const WC: u16 = 0o177442;
const BA: u16 = 0o177444;
const DA: u16 = 0o177446;
const CS2: u16 = 0o177450;
const DS: u16 = 0o177452;
const ER: u16 = 0o177454;
const AS: u16 = 0o177456;
const DC: u16 = 0o177460;

const ACKNOWLEDGE: u16 = 0o3;
const CLEAR_DRIVE: u16 = 0o5;
const SEEK: u16 = 0o17;
const READ: u16 = 0o21;
const WRITE: u16 = 0o23;
const RK07: u16 = 0o2000;

/// Says whether the function went well. If not, the controller is cleared.
fn obey(bench: &mut Bench, function: u16) -> bool {
    assert_eq!(interrupt(bench.put(CS1, 0o100 | function)), Some(0o210));
    let is_well = bench.get(CS1) & 0o100200 == 0o200;
    if !is_well {
        bench.put(CS1, 0o100000);
    }
    is_well
}

#[test]
fn a_transfer_goes_on_to_the_next_cylinder_once_the_pack_is_acknowledged() {
    let mut bench = with("hk0", Vec::new());
    assert!(!obey(&mut bench, WRITE) && bench.get(ER) == 0o4);
    assert!(obey(&mut bench, CLEAR_DRIVE) && obey(&mut bench, ACKNOWLEDGE) && bench.get(DS) == 0o100301);
    bench.put(0o10000, 1).put(0o11000, 2).load(WC, &[!256, 0o10000, 0o1025]);
    assert!(obey(&mut bench, WRITE));
    assert_eq!([WC, BA, DA, DC].map(|register| bench.get(register)), [0, 0o11002, 1, 1]);
    let image = contents(&mut bench, "hk0");
    assert_eq!((image[65 * 512], image[66 * 512], image.len()), (1, 2, 67 * 512));
}

#[test]
fn a_seek_interrupts_once_when_it_starts_and_once_when_it_ends() {
    let mut bench = with("hk2", Vec::new());
    assert!(obey(bench.put(CS2, 2), ACKNOWLEDGE) && obey(bench.put(DC, 400), SEEK));
    assert_eq!((bench.get(DS) & 0o60200, bench.get(AS)), (0o20000, 0));
    assert_eq!(interrupt(&mut bench), Some(0o210));
    assert_eq!(
        (bench.get(DS) & 0o60200, bench.get(AS), bench.get(CS1) & 0o40000),
        (0o40200, 0o2000, 0o40000)
    );
}

#[test]
fn a_command_must_name_a_drive_that_is_there_its_type_and_a_place_on_it() {
    let mut bench = with("hk0", vec![1; 53_790 * 512]);
    assert!(!obey(&mut bench, ACKNOWLEDGE) && bench.get(ER) == 0o40);
    assert!(obey(&mut bench, RK07 | CLEAR_DRIVE) && obey(bench.put(DC, 814).put(WC, !0), RK07 | READ));
    assert!(!obey(bench.put(DC, 815), RK07 | READ) && bench.get(ER) == 0o2000);
    interrupt(bench.put(CS2, 1).put(CS1, 0o101));
    assert_eq!(bench.get(CS2) & 0o10000, 0o10000);
    assert_eq!(bench.0.fit("rf"), Err(ConfigError::AddressInUse("rf".into())));
}
