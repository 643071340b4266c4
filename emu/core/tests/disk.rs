//! Every kind of disk behaves as one long array of bytes.

use proptest::prelude::*;
use shellmound_core::{Disk, DriveFault};

proptest! {
    #![proptest_config(ProptestConfig::with_cases(40))]

    #[test]
    fn reads_see_the_image_then_zeros_under_all_writes(
        image_size in 0..9000usize,
        writes in prop::collection::vec((0..12000usize, 0..6000usize, any::<u8>()), 0..6),
        start in 0..20000usize,
    ) {
        let image: Vec<u8> = (0..image_size).map(|index| (index % 251) as u8).collect();
        let folder = tempfile::tempdir()?;
        let [kept, changed] = ["kept", "changed"].map(|name| folder.path().join(name));
        std::fs::write(&kept, &image)?;
        std::fs::write(&changed, &image)?;
        let mut disks =
            [Disk::from_bytes(image.clone()), Disk::open_with_overlay(&kept)?, Disk::open_in_place(&changed)?];
        let mut model = image.clone();
        model.resize(20000, 0);
        for (offset, length, byte) in writes {
            model[offset..offset + length].fill(byte);
            for disk in &mut disks {
                disk.write_at(offset as u64, &vec![byte; length])?;
            }
        }
        for disk in &mut disks {
            let mut found = vec![0xff; model.len() - start];
            disk.read_at(start as u64, &mut found)?;
            prop_assert_eq!(&found, &model[start..]);
        }
        prop_assert_eq!(std::fs::read(kept)?, image);
        prop_assert_eq!(std::fs::read(changed)?, &model[..disks[0].size() as usize]);
    }
}

#[test]
fn a_drive_fault_keeps_its_cause_for_the_host() {
    let mut disk = Disk::from_bytes(&b"static"[..]);
    assert_eq!(disk.drive_write(u64::MAX, b"x"), Err(DriveFault));
    assert_eq!(disk.take_error().unwrap().to_string(), "offset is beyond any disk");
    assert!(disk.take_error().is_none());
}

#[test]
fn a_directory_is_not_a_disk() {
    assert!(Disk::open_with_overlay(tempfile::tempdir().unwrap().path()).is_err());
}
