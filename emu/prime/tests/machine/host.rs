//! What the host sees: configuration, time and idleness.

use shellmound_core::{Disk, MILLISECOND, Machine, SECOND, Stop};
use shellmound_prime::{Config, ConfigError, Prime};

use crate::bench::*;

fn idle_loop(modals: u16) -> Bench {
    let mut bench = Bench::protected("ldx|s|3 bdx 1001 jmp|s|774 23420");
    bench.set(|registers| registers.modals |= modals);
    bench
}

#[test]
fn a_bad_configuration_is_refused() {
    let refusal = |change: fn(&mut Config)| {
        let mut config = Config::default();
        change(&mut config);
        Prime::new(config).err()
    };
    assert_eq!(refusal(|config| config.memory_bytes = 1000), Some(ConfigError::MemorySize(1000)));
    assert_eq!(refusal(|config| config.extra_lines = 33), Some(ConfigError::TooManyLines(33)));
    assert_eq!(
        refusal(|config| (config.rom, config.rom_address) = (vec![0; 2], 0xffff)),
        Some(ConfigError::RomSize(2, 1))
    );
}

#[test]
fn a_drive_takes_one_disk() {
    let mut machine = Prime::new(Config::default()).unwrap();
    let mut attach = |drive| machine.attach(drive, Disk::from_bytes(Vec::new()));
    assert_eq!((attach("dp3"), attach("dp3")), (Ok(()), Err(ConfigError::DriveInUse("dp3".into()))));
    assert_eq!(attach("dp4"), Err(ConfigError::UnknownDrive("dp4".into())));
    assert!(machine.line(1).is_none());
}

#[test]
fn the_idle_loop_is_reported_before_its_time_is_skipped() {
    let mut bench = idle_loop(0o100000);
    assert_eq!(bench.run(SECOND), Stop::Idle { until: 10_000 * 1200 });
    assert_eq!(bench.instructions(), 2);
}

#[test]
fn the_idle_loop_is_not_reported_while_interrupts_are_inhibited() {
    assert_eq!(idle_loop(0).run(SECOND), Stop::TimeReached);
}

#[test]
fn a_skipped_idle_loop_leaves_what_running_it_would() {
    let (mut skipped, mut stepped) = (idle_loop(0o100000), idle_loop(0o100000));
    for until in [1, 5001, 7 * MILLISECOND + 1, 12 * MILLISECOND, 100 * MILLISECOND] {
        while skipped.run(until) != Stop::TimeReached {}
        while stepped.now() < until {
            stepped.step();
        }
        let [skipped, stepped] =
            [&skipped, &stepped].map(|bench| (bench.registers(), bench.now(), bench.instructions()));
        assert_eq!(skipped, stepped);
    }
}

#[test]
fn instructions_take_their_documented_times() {
    for (program, time) in [
        ("cra", 600),
        ("beq 0", 1200),
        ("lda|12", 1200),
        ("lda|sb 12", 1800),
        ("all|70", 1400),
        ("mpy|12", 4800),
    ] {
        let mut bench = Bench::protected(program);
        bench.step();
        assert_eq!(bench.now(), time, "{program}");
    }
}
