//! `shellmound systems`, with a made-up system and a server on loopback.

use crate::support::{Ran, Scratch};
use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;

#[cfg(target_os = "macos")]
const STORE: &str = "Library/Application Support/shellmound/systems";
#[cfg(not(target_os = "macos"))]
const STORE: &str = ".local/share/shellmound/systems";

/// A tree whose `sh` has the first and ninth words by which the Sixth Edition's programs are known, and a
/// pack that holds the same.
fn with_system() -> Scratch {
    let scratch = Scratch::new();
    let words: [u16; 17] = [0o407, 18, 0, 0, 0, 0, 0, 1, 0o170011, 0o010600, 0, 0, 0, 0, 0, 0, 0o010016];
    scratch.write_with_mode("tree/bin/sh", words.map(u16::to_le_bytes).concat(), 0o755);
    scratch.write_with_mode("tree/usr/bin/greet", "echo lent\n", 0o755);
    scratch.write("tree/usr/pub/long", "text\n".repeat(40_000));
    scratch.shellmound(&["disk", "new", "pack", "--from", "tree"]).ok();
    scratch
}

fn installed(scratch: &Scratch) -> Vec<String> {
    let entries = scratch.path(STORE).read_dir().into_iter().flatten();
    entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect()
}

fn reply(status: &str, headers: &str, body: &[u8]) -> Vec<u8> {
    [format!("HTTP/1.1 {status}\r\nConnection: close\r\n{headers}\r\n").as_bytes(), body].concat()
}

fn whole(body: &[u8]) -> Vec<u8> {
    reply("200 OK", &format!("Content-Length: {}\r\n", body.len()), body)
}

/// Installs v6 from `path` on a server that gives what `answer` makes of each path asked for.
fn download(scratch: &Scratch, path: &str, answer: impl Fn(&str) -> Vec<u8> + Send + 'static) -> Ran {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = format!("http://{}{path}", listener.local_addr().unwrap());
    std::thread::spawn(move || {
        for mut client in listener.incoming().flatten() {
            let lines = BufReader::new(&client).lines().map_while(Result::ok);
            let request: Vec<String> = lines.take_while(|line| !line.is_empty()).collect();
            client.write_all(&answer(request[0].split(' ').nth(1).unwrap())).ok();
        }
    });
    scratch.shellmound(&["systems", "add", "v6", &address, "--yes"])
}

#[test]
fn a_system_is_added_from_a_folder_or_a_pack_and_used_by_name_until_it_is_removed() {
    for source in ["tree", "pack"] {
        let scratch = with_system();
        let row = || {
            scratch
                .shellmound(&["systems"])
                .ok()
                .lines()
                .find(|row| row.starts_with("v6"))
                .unwrap()
                .to_owned()
        };
        assert!(row().contains("1975") && row().ends_with("no"));
        let said = scratch.shellmound(&["systems", "add", "v6", source, "--yes"]).ok();
        assert!(said.contains("Origin:") && said.contains("Caldera"), "{said}");
        assert!(row().ends_with("installed"));
        assert_eq!(scratch.shellmound(&["run", "--tools", "v6", "-c", "greet"]).ok(), "lent\n");
        scratch.shellmound(&["systems", "remove", "v6"]).ok();
        scratch.shellmound(&["run", "--tools", "v6", "-c", "greet"]).refused("systems add v6");
        assert_eq!(installed(&scratch), [""; 0]);
    }
}

#[test]
fn nothing_is_installed_without_a_yes() {
    let scratch = with_system();
    for (answer, status, files) in [("", 125, 0), ("n\n", 1, 0), ("\n", 1, 0), ("y\n", 0, 1)] {
        let output = scratch.raw(&["systems", "add", "v6", "pack"], answer.as_bytes());
        assert_eq!((output.status.code(), installed(&scratch).len()), (Some(status), files), "{answer:?}");
    }
}

#[test]
fn another_system_or_none_is_refused() {
    let scratch = with_system();
    scratch.write("notes", "no system\n");
    scratch
        .shellmound(&["systems", "add", "v7", "pack", "--yes"])
        .refused("this is Sixth Edition Unix, not Seventh");
    scratch.shellmound(&["systems", "add", "v6", "notes", "--yes"]).refused("notes");
    scratch.shellmound(&["systems", "add", "v9", "pack", "--yes"]).refused("v5, v6, pwb1, v7");
    scratch.shellmound(&["systems", "remove", "v6"]).refused("not installed");
    scratch.shellmound(&["boot", "v6"]).refused("systems add v6");
}

#[test]
fn a_system_without_a_kernel_cannot_be_booted_and_keeps_to_its_own_shell_and_machine() {
    let scratch = with_system();
    let run = |words: &[&str]| scratch.shellmound(&[words, &["--system", "pack", "-c", "echo"]].concat());
    run(&["run"]).refused("has no kernel");
    run(&["run", "--shell", "bourne"]).refused("is `thompson`, not `bourne`");
    run(&["run", "--machine", "prime"]).refused("only on the PDP-11");
    run(&["profile"]).refused("--tools");
}

#[test]
fn a_stored_system_of_a_later_format_is_refused() {
    let scratch = with_system();
    scratch.shellmound(&["systems", "add", "v6", "pack", "--yes"]).ok();
    let (path, label) = (format!("{STORE}/v6.disk"), "Shellmound system, format ");
    let mut image = scratch.read(&path);
    assert!(image.starts_with(format!("{label}1\n").as_bytes()));
    image[label.len()] = b'2';
    std::fs::remove_file(scratch.path(&path)).unwrap();
    scratch.write(&path, image);
    scratch.shellmound(&["run", "--tools", "v6", "-c", "greet"]).refused("needs a newer shellmound");
}

#[test]
fn a_download_follows_a_redirection() {
    let scratch = with_system();
    let pack = scratch.read("pack");
    let answer = move |path: &str| match path {
        "/old" => reply("302 Found", "Location: /new\r\nContent-Length: 0\r\n", b""),
        _ => whole(&pack),
    };
    let ran = download(&scratch, "/old", answer);
    assert!(ran.err.contains("not the catalogue's copy"), "{}", ran.err);
    assert_eq!((ran.status, installed(&scratch)), (0, vec!["v6.disk".to_owned()]));
}

#[test]
fn a_bad_reply_leaves_what_was_installed_as_it_was() {
    let scratch = with_system();
    scratch.shellmound(&["systems", "add", "v6", "tree", "--yes"]).ok();
    let (before, pack) = (scratch.read(&format!("{STORE}/v6.disk")), scratch.read("pack"));
    let part = &pack[..300_000];
    let replies = [
        ("/pack", reply("200 OK", &format!("Content-Length: {}\r\n", pack.len()), part), "cut off"),
        ("/pack", reply("200 OK", "", part), "cut short"),
        ("/pack", whole(b"<html>Sign in</html>"), "what came from"),
        ("/pack", reply("404 Not Found", "Content-Length: 0\r\n", b""), "404"),
        ("/pack", reply("302 Found", "Location: /pack\r\nContent-Length: 0\r\n", b""), "redirect"),
        ("/mirror/", whole(part), "dist.tap.gz is not the published file"),
        ("/mirror/", whole(&pack), "longer than"),
    ];
    for (path, reply, cause) in replies {
        let ran = download(&scratch, path, move |_| reply.clone());
        assert!(ran.status == 125 && ran.err.contains(cause), "{cause}: {ran:?}");
        assert!(installed(&scratch) == ["v6.disk"] && scratch.read(&format!("{STORE}/v6.disk")) == before);
    }
}
