//! The worker of the calculator and the classroom.

mod serve;

fn main() {
    serve::forever::<gtbr_engine::CoreRequest>();
}
