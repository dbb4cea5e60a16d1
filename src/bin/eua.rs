//! The command line.

fn main() -> std::process::ExitCode {
    eua::cli::main()
}
