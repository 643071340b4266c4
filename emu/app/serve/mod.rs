//! `shellmound serve`: a machine for each student, or one for them all, in a web page.
//!
//! `guard` decides who may ask, `routes` answers, `room` knows the students, and a `station` is a student's way to
//! the `desk` that runs their machine.

mod desk;
mod files;
mod folder;
mod guard;
mod guesses;
mod lessons;
mod presence;
mod refusal;
mod roll;
mod room;
mod routes;
mod seat;
mod socket;
mod station;
mod store;

use crate::console::Signals;
use crate::guest::Setup;
use crate::machines::MachineKind;
use anyhow::{Context, Result, ensure};
use clap::Args;
use desk::Choice;
use folder::Folder;
use guard::Guard;
use room::Room;
use std::io::Write;
use std::net::{IpAddr, SocketAddr};
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

const SHORTEST_CODE: usize = 6;

#[derive(Args)]
pub struct Serve {
    /// The address to listen on. With any but loopback, students need the class code.
    #[arg(long, value_name = "ADDRESS", default_value = "127.0.0.1")]
    listen: IpAddr,
    /// 0 takes any that is free
    #[arg(long, value_name = "N", default_value_t = 1976)]
    port: u16,
    /// The class code [default: none on loopback, and otherwise a random one]
    #[arg(long, value_name = "CODE")]
    code: Option<String>,
    /// How many students may be there at once
    #[arg(long, value_name = "N", default_value_t = 250)]
    students: usize,
    /// Shut a machine down when no page has shown it for this long
    #[arg(long, value_name = "SECONDS", default_value_t = 1800, value_parser = clap::value_parser!(u32).range(1..))]
    idle: u32,
    /// Keep the students' home disks in DIR, so that they outlast the server
    #[arg(long, value_name = "DIR")]
    keep: Option<PathBuf>,
    /// Log everyone in to one machine, which has 14 terminals
    #[arg(long)]
    shared: bool,
    /// The shared machine [default: the one that the shell belongs on]
    #[arg(long, value_name = "M", requires = "shared")]
    machine: Option<MachineKind>,
    /// The shared machine's shell [default: the machine's own]
    #[arg(long, value_name = "NAME", requires = "shared")]
    shell: Option<String>,
}

pub fn serve(options: &Serve) -> Result<u8> {
    let code = match &options.code {
        None if options.listen.is_loopback() => None,
        None => Some(guard::random_word(8)?),
        Some(code) => Some(code.clone()),
    };
    let is_long_enough = code.as_ref().is_none_or(|code| code.trim().chars().count() >= SHORTEST_CODE);
    ensure!(is_long_enough, "a class code needs at least {SHORTEST_CODE} characters");
    let folder = options.keep.as_deref().map(Folder::open).transpose()?;
    let mut room =
        Room::new(options.students, Duration::from_secs(options.idle.into()), folder, Guard::new(code));
    if options.shared {
        let shell = Setup::shell_named(options.machine, options.shell.as_deref())?;
        room.share(Choice { machine: options.machine.unwrap_or(MachineKind::of_shell(shell)), shell })?;
    }
    let room = Arc::new(room);
    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build()?;
    let outcome = runtime.block_on(listen(SocketAddr::new(options.listen, options.port), room.clone()));
    outcome.and(room.close()).map(|()| 0)
}

async fn listen(address: SocketAddr, room: Arc<Room>) -> Result<()> {
    use axum::serve::ListenerExt;
    let signals = Signals::catch()?;
    let listener = tokio::net::TcpListener::bind(address)
        .await
        .with_context(|| format!("cannot listen on {address}"))?;
    let mut banner = format!("Serving http://{}/ until Ctrl-C.\n", listener.local_addr()?);
    if address.ip().is_unspecified() {
        banner += "Students put this computer's name or address in that link.\n";
    }
    banner.extend(room.guard.code.iter().map(|code| format!("The class code is {code}\n")));
    std::io::stdout().write_all(banner.as_bytes())?;
    // An echo is one byte, and must not wait for company.
    let listener = listener.tap_io(|stream| drop(stream.set_nodelay(true)));
    let service = routes::router(room).into_make_service_with_connect_info::<SocketAddr>();
    let server = tokio::spawn(axum::serve(listener, service).into_future());
    while signals.caught().is_none() && !server.is_finished() {
        tokio::time::sleep(Duration::from_millis(100)).await;
    }
    Ok(())
}
