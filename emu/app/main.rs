fn main() -> std::process::ExitCode {
    shellmound::main()
}
