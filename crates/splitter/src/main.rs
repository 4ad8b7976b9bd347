//! Builds the page and the worker, each in two parts. trunk runs this as a hook.
//!
//! The steps are trunk's own, with one more before wasm-bindgen, where trunk has no hook: the
//! code behind a function marked `#[wasm_split]` goes into a file of its own.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs, thread};

use anyhow::{Context, Result, anyhow, ensure};
use serde_json::Value;
use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<()> {
    let staging = env::var_os("TRUNK_STAGING_DIR").context("Only trunk can run this.")?;
    let folder = &Path::new(&staging).join("app");
    thread::scope(|scope| {
        let builds =
            ["page", "worker"].map(|name| scope.spawn(|| Program { name, folder }.build()));
        builds.into_iter().try_for_each(|build| build.join().expect("a build does not panic"))
    })
}

/// A binary of `gtbr-web`, on its way into the site's `folder`.
struct Program<'a> {
    name: &'a str,
    folder: &'a Path,
}

impl Program<'_> {
    fn build(&self) -> Result<()> {
        let first = self.folder.join(format!("{}_bg.wasm", self.name));
        let later = self.split(&self.compile()?, &first)?;
        self.bind(&first)?;
        if env::var("TRUNK_PROFILE").is_ok_and(|profile| profile == "debug") {
            return Ok(());
        }
        later.iter().chain([&first]).try_for_each(|part| shrink(part))
    }

    /// The whole module, with the relocations that tell what refers to what, and with the plain
    /// names by which [`shrink`] sorts.
    fn compile(&self) -> Result<Vec<u8>> {
        let cargo = Command::new(env!("CARGO"))
            .args(["rustc", "--package=gtbr-web", "--bin", self.name, "--profile=web"])
            .args(["--target=wasm32-unknown-unknown", "--message-format=json-render-diagnostics"])
            .args(["--", "-Clink-arg=--emit-relocs", "-Clink-arg=--demangle"])
            .stderr(Stdio::inherit())
            .output()?;
        ensure!(cargo.status.success(), "The {} does not compile.", self.name);
        let path = serde_json::Deserializer::from_slice(&cargo.stdout)
            .into_iter::<Value>()
            .find_map(|message| message.ok()?["executable"].as_str().map(PathBuf::from));
        Ok(fs::read(path.context("cargo did not say what it built.")?)?)
    }

    /// Writes the `first` part, the later ones and their loader, and returns the later ones.
    fn split(&self, whole: &[u8], first: &Path) -> Result<Vec<PathBuf>> {
        let [script, loader] = ["", "-parts"].map(|suffix| format!("./{}{suffix}.js", self.name));
        let mut options = wasm_split_cli_support::Options::new(whole);
        options.output_dir = self.folder;
        options.main_out_path = first;
        options.main_module = &script;
        options.link_name = &loader;
        let parts = wasm_split_cli_support::transform(options).map_err(|cause| anyhow!(cause))?;
        allow_any_media_type(&self.folder.join(loader))?;
        Ok(parts.split_modules)
    }

    fn bind(&self, first: &Path) -> Result<()> {
        Bindgen::new()
            .input_path(first)
            .out_name(self.name)
            .web(true)?
            .omit_default_module_path(false)
            // The later parts reach the memory and the table through these.
            .keep_lld_exports(true)
            .generate(self.folder)
    }
}

/// Streaming fails unless the server knows WebAssembly's media type. wasm-bindgen's script then
/// reads the whole file instead, and so must the `loader`.
fn allow_any_media_type(loader: &Path) -> Result<()> {
    const STREAM: &str = "WebAssembly.instantiateStreaming(src, imports)";
    const READ: &str = "WebAssembly.instantiate(await (await src).arrayBuffer(), imports)";
    let script = fs::read_to_string(loader)?;
    ensure!(script.contains(STREAM), "{} no longer calls {STREAM}.", loader.display());
    Ok(fs::write(loader, script.replace(STREAM, &format!("{STREAM}.catch(async () => {READ})")))?)
}

fn shrink(part: &Path) -> Result<()> {
    let wasm_opt = Command::new("node")
        .args(["node_modules/binaryen/bin/wasm-opt", "-Oz"])
        .args(["--enable-bulk-memory", "--enable-nontrapping-float-to-int", "--enable-simd"])
        // Copies of a generic function gzip well while they stand side by side and stay whole.
        .args(["--reorder-functions-by-name", "--skip-pass=merge-similar-functions"])
        .arg("--one-caller-inline-max-function-size=20")
        .args([part, Path::new("--output"), part])
        .status()?;
    ensure!(wasm_opt.success(), "wasm-opt failed on {}.", part.display());
    Ok(())
}
