//! Blocks that are given a few chunks at a time, for streams.
//!
//! `block.rs` adds the plain sum to an accumulator after each chunk but the last. Here the last is not
//! known, so each addition waits for the start of the next chunk.

use super::BLOCK;
use super::block::Sums;
use super::key::{Key, POWERS, falling_powers, parity_key};
use crate::chunks::{CHUNK, Carry, Chunk, HALF, facing, store_facing};
use crate::field::times_x64;
use crate::isa::Isa;
use crate::vector::{Clmul, Lane, Vector};

const CHUNKS: usize = BLOCK / CHUNK;

/// Adds both runs of chunks to `carry`, which has `done` chunks.
#[inline(always)]
pub(super) fn absorb<I: Isa, const TWO_WORDS: bool>(
    isa: I,
    key: &Key,
    carry: &mut Carry,
    done: u64,
    runs: &[&[Chunk]; 2],
) {
    let mut open = Open::<I::Poly, TWO_WORDS>::load(isa, carry);
    let mut at = done as usize % CHUNKS;
    let [mut run, mut next] = *runs;
    loop {
        let (chunks, rest) = run.split_at(run.len().min(CHUNKS - at));
        open.add(&key.as_chunks().0[at..][..chunks.len()], chunks, at);
        (at, run) = (at + chunks.len(), rest);
        if at == CHUNKS {
            open.extend(key, &carry.chain).store(&mut carry.chain);
            (open, at) = (Open::new(isa), 0);
        }
        if run.is_empty() {
            if next.is_empty() {
                return open.store(carry);
            }
            (run, next) = (next, &[]);
        }
    }
}

/// The chain of `carry`, continued with its open block.
#[inline(always)]
pub(super) fn close<I: Isa, const TWO_WORDS: bool>(isa: I, key: &Key, carry: &Carry) -> u128 {
    Open::<I::Poly, TWO_WORDS>::load(isa, carry)
        .extend(key, &carry.chain)
        .to_u128()
}

/// A block in progress, without the parity's key. The accumulators are named after their weights.
struct Open<V, const TWO_WORDS: bool> {
    sums: Sums<V, TWO_WORDS>,
    times_one: V,
    times_x: V,
    times_higher: V,
}

impl<V: Clmul, const TWO_WORDS: bool> Open<V, TWO_WORDS> {
    const COLUMNS: usize = if TWO_WORDS { HALF / V::BYTES } else { 0 };

    #[inline(always)]
    fn new(isa: V::Isa) -> Self {
        let zero = V::zero(isa);
        Self {
            sums: Sums {
                plain: zero,
                parity: [[zero; 2]; HALF / 16],
            },
            times_one: zero,
            times_x: zero,
            times_higher: zero,
        }
    }

    #[inline(always)]
    fn load(isa: V::Isa, carry: &Carry) -> Self {
        let mut open = Self::new(isa);
        open.sums.plain = V::load_first_lane(isa, &carry.sums[0]);
        open.times_one = V::load_first_lane(isa, &carry.sums[1]);
        open.times_x = V::load_first_lane(isa, &carry.sums[2]);
        open.times_higher = V::load_first_lane(isa, &carry.sums[3]);
        for column in 0..Self::COLUMNS {
            open.sums.parity[column] = facing(isa, &carry.parity, column);
        }
        open
    }

    #[inline(always)]
    fn store(self, carry: &mut Carry) {
        self.sums.plain.xor_lanes().store(&mut carry.sums[0]);
        if TWO_WORDS {
            self.times_one.xor_lanes().store(&mut carry.sums[1]);
            self.times_x.xor_lanes().store(&mut carry.sums[2]);
            self.times_higher.xor_lanes().store(&mut carry.sums[3]);
        }
        for column in 0..Self::COLUMNS {
            store_facing(self.sums.parity[column], &mut carry.parity, column);
        }
    }

    /// Adds `chunks` under as many `keys`. The first is number `at` of its block.
    #[inline(always)]
    fn add(&mut self, mut keys: &[Chunk], mut chunks: &[Chunk], mut at: usize) {
        loop {
            if !TWO_WORDS || at.is_multiple_of(4) {
                let ((key_groups, key_rest), (groups, rest)) =
                    (keys.as_chunks::<4>(), chunks.as_chunks::<4>());
                for (keys, group) in key_groups.iter().zip(groups) {
                    self.times_higher = times_x64(self.times_higher).xor(self.sums.plain);
                    let [first, second] = self.sums.add_two_chunks(&keys[..2], &group[..2]);
                    let [third, _] = self.sums.add_two_chunks(&keys[2..], &group[2..]);
                    self.times_one = self.times_one.xor3(first, third);
                    self.times_x = self.times_x.xor(second);
                }
                (keys, chunks) = (key_rest, rest);
            }
            let ([key, later_keys @ ..], [chunk, later @ ..]) = (keys, chunks) else {
                return;
            };
            match at % 4 {
                0 => self.times_higher = times_x64(self.times_higher).xor(self.sums.plain),
                2 => self.times_x = self.times_x.xor(self.sums.plain),
                _ => self.times_one = self.times_one.xor(self.sums.plain),
            }
            self.sums.add_chunk(key, chunk);
            (keys, chunks, at) = (later_keys, later, at + 1);
        }
    }

    /// `chain` continued with this block.
    #[inline(always)]
    fn extend(mut self, key: &Key, chain: &[u8; 16]) -> <V::Isa as Isa>::Lane {
        let isa = self.sums.plain.isa();
        for column in 0..Self::COLUMNS {
            let (key, parity) = (
                facing::<V>(isa, parity_key(key), column),
                self.sums.parity[column],
            );
            self.sums.parity[column] = [parity[0].xor(key[0]), parity[1].xor(key[1])];
        }
        let weighted =
            times_x64(times_x64(self.times_higher).xor(self.times_x)).xor(self.times_one);
        let point = falling_powers::<<V::Isa as Isa>::Lane>(isa, key, POWERS - 1);
        point
            .times(Vector::load(isa, chain))
            .xor(self.sums.finish(weighted, HALF))
    }
}
