//! The event queue and the times of drives and lines.

use shellmound_core::{Clock, Mechanics, NEVER, SerialLine};

const DRIVE: Mechanics = Mechanics {
    cylinders: 12,
    surfaces: 2,
    sectors_per_track: 4,
    sector_time: 10,
    shortest_seek: 15,
    longest_seek: 115,
};

#[test]
fn events_come_by_time_then_by_order_of_scheduling() {
    let mut clock = Clock::default();
    for (event, at) in [('a', 5), ('b', 20), ('c', 10), ('d', 20), ('e', 21), ('a', 15)] {
        clock.schedule(event, at);
    }
    clock.advance(20);
    assert_eq!(std::iter::from_fn(|| clock.pop_due()).collect::<String>(), "cabd");
    assert_eq!(clock.next_event(), 21);
}

#[test]
fn scheduling_brings_the_deadline_forward() {
    let mut clock = Clock::default();
    clock.set_deadline(NEVER);
    clock.schedule_in((), 10);
    clock.advance(9);
    assert!(!clock.deadline_reached());
    clock.advance(1);
    assert!(clock.deadline_reached());
}

#[test]
fn seek_time_grows_from_shortest_to_longest() {
    assert_eq!([0, 1, 6, 11].map(|cylinder| DRIVE.seek_time(0, cylinder)), [0, 15, 65, 115]);
}

#[test]
fn a_sector_just_missed_costs_a_revolution() {
    assert_eq!(DRIVE.finish_time(10, 0, 1, 1), 20);
    assert_eq!(DRIVE.finish_time(11, 0, 1, 1), 60);
}

#[test]
fn a_transfer_changes_surface_at_once_but_seeks_to_change_cylinder() {
    assert_eq!(DRIVE.finish_time(0, 0, 0, 8), 80);
    assert_eq!(DRIVE.finish_time(0, 0, 0, 9), 130);
}

#[test]
fn a_character_takes_ten_bit_times() {
    let mut line = SerialLine::default();
    line.set_baud(100.try_into().unwrap());
    assert_eq!(line.character_time(), 100_000_000);
}
