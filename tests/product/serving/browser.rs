//! The pages in a real browser, driven by its debugging protocol.

use super::client::{PATIENCE, Server, eventually};
use crate::support::Scratch;
use serde_json::{Value, json};
use std::io::{BufRead, BufReader};
use std::net::TcpStream;
use std::process::{Child, Command, Stdio};
use tungstenite::{Message, WebSocket};

struct Browser {
    child: Child,
    socket: WebSocket<TcpStream>,
    tab: Value,
    asked: u64,
}

impl Browser {
    fn open(scratch: &Scratch, link: &str) -> Self {
        // CI runs as root, for whom there is no sandbox. No name resolves, so only loopback is reached.
        let options = [
            "--headless",
            "--no-sandbox",
            "--disable-gpu",
            "--disable-background-networking",
            "--remote-debugging-port=0",
        ];
        let mut child = Command::new("chromium")
            .args(options)
            .arg("--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1")
            .arg(format!("--user-data-dir={}", scratch.path("profile").display()))
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        let mut lines = BufReader::new(child.stderr.take().unwrap()).lines().map_while(Result::ok);
        let address =
            lines.find_map(|line| Some(line.strip_prefix("DevTools listening on ")?.to_owned())).unwrap();
        std::thread::spawn(move || lines.count());
        let stream = TcpStream::connect(address.split('/').nth(2).unwrap()).unwrap();
        stream.set_read_timeout(PATIENCE).unwrap();
        let socket = tungstenite::client(address, stream).unwrap().0;
        let mut browser = Self { child, socket, tab: Value::Null, asked: 0 };
        browser.ask(
            "Browser.setDownloadBehavior",
            json!({"behavior": "allow", "downloadPath": scratch.path("downloads")}),
        );
        let target = browser.ask("Target.createTarget", json!({"url": link}))["targetId"].take();
        browser.tab =
            browser.ask("Target.attachToTarget", json!({"targetId": target, "flatten": true}))["sessionId"]
                .take();
        browser
    }

    fn ask(&mut self, method: &str, parameters: Value) -> Value {
        self.asked += 1;
        let mut request = json!({"id": self.asked, "method": method, "params": parameters});
        if !self.tab.is_null() {
            request["sessionId"] = self.tab.clone();
        }
        self.socket.send(Message::text(request.to_string())).unwrap();
        loop {
            let mut reply: Value = serde_json::from_slice(&self.socket.read().unwrap().into_data()).unwrap();
            if reply["id"] == self.asked {
                return reply["result"].take();
            }
        }
    }

    fn evaluate(&mut self, expression: &str) -> Value {
        self.ask("Runtime.evaluate", json!({"expression": expression}))["result"].take()
    }

    /// Waits until the element shows the text.
    #[track_caller]
    fn expect(&mut self, id: &str, text: &str) {
        let mut shown = Value::Null;
        let is_shown = eventually(|| {
            shown = self.evaluate(&format!("document.getElementById('{id}').innerText"))["value"].take();
            shown.as_str().is_some_and(|shown| shown.contains(text))
        });
        assert!(is_shown, "{text:?} is not in {shown}");
    }

    fn press(&mut self, key: &str) {
        self.ask("Input.dispatchKeyEvent", json!({"type": "keyDown", "key": key}));
    }

    fn upload(&mut self, scratch: &Scratch, names: &[&str]) {
        let input = self.evaluate("upload")["objectId"].take();
        let files: Vec<_> = names.iter().map(|name| scratch.path(name)).collect();
        self.ask("DOM.setFileInputFiles", json!({"objectId": input, "files": files}));
    }

    /// By way of the clipboard.
    fn paste(&mut self, text: &str) {
        let fill = format!("event.clipboardData.setData('text/plain', {})", json!(text));
        self.evaluate(&format!("document.oncopy = (event) => ({fill}, false); keyboard.focus()"));
        self.ask("Input.dispatchKeyEvent", json!({"type": "keyDown", "commands": ["copy", "paste"]}));
    }

    fn type_line(&mut self, line: &str) {
        self.evaluate("document.getElementById('screen').click()");
        self.ask("Input.insertText", json!({"text": line}));
        self.press("Enter");
    }
}

