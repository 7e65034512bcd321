//! Writes `engine.js` and `engine_bg.wasm` for a compiled library: `bindgen LIBRARY.wasm FOLDER`

use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [library, folder] = arguments.as_slice() else {
        return Err("usage: bindgen LIBRARY.wasm FOLDER".into());
    };
    Bindgen::new()
        .input_path(library)
        .out_name("engine")
        .web(true)?
        .omit_default_module_path(true)
        .typescript(true)
        .remove_name_section(true)
        .generate(folder)?;
    Ok(())
}
