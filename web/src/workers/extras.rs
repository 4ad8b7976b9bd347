//! The worker of the optimiser, shapers and traces.

mod serve;

fn main() {
    serve::forever::<gtbr_engine::ExtrasRequest>();
}
