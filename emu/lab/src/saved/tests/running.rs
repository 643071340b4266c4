//! Restored machines run on exactly, and no file makes the emulator panic.

#[path = "../../../../../tests/product/effort.rs"]
mod effort;

use crate::console::SystemKind;
use crate::guest::{Setup, home};
use crate::machines::MachineKind;
use crate::notes::UNHEARD;
use crate::saved::snapshot::{Snapshot, Software, pack, pack_value, unpack_value};
use ciborium::Value;
use shellmound_core::{MILLISECOND, Machine, Nanos, SECOND, Stop};

const MACHINES: [MachineKind; 2] = [MachineKind::Pdp11, MachineKind::Prime];

pub fn run_for(machine: &mut dyn Machine, span: Nanos) {
    let end = machine.now() + span;
    while machine.now() < end && machine.run(end) != Stop::Halted {}
}

/// Our system in the middle of a disk transfer, with input waiting.
fn busy(kind: MachineKind) -> (Box<dyn Machine>, Software) {
    let setup = Setup { shell: "mashey", ..Setup::plain(kind, 0) };
    let mut machine = setup.login(home::in_memory(0, home::SCRATCH_BLOCKS).unwrap(), UNHEARD).unwrap();
    run_for(&mut *machine, 20 * SECOND);
    machine.line(0).unwrap().send(b"ls /bin | sort >list; wc list\recho over\r");
    run_for(&mut *machine, 100 * MILLISECOND);
    while !machine.is_disk_busy() {
        run_for(&mut *machine, MILLISECOND);
    }
    (machine, Software::new(SystemKind::Ours, kind))
}

#[test]
fn a_restored_machine_runs_on_exactly() {
    for kind in MACHINES {
        let (mut original, software) = busy(kind);
        for span in [7 * MILLISECOND, 333 * MILLISECOND, 20 * SECOND] {
            let mut copy = Snapshot::unpack(&pack(&mut *original, software).unwrap()[..]).unwrap().machine;
            let [first, second] = [&mut original, &mut copy].map(|machine| {
                run_for(&mut **machine, span);
                pack(&mut **machine, software).unwrap()
            });
            assert!(first == second, "the {kind:?} differs after {span} ns");
        }
        assert!(String::from_utf8_lossy(&original.line(0).unwrap().take_output()).contains(" list\r\n"));
    }
}

/// Memory and disks are cut short on the way, which keeps each trial quick.
fn numbers<'a>(value: &'a mut Value, found: &mut Vec<&'a mut Value>) {
    match value {
        Value::Integer(_) => found.push(value),
        // Long tables would otherwise draw most of the changes.
        Value::Array(items) => items.iter_mut().take(5).for_each(|item| numbers(item, found)),
        Value::Map(fields) => {
            for (name, field) in fields {
                if name.as_text() == Some("chunks") {
                    field.as_map_mut().unwrap().truncate(12);
                }
                numbers(field, found);
            }
        }
        _ => {}
    }
}

#[test]
fn a_snapshot_with_random_numbers_is_refused_or_runs() {
    let mut random = fastrand::Rng::with_seed(1976);
    for kind in MACHINES {
        let (mut machine, software) = busy(kind);
        let mut sound: Value = unpack_value(&pack(&mut *machine, software).unwrap()[..], &[]).unwrap();
        numbers(&mut sound, &mut Vec::new());
        let mut outcomes = [0, 0];
        for _ in 0..effort::cases(300) {
            let (mut changed, mut found) = (sound.clone(), Vec::new());
            numbers(&mut changed, &mut found);
            for _ in 0..2 {
                let ones = u64::MAX >> random.choice([0, 5, 32, 48, 48, 48, 56, 60]).unwrap();
                let place = random.usize(..found.len());
                *found[place] = random.choice([0, ones, ones & random.clone().u64(..)]).unwrap().into();
            }
            let restored = Snapshot::unpack(&pack_value(&changed).unwrap()[..]);
            outcomes[usize::from(restored.is_ok())] += 1;
            if let Ok(mut restored) = restored {
                run_for(&mut *restored.machine, 50 * MILLISECOND);
            }
        }
        assert!(outcomes.iter().all(|&count| count > 30), "{outcomes:?}");
    }
}

#[test]
fn a_file_cut_anywhere_is_refused() {
    let sample = include_bytes!("../../../../../tests/product/samples/prime-1.snapshot");
    assert!(Snapshot::unpack(&sample[..]).is_ok());
    assert!(
        (0..sample.len())
            .step_by(7)
            .chain([sample.len() - 1])
            .all(|end| Snapshot::unpack(&sample[..end]).is_err())
    );
}
