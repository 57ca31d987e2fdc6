#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| arena_lsp::fuzz::aeon(data));
