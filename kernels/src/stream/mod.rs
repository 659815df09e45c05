//! A message that arrives in parts, hashed where the parts lie.
//!
//! A block's sums can be carried from one chunk to the next, so a long part goes straight to the
//! kernels, and only the bytes around its ends are copied. Short parts are gathered first, because
//! loading and storing the sums costs as much as hashing a few chunks.
//!
//! ```text
//! buffer:  | the chunk before | pending bytes, not yet in the carry |
//! ```
//!
//! The chunk before is kept because a message's last chunk is its last 128 bytes.

mod keyed;
mod saved;

pub use keyed::Keyed;
pub use saved::SAVED_LEN;

use crate::chunks::{CHUNK, Carry, Chunk, last_chunk};
use zeroize::optimization_barrier;

/// The most bytes that are pending.
const ROOM: usize = 5 * CHUNK;

type Extend = fn(Keyed, u128, &[u8]) -> u128;

/// A message in progress. Every call on it must pass the same key. It is wiped on drop.
#[derive(Clone)]
#[repr(C)]
pub struct State {
    buffer: [u8; CHUNK + ROOM],
    carry: Carry,
    len: u64,
    pending: u64,
    /// Beside a key that starts on a cache line, there would be padding here, which nothing wipes.
    _filler: [u8; 32],
}
const _: () = assert!(size_of::<State>() == 1024);

impl State {
    /// No bytes. All is zeroed, so that moving it carries nothing off the stack.
    #[inline(always)]
    pub const fn new() -> Self {
        Self {
            buffer: [0; CHUNK + ROOM],
            carry: Carry::after(0),
            len: 0,
            pending: 0,
            _filler: [0; 32],
        }
    }

    /// The bytes so far.
    #[inline]
    pub fn position(&self) -> u64 {
        self.len
    }

    /// Wipes all bytes, and so starts again.
    #[inline]
    pub fn reset(&mut self) {
        if self.whole_message().is_some() {
            self.buffer[CHUNK..][..self.pending as usize].fill(0);
        } else {
            (self.buffer, self.carry) = ([0; CHUNK + ROOM], Carry::after(0));
        }
        (self.len, self.pending) = (0, 0);
    }

    /// Adds the next bytes.
    #[inline(always)]
    pub fn update(&mut self, key: Keyed, bytes: &[u8]) {
        self.update_with(key, bytes, |key, start, blocks| key.extend(start, blocks));
    }

    /// [`update`](Self::update), with `extend` in place of [`Keyed::extend`] on long runs of blocks.
    #[inline(always)]
    pub fn update_with(&mut self, key: Keyed, bytes: &[u8], extend: Extend) {
        if bytes.len() <= ROOM - self.pending as usize {
            self.push(bytes);
        } else {
            self.update_past_room(key, bytes, extend);
        }
    }

    /// The message, if none of it has gone into the carry.
    #[inline(always)]
    pub fn whole_message(&self) -> Option<&[u8]> {
        (self.len == self.pending).then(|| self.pending())
    }

    /// The hash of the bytes so far. Only Mixed64 has a use for `salt`.
    #[inline]
    pub fn hash(&self, key: Keyed, salt: u64) -> u128 {
        match self.whole_message() {
            Some(message) => key.hash(message, salt),
            None => self.hash_carried(key, salt),
        }
    }

    /// Hash64's or Hash128's chain of the bytes so far.
    pub fn chain(&self, key: Keyed) -> u128 {
        let mut carry = self.carry.clone();
        let short_block = self.absorb_last(key, &mut carry);
        key.close(&carry, self.len, short_block)
    }

    /// Adds `len` bytes of whole blocks from their `chain`. The bytes so far must be whole blocks.
    pub fn append(&mut self, key: Keyed, chain: u128, len: u64) {
        let chain = key.join(self.chain(key), chain, len);
        let len = self.len.wrapping_add(len);
        self.reset();
        (self.carry, self.len) = (Carry::after(chain), len);
    }

    #[inline(always)]
    fn pending(&self) -> &[u8] {
        &self.buffer[CHUNK..][..self.pending as usize]
    }

    /// The chunks in the carry.
    #[inline(always)]
    fn done(&self) -> u64 {
        self.len.wrapping_sub(self.pending) / CHUNK as u64
    }

    fn last_chunk(&self) -> &Chunk {
        last_chunk(&self.buffer[..CHUNK + self.pending as usize])
    }

    #[inline(always)]
    fn push(&mut self, bytes: &[u8]) {
        self.buffer[CHUNK + self.pending as usize..][..bytes.len()].copy_from_slice(bytes);
        self.pending += bytes.len() as u64;
        self.len = self.len.wrapping_add(bytes.len() as u64);
    }

    fn update_past_room(&mut self, key: Keyed, bytes: &[u8], extend: Extend) {
        let (head, body) = bytes.split_at((self.pending as usize).wrapping_neg() % CHUNK);
        if !head.is_empty() {
            self.push(head);
        }
        let (done, (mut chunks, tail)) = (self.done(), body.as_chunks::<CHUNK>());
        let mut gathered = self.buffer[CHUNK..][..self.pending as usize].as_chunks().0;
        let mut at = done;
        if body.len() >= 2 * key.block_len() {
            let block = key.block_len() / CHUNK;
            let to_boundary =
                (done as usize).wrapping_add(gathered.len()).wrapping_neg() & (block - 1);
            let (before, rest) = chunks.split_at(to_boundary);
            let (blocks, after) = rest.split_at(rest.len() & !(block - 1));
            key.absorb(&mut self.carry, done, &[gathered, before]);
            self.carry.chain = extend(key, self.carry.chain(), blocks.as_flattened()).to_le_bytes();
            (gathered, chunks, at) = (&[], after, 0);
        }
        key.absorb(&mut self.carry, at, &[gathered, chunks]);

        if let Some(last) = bytes.last_chunk::<CHUNK>() {
            self.buffer[tail.len()..][..CHUNK].copy_from_slice(last);
        } else {
            self.buffer.copy_within(ROOM.., 0);
            self.buffer[CHUNK..][..tail.len()].copy_from_slice(tail);
        }
        self.pending = tail.len() as u64;
        self.len = self.len.wrapping_add(body.len() as u64);
    }

    fn hash_carried(&self, key: Keyed, salt: u64) -> u128 {
        let mut carry = self.carry.clone();
        let short_block = self.absorb_last(key, &mut carry);
        key.finish(&carry, self.len, short_block, salt)
    }

    /// Adds the pending bytes to `carry` as the end of the message. Returns those that it leaves,
    /// because they are a block of less than a chunk, which has a path of its own.
    #[inline(always)]
    fn absorb_last(&self, key: Keyed, carry: &mut Carry) -> &[u8] {
        let (chunks, tail) = self.pending().as_chunks();
        let (last, left) = if tail.is_empty() || key.ends_in_short_block(self.len) {
            (&[][..], tail)
        } else {
            (core::slice::from_ref(self.last_chunk()), &[][..])
        };
        key.absorb(carry, self.done(), &[chunks, last]);
        left
    }
}

impl Default for State {
    fn default() -> Self {
        Self::new()
    }
}

impl Drop for State {
    #[inline]
    fn drop(&mut self) {
        self.reset();
        optimization_barrier(self);
    }
}
