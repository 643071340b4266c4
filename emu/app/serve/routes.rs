//! The server's addresses. Each acts only on the machine of the student who asks.

use super::guard;
use super::room::{Room, Student};
use super::station::{Choice, Order, Station};
use crate::guest::courier::{self, Fetched};
use crate::guest::text;
use crate::machines::MachineKind;
use axum::body::Bytes;
use axum::extract::ws::{CloseFrame, Message, WebSocket};
use axum::extract::{DefaultBodyLimit, FromRequestParts, Path, Request, State, WebSocketUpgrade};
use axum::http::header::{self, HeaderName};
use axum::http::request::Parts;
use axum::http::{HeaderMap, StatusCode};
use axum::middleware::{self, Next};
use axum::response::{IntoResponse, Response};
use axum::routing::{get, post};
use axum::{Json, Router};
use clap::ValueEnum;
use serde::Deserialize;
use serde_json::{Value, json};
use shellmound_guest::WORLDS;
use std::sync::Arc;
use std::time::Duration;

const LARGEST_UPLOAD: usize = 256 << 10;
const LONGEST_MESSAGE: usize = 16 << 10;
const WAITING_OUTPUTS: usize = 256;
/// Tells the page that another has its terminal, or that it has fallen behind.
const DISPLACED: u16 = 4000;

const PAGE: [(&str, &str, &str); 5] = [
    ("/", "text/html", include_str!("page/index.html")),
    ("/style.css", "text/css", include_str!("page/style.css")),
    ("/app.js", "text/javascript", include_str!("page/app.js")),
    ("/lessons.js", "text/javascript", include_str!("page/lessons.js")),
    ("/terminal.js", "text/javascript", include_str!("page/terminal.js")),
];

const ALWAYS: [(HeaderName, &str); 3] = [
    (header::CONTENT_SECURITY_POLICY, "default-src 'self'; img-src data:; frame-ancestors 'none'"),
    (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
    (header::CACHE_CONTROL, "no-store"),
];

pub struct Refusal(pub StatusCode, pub String);

impl IntoResponse for Refusal {
    fn into_response(self) -> Response {
        (self.0, self.1).into_response()
    }
}

impl From<anyhow::Error> for Refusal {
    fn from(error: anyhow::Error) -> Self {
        Self(StatusCode::CONFLICT, format!("{error:#}"))
    }
}

impl FromRequestParts<Arc<Room>> for Student {
    type Rejection = Refusal;

    async fn from_request_parts(parts: &mut Parts, room: &Arc<Room>) -> Result<Self, Refusal> {
        room.find(guard::token(&parts.headers))
            .ok_or(Refusal(StatusCode::UNAUTHORIZED, "Join the class first.".into()))
    }
}

pub fn router(room: Arc<Room>) -> Router {
    let pages = PAGE.into_iter().fold(Router::new(), |router, (path, kind, text)| {
        router.route(
            path,
            get(async move || ([(header::CONTENT_TYPE, format!("{kind}; charset=utf-8"))], text)),
        )
    });
    pages
        .route("/state", get(state))
        .route("/join", post(join))
        .route("/terminal", get(terminal))
        .route("/lessons", get(super::lessons::list))
        .route("/lessons/{number}", post(super::lessons::check))
        .route("/files", get(list))
        .route("/files/{*name}", get(download).put(upload))
        .layer(DefaultBodyLimit::max(LARGEST_UPLOAD))
        .layer(middleware::from_fn_with_state(room.clone(), guarded))
        .with_state(room)
}

async fn guarded(State(room): State<Arc<Room>>, request: Request, next: Next) -> Response {
    match room.guard.check(request.method(), request.headers()) {
        Ok(()) => (ALWAYS, next.run(request).await).into_response(),
        Err(cause) => (StatusCode::FORBIDDEN, ALWAYS, cause).into_response(),
    }
}

async fn state(State(room): State<Arc<Room>>, headers: HeaderMap) -> Json<Value> {
    let choice = room.find(guard::token(&headers)).map(|student| student.choice);
    let [choice, fixed] = [choice, room.fixed_choice()].map(|choice| {
        choice.map(|choice| json!({"machine": choice.machine.facts().target.name(), "shell": choice.shell}))
    });
    Json(
        json!({"shells": WORLDS, "needsCode": room.guard.code.is_some(), "largestUpload": LARGEST_UPLOAD, "choice": choice, "fixed": fixed}),
    )
}

#[derive(Deserialize)]
struct Joining {
    machine: String,
    shell: String,
    #[serde(default)]
    code: String,
}

async fn join(
    State(room): State<Arc<Room>>,
    headers: HeaderMap,
    Json(form): Json<Joining>,
) -> Result<impl IntoResponse, Refusal> {
    let token = guard::token(&headers);
    if room.find(token).is_none() && !room.guard.admits(&form.code) {
        // Guessing should be slow.
        tokio::time::sleep(Duration::from_secs(1)).await;
        return Err(Refusal(StatusCode::FORBIDDEN, "That is not the class code.".into()));
    }
    let shell = WORLDS.iter().find(|world| **world == form.shell);
    let (Ok(machine), Some(shell)) = (MachineKind::from_str(&form.machine, false), shell) else {
        return Err(Refusal(StatusCode::BAD_REQUEST, "There is no such machine or shell.".into()));
    };
    Ok([(header::SET_COOKIE, guard::cookie(&room.join(token, Choice { machine, shell })?))])
}

async fn terminal(student: Student, upgrade: WebSocketUpgrade) -> Response {
    let upgrade =
        upgrade.max_message_size(LONGEST_MESSAGE).max_frame_size(LONGEST_MESSAGE).read_buffer_size(4096);
    upgrade.on_upgrade(async move |socket| drop(relay(socket, student.station).await))
}

async fn relay(mut socket: WebSocket, station: Station) -> anyhow::Result<()> {
    let (screen, mut outputs) = tokio::sync::mpsc::channel(WAITING_OUTPUTS);
    station.order(Order::Show(screen))?;
    loop {
        tokio::select! {
            output = outputs.recv() => match output {
                Some(bytes) => socket.send(Message::Binary(bytes.into())).await?,
                None => return Ok(socket.send(Message::Close(Some(CloseFrame { code: DISPLACED, reason: "".into() }))).await?),
            },
            message = socket.recv() => match message.transpose()? {
                None | Some(Message::Close(_)) => return Ok(()),
                Some(keys @ (Message::Text(_) | Message::Binary(_))) => station.type_keys(keys.into_data().into()).await,
                Some(_) => {}
            },
        }
    }
}

pub async fn fetch(student: &Student, path: String) -> anyhow::Result<Fetched> {
    let home = student.station.home.clone();
    student.station.errand(move |machine| courier::get(machine, &home, &path)).await
}

async fn list(student: Student) -> Result<Response, Refusal> {
    download(student, Path(".".into())).await
}

/// A directory is sent as a list of its names.
async fn download(student: Student, Path(path): Path<String>) -> Result<Response, Refusal> {
    Ok(match fetch(&student, path).await? {
        Fetched::Directory(names) => Json(names).into_response(),
        Fetched::File { bytes, .. } => ([(header::CONTENT_DISPOSITION, "attachment")], bytes).into_response(),
    })
}

/// A browser gives no modes, and most uploads are command files, so all can be run.
async fn upload(student: Student, Path(name): Path<String>, body: Bytes) -> Result<(), Refusal> {
    let bytes = text::mend_data(&body).bytes;
    let home = student.station.home.clone();
    Ok(student.station.errand(move |machine| courier::put(machine, &home, &name, 0o755, &bytes)).await?)
}
