//! The `grasp` command, built within this package so that Cargo gives the tests its path.

fn main() -> std::process::ExitCode {
    grasp_cli::run()
}
