//! What Hash64, Hash128 and Mixed64 share: they read chunks, sum them by blocks, and chain the blocks.

use crate::vector::Vector;

/// The bytes in a chunk. A word of its left half is multiplied by the word facing it in the right.
pub(crate) const CHUNK: usize = 128;
pub(crate) const HALF: usize = CHUNK / 2;

pub(crate) type Chunk = [u8; CHUNK];

/// From this length on the input is unlikely to be in the second-level cache. Prefetching then
/// pays, where on cached input it only takes time.
pub(crate) const PAST_CACHE: usize = 1 << 20;

/// All that is needed of the chunks so far to go on with the next. It is the same on every back end.
#[derive(Clone)]
pub(crate) struct Carry {
    /// The XOR of the open block's chunks.
    pub(crate) parity: Chunk,
    /// The open block's running sums, each folded to a lane.
    pub(crate) sums: [[u8; 16]; 4],
    /// The chain of the whole blocks.
    pub(crate) chain: [u8; 16],
}

impl Carry {
    /// The state between two blocks.
    #[inline(always)]
    pub(crate) const fn after(chain: u128) -> Self {
        Self {
            parity: [0; CHUNK],
            sums: [[0; 16]; 4],
            chain: chain.to_le_bytes(),
        }
    }

    #[inline(always)]
    pub(crate) fn chain(&self) -> u128 {
        u128::from_le_bytes(self.chain)
    }
}

/// The last chunk of `bytes`, which overlaps the one before unless they are whole chunks.
#[inline(always)]
pub(crate) fn last_chunk(bytes: &[u8]) -> &Chunk {
    bytes.last_chunk().expect("there is a chunk")
}

/// The vectors in one column of a chunk's left and right halves.
#[inline(always)]
pub(crate) fn facing<V: Vector>(isa: V::Isa, chunk: &Chunk, column: usize) -> [V; 2] {
    let at = column * V::BYTES;
    [
        V::load(isa, &chunk[at..]),
        V::load(isa, &chunk[HALF + at..]),
    ]
}

/// The inverse of [`facing`].
#[inline(always)]
pub(crate) fn store_facing<V: Vector>([left, right]: [V; 2], chunk: &mut Chunk, column: usize) {
    let at = column * V::BYTES;
    left.store(&mut chunk[at..]);
    right.store(&mut chunk[HALF + at..]);
}
