//! Hash64, Hash128 and the MACs on them: any bytes under a 32-byte seed.

mod edit;
mod engine;
mod hash;
mod mac;
mod nonce;
mod piece;
#[cfg(feature = "digest")]
mod rustcrypto;
mod seal;
mod stream;

pub use hash::{Hash64, Hash128};
pub use mac::Mac128;
pub use nonce::{Nonce, NonceCounter, NonceMac128};
pub use piece::Piece;
pub use stream::{Stream, StreamKey};

/// The bytes in a block. A [`Piece`] or an edit starts on a multiple of this.
pub const BLOCK_LEN: usize = unihash_kernels::flagship::BLOCK;

/// Gives a key type with `from_seed` a constructor that draws its own seed.
macro_rules! random_constructor {
    () => {
        /// A key from a new random seed, for values that need not outlive it.
        ///
        /// # Errors
        /// The operating system has no random bytes to give.
        #[cfg(feature = "getrandom")]
        pub fn random() -> Result<Self, $crate::Error> {
            Ok(Self::from_seed(&zeroize::Zeroizing::new(
                $crate::random_seed()?,
            )))
        }
    };
}
use random_constructor;
