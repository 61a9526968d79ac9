#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| drop(grasp_tests::analysis::limit(text)));
