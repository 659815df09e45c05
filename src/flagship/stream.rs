//! Hashing a message that arrives in parts.

use super::BLOCK_LEN;
use super::engine::Engine;
use core::fmt;
use unihash_kernels::buffer::Buffer;
use zeroize::Zeroizing;

/// A key that a [`Stream`] can run on: `Hash64`, `Hash128` or `Mac128`, a reference to one, or one
/// in a `Box` or an `Arc`. It cannot be implemented outside this crate.
pub trait StreamKey: Sealed<<Self as StreamKey>::Output> {
    /// What [`Stream::finish`] returns.
    type Output;
}

/// A hash that no other crate can make, so that none can use a key as a block cipher.
pub struct RawHash(pub(super) u128);

pub trait Sealed<Output> {
    #[doc(hidden)]
    fn engine(&self) -> &Engine;
    /// The public value that stands for a raw hash.
    #[doc(hidden)]
    fn output(&self, hash: RawHash) -> Output;
}

macro_rules! through_pointer {
    ($($(#[$attribute:meta])* $pointer:ty),*) => {$(
        $(#[$attribute])*
        impl<K: StreamKey> StreamKey for $pointer {
            type Output = K::Output;
        }

        $(#[$attribute])*
        impl<K: StreamKey> Sealed<K::Output> for $pointer {
            fn engine(&self) -> &Engine {
                K::engine(self)
            }

            fn output(&self, hash: RawHash) -> K::Output {
                K::output(self, hash)
            }
        }
    )*};
}
through_pointer!(
    &K,
    #[cfg(feature = "alloc")]
    alloc::boxed::Box<K>,
    #[cfg(all(feature = "alloc", target_has_atomic = "ptr"))]
    alloc::sync::Arc<K>
);

/// A message in progress. However it is split, the result is that of one call on the whole.
///
/// It buffers one block of 8 KiB and allocates nothing. With `std` it is an `io::Write`. A message
/// has fewer than 2^64 bytes.
///
/// ```
/// let key = unihash::Mac128::from_seed(&[7; 32]);
/// let mut stream = key.stream();
/// stream.update(b"two ").update(b"parts");
/// assert_eq!(stream.finish(), key.tag(b"two parts"));
/// ```
#[derive(Clone)]
pub struct Stream<K> {
    pub(super) key: K,
    /// The chain of the whole blocks so far.
    pub(super) chain: Zeroizing<u128>,
    pub(super) len: u64,
    /// The bytes after the whole blocks.
    buffer: Buffer<BLOCK_LEN>,
}

impl<K: StreamKey> Stream<K> {
    /// Starts a message under `key`, which may be borrowed, owned or shared.
    #[inline]
    pub fn new(key: K) -> Self {
        Self {
            key,
            chain: Zeroizing::new(0),
            len: 0,
            buffer: Buffer::empty(),
        }
    }

    /// Adds the next bytes.
    #[inline]
    pub fn update(&mut self, bytes: &[u8]) -> &mut Self {
        self.update_with(bytes, Engine::extend)
    }

    /// [`update`](Self::update) on rayon's current pool. It pays from a few MiB up.
    ///
    /// It uses the calling thread alone if no other can start, or in a forked child that has
    /// inherited the pool without its threads.
    #[cfg(feature = "rayon")]
    pub fn update_parallel(&mut self, bytes: &[u8]) -> &mut Self {
        self.update_with(bytes, Engine::extend_parallel)
    }

    /// Adds all that `reader` gives, up to its end.
    ///
    /// # Errors
    /// The reader's first error other than an interruption. The bytes before it have been added.
    #[cfg(feature = "std")]
    pub fn update_reader(&mut self, mut reader: impl std::io::Read) -> std::io::Result<&mut Self> {
        let mut buffer = [0; 16 * BLOCK_LEN];
        loop {
            match reader.read(&mut buffer) {
                Ok(0) => return Ok(self),
                Ok(len) => _ = self.update(&buffer[..len]),
                Err(error) if error.kind() == std::io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
    }

    /// The value of the bytes so far. The stream can go on afterwards.
    #[must_use]
    pub fn finish(&self) -> K::Output {
        let (engine, rest) = (self.key.engine(), self.buffer.as_slice());
        self.key.output(RawHash(match self.chain() {
            None => engine.hash(rest),
            chain => engine.finish(engine.extend(chain, rest), self.len),
        }))
    }

    /// Starts a new message under the same key.
    pub fn reset(&mut self) {
        (*self.chain, self.len) = (0, 0);
        self.buffer.clear();
    }

    fn buffered(&self) -> usize {
        self.buffer.as_slice().len()
    }

    fn chain(&self) -> Option<u128> {
        (self.len >= BLOCK_LEN as u64).then_some(*self.chain)
    }

    #[inline]
    fn update_with(&mut self, bytes: &[u8], extend: Extend) -> &mut Self {
        if bytes.len() < BLOCK_LEN - self.buffered() {
            self.buffer.push(bytes);
        } else {
            self.update_past_buffer(bytes, extend);
        }
        self.len = self.len.wrapping_add(bytes.len() as u64);
        self
    }

    fn update_past_buffer(&mut self, bytes: &[u8], extend: Extend) {
        let (engine, buffered, mut chain) = (self.key.engine(), self.buffered(), self.chain());
        let (head, body) = bytes.split_at((BLOCK_LEN - buffered) % BLOCK_LEN);
        if buffered > 0 {
            self.buffer.push(head);
            chain = Some(engine.extend(chain, self.buffer.as_slice()));
            self.buffer.clear();
        }
        let (blocks, rest) = body.split_at(body.len() - body.len() % BLOCK_LEN);
        *self.chain = extend(engine, chain, blocks);
        self.buffer.push(rest);
    }
}

type Extend = fn(&Engine, Option<u128>, &[u8]) -> u128;

crate::stream::writable!([K: StreamKey] Stream<K>);

impl<K> fmt::Debug for Stream<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Stream")
            .field("len", &self.len)
            .finish_non_exhaustive()
    }
}
