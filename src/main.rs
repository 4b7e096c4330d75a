fn main() -> std::process::ExitCode {
    edls::run()
}
