//! The sizes that the header defines. cbindgen reads only literals, so the compiler checks them where
//! they are used, or below.

/// Bytes in a seed.
pub const UNIHASH_SEED_LEN: usize = 32;
/// Bytes in a tag, and in a value of Hash128.
pub const UNIHASH_TAG_LEN: usize = 16;
/// Bytes in a nonce.
pub const UNIHASH_NONCE_LEN: usize = 12;
/// Bytes in a block. A piece starts on a multiple of this.
pub const UNIHASH_BLOCK_LEN: usize = 8192;
/// Bytes in a sealed piece.
pub const UNIHASH_PIECE_LEN: usize = 52;
/// Bytes in a saved stream.
pub const UNIHASH_SAVED_STREAM_LEN: usize = 324;

const _: () = assert!(UNIHASH_BLOCK_LEN == unihash::BLOCK_LEN);
