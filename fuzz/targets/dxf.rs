#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    scan2solid::properties::dxf(bytes);
});
