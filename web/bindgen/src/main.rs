//! `verdict-bindgen MODULE FOLDER` writes the module into the folder, with the JavaScript that calls it.

use anyhow::{Result, bail};
use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<()> {
    let [_, module, folder] = &Vec::from_iter(std::env::args_os())[..] else {
        bail!("usage: verdict-bindgen MODULE FOLDER");
    };
    Bindgen::new()
        .input_path(module)
        .out_name("verdict")
        .web(true)?
        .typescript(true)
        .omit_default_module_path(true)
        .generate(folder)
}
