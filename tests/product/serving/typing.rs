//! The terminal's socket: long pastes, and long silences.

use super::client::Server;
use super::{MODES, log_in};
use crate::support::MACHINES;

#[test]
fn a_long_paste_arrives_whole() {
    let paste: String =
        (0..3000).map(|number| format!("line {number:04} of a paste that is long\r")).collect();
    std::thread::scope(|scope| {
        for (machine, is_shared) in
            MACHINES.into_iter().flat_map(|machine| [(machine, false), (machine, true)])
        {
            let paste = &paste;
            scope.spawn(move || {
                let shared = [MODES[1], &["--machine", machine]].concat();
                let server = Server::start(if is_shared { &shared } else { &[] });
                let mut student = server.join("", machine, "bourne");
                student.expect("$ ");
                student.send(&format!("cat >pasted; expr 600 + 66\r{paste}\x04"));
                student.expect("666\r\n$ ");
                assert!(student.request("GET /files/pasted", b"").text() == paste.replace('\r', "\n"));
            });
        }
    });
}

#[test]
fn the_rest_of_a_paste_is_not_run_after_a_restart() {
    for mode in MODES {
        // The longer is more than the server takes at once.
        for messages in [1, 70] {
            let server = Server::start(mode);
            let mut student = log_in(&server, "");
            student.send("expr 6 + 7; sleep 1000\r");
            student.expect("13");
            (0..messages).for_each(|_| student.send(&"echo >run-twice\r".repeat(1000)));
            student.expect("run-twice");
            std::thread::sleep(std::time::Duration::from_secs(2));
            assert_eq!(server.try_join(&student.cookie, "pdp11", "bourne", "").status, 200);
            student.request("GET /files", b"");
            let mut student = server.open(&student.cookie);
            student.send("sleep 1; expr 600 + 66\r");
            student.expect("666");
            assert_eq!(student.request("GET /files", b"").text(), "[]");
        }
    }
}

#[test]
fn a_quiet_socket_is_pinged() {
    let server = Server::start(&[]);
    let mut student = log_in(&server, "");
    assert!(student.socket.read().unwrap().is_ping());
}
