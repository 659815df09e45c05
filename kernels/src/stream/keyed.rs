//! One interface to the three hashes that chain blocks of chunks.

use crate::chunks::{CHUNK, Carry, Chunk};
use crate::flagship::{self, hash64, hash128};
use crate::{Backend, mixed};

/// A hash, with its back end and expanded key. A 64-bit value is returned in the low bits.
#[derive(Clone, Copy)]
#[allow(missing_docs, reason = "each is named after its hash")]
pub enum Keyed<'k> {
    Hash64(Backend, &'k flagship::Key),
    Hash128(Backend, &'k flagship::Key),
    Mixed64(Backend, &'k mixed::Key),
}

impl Keyed<'_> {
    /// The bytes in a block, which is a power of two.
    #[inline]
    pub fn block_len(self) -> usize {
        match self {
            Self::Hash64(..) | Self::Hash128(..) => flagship::BLOCK,
            Self::Mixed64(..) => mixed::BLOCK,
        }
    }

    /// The hash of a whole message. Only Mixed64 has a use for `salt`.
    #[inline(always)]
    pub fn hash(self, message: &[u8], salt: u64) -> u128 {
        match self {
            Self::Hash64(backend, key) => hash64::hash(backend, key, message),
            Self::Hash128(backend, key) => hash128::hash(backend, key, message),
            Self::Mixed64(backend, key) => mixed::hash(|| backend, key, message, salt).into(),
        }
    }

    /// The chain `start` continued with the whole blocks `bytes`.
    pub fn extend(self, start: u128, bytes: &[u8]) -> u128 {
        match self {
            Self::Hash64(backend, key) => hash64::extend(backend, key, Some(start), bytes),
            Self::Hash128(backend, key) => hash128::extend(backend, key, Some(start), bytes),
            Self::Mixed64(backend, key) => mixed::extend(backend, key, start, bytes),
        }
    }

    /// The chain of the blocks of `front` and then those of `back`, which have `back_len` bytes.
    pub fn join(self, front: u128, back: u128, back_len: u64) -> u128 {
        let blocks = back_len.div_ceil(self.block_len() as u64);
        match self {
            Self::Hash64(backend, key) | Self::Hash128(backend, key) => {
                flagship::advance(backend, key, front, blocks) ^ back
            }
            Self::Mixed64(_, key) => mixed::join(key, front, back, blocks),
        }
    }

    /// Adds both runs of chunks to `carry`, which has `done` chunks.
    #[inline(always)]
    pub(super) fn absorb(self, carry: &mut Carry, done: u64, runs: &[&[Chunk]; 2]) {
        match self {
            _ if runs[0].is_empty() && runs[1].is_empty() => {}
            Self::Hash64(backend, key) => hash64::absorb(backend, key, carry, done, runs),
            Self::Hash128(backend, key) => hash128::absorb(backend, key, carry, done, runs),
            Self::Mixed64(backend, key) => mixed::absorb(backend, key, carry, done, runs),
        }
    }

    /// Whether the last block of `len` bytes has less than a chunk, and takes none of the one before.
    #[inline]
    pub(super) fn ends_in_short_block(self, len: u64) -> bool {
        !matches!(self, Self::Mixed64(..)) && len % (flagship::BLOCK as u64) < CHUNK as u64
    }

    /// Hash64's or Hash128's chain of `len` bytes, which are all in `carry` but for `short_block`.
    pub(super) fn close(self, carry: &Carry, len: u64, short_block: &[u8]) -> u128 {
        let chunks = len.div_ceil(CHUNK as u64);
        match self {
            Self::Mixed64(..) => unreachable!("Mixed64 has no pieces"),
            _ if !short_block.is_empty() => self.extend(carry.chain(), short_block),
            _ if chunks.is_multiple_of((flagship::BLOCK / CHUNK) as u64) => carry.chain(),
            Self::Hash64(backend, key) => hash64::close(backend, key, carry),
            Self::Hash128(backend, key) => hash128::close(backend, key, carry),
        }
    }

    /// The hash of those bytes, if they are more than 256.
    pub(super) fn finish(self, carry: &Carry, len: u64, short_block: &[u8], salt: u64) -> u128 {
        let chain = || self.close(carry, len, short_block);
        match self {
            Self::Hash64(backend, key) => hash64::finish(backend, key, chain(), len),
            Self::Hash128(backend, key) => hash128::finish(backend, key, chain(), len),
            Self::Mixed64(backend, key) => mixed::finish(backend, key, carry, len, salt).into(),
        }
    }
}
