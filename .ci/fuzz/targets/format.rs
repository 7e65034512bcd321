#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    dictprint::fuzzing::run(|| dictprint::fuzzing::print(text, "a.json", include_bytes!("../../../tests/data/garden.json")));
});
