//! The `saedit` program.

fn main() -> std::process::ExitCode {
    saedit::main()
}
