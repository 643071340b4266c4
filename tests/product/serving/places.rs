//! Who gets in: places that are given back, and wrong codes.

use super::client::{Server, eventually};
use super::{MODES, log_in, start_editing};
use std::time::Duration;

/// Longer than the `--idle` of these servers.
const AWAY: Duration = Duration::from_millis(1500);

fn cookie(letter: char) -> String {
    format!("shellmound={}", letter.to_string().repeat(26))
}

fn is_let_in(server: &Server, cookie: &str) -> bool {
    server.try_join(cookie, "pdp11", "bourne", "").status == 200
}

#[test]
fn a_student_who_is_away_gives_up_the_place_and_keeps_the_files() {
    for mode in MODES {
        let server = Server::start(&[mode, &["--students", "1", "--idle", "1"]].concat());
        let mut first = log_in(&server, &cookie('a'));
        start_editing(&mut first);
        std::thread::sleep(AWAY);
        assert!(!is_let_in(&server, &cookie('b')));
        drop(first);
        assert!(eventually(|| is_let_in(&server, &cookie('b'))));
        let second = server.open(&cookie('b'));
        assert_eq!(second.request("GET /files", b"").text(), "[]");
        let rescued = || server.request("GET /files/ed.hup", &server.headers(&cookie('a')), b"").text();
        assert_eq!(rescued(), "The class is full.");
        drop(second);
        assert!(eventually(|| rescued() == "not saved\n"));
    }
}

#[test]
fn a_shared_seat_goes_to_a_newcomer_only_if_it_has_no_files() {
    let server = Server::start(&[MODES[1], &["--idle", "1"]].concat());
    let mut class: Vec<_> = "abcdefghijkmnp".chars().map(|letter| log_in(&server, &cookie(letter))).collect();
    class[0].request("PUT /files/essay", b"mine\n");
    start_editing(&mut class[1]);
    class[2].send("expr 6 + 7\r");
    class[2].expect("13");
    class.drain(..3);
    std::thread::sleep(AWAY);
    assert!(eventually(|| is_let_in(&server, &cookie('q'))));
    let mut newcomer = server.open(&cookie('q'));
    newcomer.send("echo I am $USER\r");
    assert!(!newcomer.expect("I am user3").contains("expr"));
    assert!(!is_let_in(&server, &cookie('r')));
    assert_eq!(server.request("GET /files", &server.headers(&cookie('c')), b"").status, 401);
    assert_eq!(server.open(&cookie('b')).request("GET /files/ed.hup", b"").text(), "not saved\n");
}

#[test]
fn wrong_codes_are_limited_across_connections_and_bar_nobody() {
    let server = Server::start(&["--code", "mound76"]);
    assert_eq!(server.try_join(&cookie('a'), "pdp11", "bourne", "mound76").status, 200);
    let statuses = std::thread::scope(|scope| {
        let guess = || server.try_join("", "pdp11", "bourne", "guess").status;
        let guesses = [(); 60].map(|()| scope.spawn(guess));
        assert!(is_let_in(&server, &cookie('a')), "one who is in needs no turn");
        guesses.map(|guess| guess.join().unwrap())
    });
    let count = |wanted| statuses.iter().filter(|&&status| status == wanted).count();
    assert!(count(403) >= 5 && count(429) >= 40 && count(403) + count(429) == 60, "{statuses:?}");
    assert_eq!(server.try_join("", "pdp11", "bourne", "mound76").status, 200);
}
