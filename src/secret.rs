//! Storage for key bytes.

pub(crate) use unihash_kernels::secret::{Secret, Wiped};

/// Runs `build`, and clears the stack that it used. It must build anything large in place.
#[inline(always)]
pub(crate) fn build_key<K>(build: impl FnOnce() -> K) -> K {
    // An unoptimised build copies the key from frame to frame.
    const DEPTH: usize = if cfg!(debug_assertions) {
        80 << 10
    } else {
        6 << 10
    };
    unihash_kernels::secret::clearing_stack::<DEPTH, K>(build)
}

/// Implements `Debug` for a type with a `backend` method, showing nothing else.
macro_rules! debug_without_key {
    ($name:ident $($generics:tt)*) => {
        impl core::fmt::Debug for $name $($generics)* {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                f.debug_struct(stringify!($name)).field("backend", &self.backend()).finish_non_exhaustive()
            }
        }
    };
}
pub(crate) use debug_without_key;
