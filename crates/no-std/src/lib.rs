//! Proves that the mathematics is `no_std`: if anything linked `std`, its panic handler would clash
//! with this one. Build it alone, so that no other crate turns on a dependency's `std` feature.
#![no_std]

pub use gtbr_core::Regulator;
pub use gtbr_distortion::Gaussian;

#[cfg(target_arch = "wasm32")]
#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    core::arch::wasm32::unreachable()
}
