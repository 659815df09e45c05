//! Hash64, Hash128 and the MACs on them: any bytes under a 32-byte seed.

mod edit;
mod engine;
mod hash;
mod mac;
mod nonce;
mod nonce_stream;
#[cfg(feature = "rayon")]
pub(crate) mod parallel;
mod piece;
#[cfg(feature = "digest")]
mod rustcrypto;
mod saved;
mod seal;
mod stream;

pub use hash::{Hash64, Hash128};
pub use mac::Mac128;
pub use nonce::{Nonce, NonceCounter, NonceMac128};
pub use nonce_stream::NonceStream;
pub use piece::Piece;
pub use saved::SAVED_STREAM_LEN;
pub use stream::{Stream, StreamKey};

pub(crate) use engine::one_output_each;
pub(crate) use stream::{RawHash, RawKey, Sealed};

/// The bytes in a block. A [`Piece`] or an edit starts on a multiple of this.
pub const BLOCK_LEN: usize = unihash_kernels::flagship::BLOCK;
