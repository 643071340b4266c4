//! Writes the PDP-11's system disk, without the zeros at its end.

fn main() -> std::io::Result<()> {
    let path = std::env::args().nth(1).unwrap_or("pdp11.disk".into());
    std::fs::write(path, shellmound_guest::system_disk(shellmound_tools::Target::Pdp11))
}
