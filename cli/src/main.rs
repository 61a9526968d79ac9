//! The `grasp` binary.

fn main() -> std::process::ExitCode {
    grasp_cli::run()
}
