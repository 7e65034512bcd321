#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let format = "<entryprt><repeat level=entry><var name=Translation><var sysname=$sense_no></repeat></entryprt>";
    dictprint::fuzzing::run(|| dictprint::fuzzing::print(format, "a.sfm", bytes));
});
