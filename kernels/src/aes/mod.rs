//! AES with AES-NI: single blocks for the last step of a MAC, and counter mode to expand seeds.
//!
//! On a CPU with VAES the `aes` crate widens all round keys in every call, which takes ten times
//! as long as hashing a short message. It runs on every other target.

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod counters;
#[cfg_attr(all(target_arch = "x86_64", target_feature = "sse2"), path = "x86.rs")]
#[cfg_attr(
    not(all(target_arch = "x86_64", target_feature = "sse2")),
    path = "absent.rs"
)]
mod target;

pub use target::AesNi;