impl Drop for Browser {
    fn drop(&mut self) {
        self.socket.send(Message::text(r#"{"id": 0, "method": "Browser.close"}"#)).ok();
        eventually(|| !matches!(self.child.try_wait(), Ok(None)));
        self.child.kill().ok();
    }
}

#[test]
#[ignore = "needs chromium"]
fn in_chromium_a_student_joins_types_uploads_reloads_and_downloads() {
    let (server, scratch) = (Server::start(&["--code", "mound76"]), Scratch::new());
    let mut page = Browser::open(&scratch, &format!("http://{}/", server.address));
    page.expect("screen", "press Start");
    page.evaluate("start.click()");
    page.expect("notice", "not the class code");
    page.evaluate("code.value = 'mound76'; shell.value = 'bourne'; start.click()");
    page.expect("screen", "$ ");
    page.type_line("echo '<B>bold</B>' | tr B b | tee made");
    page.expect("screen", "<b>bold</b>");
    assert_eq!(page.evaluate("document.querySelectorAll('#screen b').length")["value"], 0);

    scratch.write("sum", "expr 2000 + 26\r\n");
    page.upload(&scratch, &["sum"]);
    page.expect("names", "sum");
    page.evaluate("document.getElementById('screen').textContent = ''; location.reload()");
    page.expect("screen", "<b>bold</b>");
    page.type_line("sh sum");
    page.expect("screen", "2026");
    page.evaluate("list.click()");
    page.expect("names", "made");
    page.evaluate("document.querySelector('#names a').click()");
    assert!(eventually(
        || std::fs::read(scratch.path("downloads/made")).is_ok_and(|bytes| bytes == b"<b>bold</b>\n")
    ));

    page.expect("lesson", "power switch");
    page.type_line("(echo 'echo $2 $1'; echo 'echo $2 $1 | tr a-z A-Z') >answer; expr 300 + 33");
    page.expect("screen", "333");
    page.evaluate("judge.click()");
    page.expect("verdict", "Right");

    page.type_line("jove sum");
    page.expect("screen", "expr 2000 + 26");
    assert!(
        !page.evaluate("document.getElementById('screen').innerText")["value"]
            .as_str()
            .unwrap()
            .contains("[H")
    );
}

#[cfg(unix)]
#[test]
#[ignore = "needs chromium"]
fn in_chromium_a_student_loses_nothing() {
    let scratch = Scratch::new();
    let folder = scratch.path("class");
    let (mut server, other) =
        (Server::start(&["--keep", folder.to_str().unwrap()]), Server::start(&["--shared"]));
    let mut page = Browser::open(&scratch, &format!("http://{}/", server.address));
    page.expect("screen", "press Start");
    page.evaluate("shell.value = 'bourne'; start.click()");
    page.expect("screen", "$ ");
    let paste: String =
        (0..3000).map(|number| format!("line {number:04} of a paste that is long\n")).collect();
    page.paste(&format!("cat >essay; wc -c essay\r\n{paste}\x04"));
    page.expect("screen", &format!("{} essay", paste.len()));
    page.type_line(&format!(": {}", "x".repeat(3000)));
    page.expect("notice", "first 2047 bytes");

    scratch.write("large", vec![0; 300_000]);
    scratch.write("essay", "new\r\n");
    scratch.write("Übung für März.txt", "text\n");
    page.upload(&scratch, &["large", "essay", "Übung für März.txt"]);
    for words in
        ["large was not uploaded", "essay: in the copy", "is now `essay.old`", "is called `Übung für M`"]
    {
        page.expect("uploaded", words);
    }
    page.evaluate("exact.click()");
    page.upload(&scratch, &["essay"]);
    page.expect("names", "essay.old2");
    page.type_line("wc -c essay; jove");
    page.expect("screen", "JOVE");
    page.type_line("not yet saved");
    page.expect("screen", "not yet saved");
    page.evaluate("shell.value = 'pwb'; start.click()");
    page.expect("screen", "with the pwb shell");

    page.evaluate(&format!("location = 'http://{}/'", other.address));
    page.expect("screen", "The class shares this machine");
    page.evaluate("start.click()");
    page.expect("screen", "% ");
    page.evaluate(&format!("location = 'http://{}/'", server.address));
    page.expect("screen", "with the pwb shell");
    page.type_line("cat jove.hup | tr a-z A-Z; wc -c essay");
    page.expect("screen", "NOT YET SAVED");
    page.expect("screen", "5 essay");

    // The line drops, once.
    page.evaluate(
        "const { send } = WebSocket.prototype;
         WebSocket.prototype.send = function () { WebSocket.prototype.send = send; this.close(); }",
    );
    page.press("Enter");
    page.expect("notice", "Trying again");
    assert!(eventually(|| page.evaluate("notice.textContent")["value"] == ""));
    page.type_line("expr 600 + 66");
    page.expect("screen", "666");
    assert!(server.stop().success());
}

#[test]
#[ignore = "needs chromium"]
fn in_chromium_the_explanation_steps_both_ways() {
    let scratch = Scratch::new();
    scratch
        .shellmound(&[
            "explain",
            "--html",
            "page.html",
            "--shell",
            "mashey",
            "-c",
            "goto on\necho no\n: on\necho yes",
        ])
        .ok();
    let mut page = Browser::open(&scratch, &format!("file://{}", scratch.path("page.html").display()));
    page.expect("sentence", "becomes sh");
    page.expect("timeline", "goto");
    page.press("End");
    page.expect("output", "yes");
    page.press("ArrowUp");
    page.expect("file", "5 ▶");
    page.press("ArrowUp");
    page.expect("sentence", r#"at line 4, just after ": on""#);
}
