#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| grasp_cli::check_rows_are_kept(text));
