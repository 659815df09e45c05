//! An expanded key and the operations that Hash64, Hash128 and the MACs are made of.

use super::BLOCK_LEN;
use crate::secret::Secret;
use crate::seed::Keystream;
use crate::{Backend, Error};
use unihash_kernels::flagship::{self as kernels, BATCH, KEY_LEN, RANDOM_LEN, hash64, hash128};

pub(super) use kernels::SHORT;

/// Hash64 under a key, or with `two_words` Hash128. Hash64's values are in the low 64 bits.
#[derive(Clone)]
pub struct Engine {
    pub(super) key: Secret<KEY_LEN>,
    pub(super) backend: Backend,
    two_words: bool,
}

impl Engine {
    #[inline]
    pub(super) fn new(keystream: &mut Keystream, two_words: bool) -> Self {
        let mut engine = Self {
            key: Secret([0; KEY_LEN]),
            backend: Backend::default(),
            two_words,
        };
        keystream.fill(engine.key.0[..RANDOM_LEN].as_chunks_mut().0);
        kernels::prepare(engine.backend.0, &mut engine.key.0);
        engine
    }

    #[inline]
    pub(super) fn hash64(&self, message: &[u8]) -> u64 {
        hash64::hash(self.backend.0, &self.key.0, message) as u64
    }

    #[inline]
    pub(super) fn hash128(&self, message: &[u8]) -> u128 {
        hash128::hash(self.backend.0, &self.key.0, message)
    }

    pub(super) fn hash(&self, message: &[u8]) -> u128 {
        if self.two_words {
            self.hash128(message)
        } else {
            self.hash64(message).into()
        }
    }

    /// Hashes `messages` a few at a time, and has `store` turn each lot into its outputs.
    #[inline]
    pub(super) fn batch<T>(
        &self,
        messages: &[impl AsRef<[u8]>],
        outputs: &mut [T],
        mut store: impl FnMut(&mut [[u8; 16]], &mut [T]),
    ) -> Result<(), Error> {
        if messages.len() != outputs.len() {
            return Err(Error::WrongLength {
                what: "output slice",
                expected: messages.len(),
                given: outputs.len(),
            });
        }
        let hash_batch = if self.two_words {
            hash128::hash_batch
        } else {
            hash64::hash_batch
        };
        let (mut slices, mut hashes) = ([&[][..]; BATCH], [[0; 16]; BATCH]);
        for (messages, outputs) in messages.chunks(BATCH).zip(outputs.chunks_mut(BATCH)) {
            for (slice, message) in slices.iter_mut().zip(messages) {
                *slice = message.as_ref();
            }
            hash_batch(
                self.backend.0,
                &self.key.0,
                &slices[..messages.len()],
                &mut hashes,
            );
            store(&mut hashes[..messages.len()], outputs);
        }
        Ok(())
    }

    /// The chain `start`, or a new one, continued with the blocks of `bytes`.
    pub(super) fn extend(&self, start: Option<u128>, bytes: &[u8]) -> u128 {
        let extend = if self.two_words {
            hash128::extend
        } else {
            hash64::extend
        };
        extend(self.backend.0, &self.key.0, start, bytes)
    }

    /// What `chain` adds to the chain of a message in which `len` more bytes follow it.
    pub(super) fn advance(&self, chain: u128, len: u64) -> u128 {
        kernels::advance(
            self.backend.0,
            &self.key.0,
            chain,
            len.div_ceil(BLOCK_LEN as u64),
        )
    }

    /// The hash of a message of `len` bytes, more than [`SHORT`], from its chain.
    pub(super) fn finish(&self, chain: u128, len: u64) -> u128 {
        let finish = if self.two_words {
            hash128::finish
        } else {
            hash64::finish
        };
        finish(self.backend.0, &self.key.0, chain, len)
    }

    /// [`extend`](Self::extend) on rayon's current pool.
    #[cfg(feature = "rayon")]
    pub(super) fn extend_parallel(&self, start: Option<u128>, bytes: &[u8]) -> u128 {
        /// Waking another thread takes about as long as hashing this much.
        const SERIAL: usize = 1 << 20;
        if bytes.len() <= SERIAL || !crate::threads::usable() {
            return self.extend(start, bytes);
        }
        let (front, back) = bytes.split_at((bytes.len() / 2).next_multiple_of(BLOCK_LEN));
        let chains = rayon::join(
            || self.extend_parallel(start, front),
            || self.extend_parallel(None, back),
        );
        self.advance(chains.0, back.len() as u64) ^ chains.1
    }

    #[cfg(feature = "rayon")]
    pub(super) fn hash_parallel(&self, message: &[u8]) -> u128 {
        if message.len() <= BLOCK_LEN {
            return self.hash(message);
        }
        self.finish(self.extend_parallel(None, message), message.len() as u64)
    }
}
