//! The command line.

#[cfg(not(target_arch = "wasm32"))]
fn main() -> std::process::ExitCode {
    eua::cli::main()
}

/// A browser has no command line; this lets every target be checked together.
#[cfg(target_arch = "wasm32")]
fn main() {}
