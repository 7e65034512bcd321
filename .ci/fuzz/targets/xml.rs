#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    dictprint::fuzzing::run(|| dictprint::fuzzing::read_as("xml", bytes));
});
