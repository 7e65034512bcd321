#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    dictprint::fuzzing::run(|| dictprint::fuzzing::project(text));
});
