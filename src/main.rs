fn main() -> std::process::ExitCode {
    arena_lsp::run(std::env::args_os())
}
