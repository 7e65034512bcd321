//! The `dictprint` command.

fn main() -> std::process::ExitCode {
    dictprint::run()
}
