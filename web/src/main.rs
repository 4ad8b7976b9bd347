//! The page of Token Bucket Entropy.
#![allow(unreachable_pub, reason = "#[component] writes `pub` items of its own")]

mod browser;
mod client;
mod figure;
mod file;
mod format;
mod history;
mod hold;
mod mode;
mod panel;
mod query;
mod setting;
mod shell;
mod state;
mod tab;
mod table;
mod ui;
mod views;

fn main() {
    leptos::mount::mount_to_body(shell::Shell);
}
