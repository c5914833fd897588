fn main() -> std::process::ExitCode {
    aspeq::command_line()
}
