#![no_main]

libfuzzer_sys::fuzz_target!(|_text: &str| {
    #[cfg(fuzzing)]
    grasp_cli::check_rows_are_kept(_text);
});
