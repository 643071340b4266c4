//! An upload changes nothing in silence.

use super::client::Server;
use super::{MODES, log_in};
use crate::support::MACHINES;

#[test]
fn a_file_that_an_upload_would_replace_is_kept() {
    for (machine, mode) in MACHINES.into_iter().flat_map(|machine| MODES.map(|mode| (machine, mode))) {
        let server = Server::start(mode);
        let mut student = server.join("", machine, "bourne");
        student.expect("$ ");
        let put =
            |name: &str, text: &str| student.request(&format!("PUT /files/{name}"), text.as_bytes()).text();
        let get = |name: &str| student.request(&format!("GET /files/{name}"), b"").text();
        assert_eq!([put("essay", "one\n"), put("essay", "one\n")], ["", ""]);
        assert_eq!(put("essay", "two\n"), "The `essay` that was here before is now `essay.old`.\n");
        assert!(put("essay", "two\nand more\n").contains("`essay.old2`"));
        assert_eq!(["essay.old", "essay.old2", "essay"].map(get), ["one\n", "two\n", "two\nand more\n"]);
        put("123456789%C3%BC.sh", "one\n");
        assert!(put("123456789%C3%BC.sh", "two\n").contains("`123456789.old`"));
        student.send("mkdir folder; expr 6 + 7\r");
        student.expect("13");
        assert_eq!(student.request("PUT /files/folder", b"x").text(), "folder: Is a directory");
    }
}

#[test]
fn data_arrives_as_it_is_and_mended_text_is_named() {
    let server = Server::start(&[]);
    let student = log_in(&server, "");
    let numbers: Vec<u8> = (1..120u16).flat_map(u16::to_le_bytes).collect();
    for (name, bytes) in [("numbers", &numbers[..]), ("picture", b"P5 2 2 255\n\r\n\0\0")] {
        assert_eq!(student.request(&format!("PUT /files/{name}"), bytes).status, 200);
        assert_eq!(student.request(&format!("GET /files/{name}"), b"").body, bytes);
    }
    assert!(student.request("PUT /files/dos", b"one\r\ntwo\r\n").text().starts_with("dos: in the copy, "));
    assert_eq!(student.request("PUT /files/same?exact", b"one\r\ntwo\r\n").text(), "");
    assert_eq!(student.request("GET /files/dos", b"").text(), "one\ntwo\n");
    assert_eq!(student.request("GET /files/same", b"").text(), "one\r\ntwo\r\n");
}

#[test]
fn ordinary_names_are_fitted_and_explained() {
    let server = Server::start(&[]);
    let mut student = log_in(&server, "");
    let put = |name: &str| student.request(&format!("PUT /files/{name}"), b"expr 6 + 7\n");
    assert_eq!(
        put("my-first-script.sh").text(),
        "my-first-script.sh is called `my-first-scrip` here, since a name has at most 14 bytes.\n"
    );
    assert!(put("my%20notes").text().contains("quotation marks"));
    assert!(put("1234567890123%C3%BC").text().contains("`1234567890123`"));
    assert_eq!(put("f%C3%BCr").text(), "");
    assert_eq!(["a%2Fb", ".arriving", "a-long-directory%2Fb"].map(|name| put(name).status), [409; 3]);
    assert_eq!(
        student.request("GET /files", b"").text(),
        r#"["1234567890123","für","my notes","my-first-scrip"]"#
    );
    student.send("(sh my-first-script.sh; sh 'my notes'; sh für) | tr -d '\\012'\r");
    student.expect("131313");
}
