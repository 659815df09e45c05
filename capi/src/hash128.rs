//! `Hash128` for C.

use crate::batch::{batch, unihash_bytes};
use crate::boundary::{bytes, given, guarded, new_handle, new_key, put_bytes};
use crate::status::unihash_status;
use std::ffi::c_void;
use unihash::{Hash128, Stream};

/// A key for 128-bit hashes. Anything that depends on its values can reveal the key, even their
/// order, so use unihash_mac128 where an adversary sees any of it.
pub struct unihash_hash128(Hash128);

/// A message that arrives in parts, for Hash128.
pub struct unihash_hash128_stream(Stream<Hash128>);

/// Expands a secret seed into a key.
#[unsafe(no_mangle)]
#[must_use]
pub unsafe extern "C" fn unihash_hash128_new(
    seed: *const u8,
    seed_len: usize,
    key: *mut *mut unihash_hash128,
) -> unihash_status {
    // SAFETY: the header's contract.
    unsafe {
        new_key(seed, seed_len, key, |seed| {
            unihash_hash128(Hash128::from_seed(seed))
        })
    }
}

/// Wipes and frees a key. Null is allowed.
#[unsafe(no_mangle)]
pub extern "C" fn unihash_hash128_free(key: Option<Box<unihash_hash128>>) {
    drop(key);
}

/// Writes the hash of a message, as 16 little-endian bytes.
#[unsafe(no_mangle)]
#[must_use]
pub unsafe extern "C" fn unihash_hash128_hash(
    key: Option<&unihash_hash128>,
    data: *const c_void,
    len: usize,
    hash: *mut u8,
) -> unihash_status {
    // SAFETY: the header's contract.
    guarded(|| unsafe { put_bytes(hash, given(key)?.0.hash(bytes(data, len)?).to_le_bytes()) })
}

/// Writes the hashes of `count` messages, 16 bytes each. Short ones go faster than one by one.
#[unsafe(no_mangle)]
#[must_use]
pub unsafe extern "C" fn unihash_hash128_hash_batch(
    key: Option<&unihash_hash128>,
    messages: *const unihash_bytes,
    count: usize,
    hashes: *mut u8,
) -> unihash_status {
    guarded(|| {
        let key = &given(key)?.0;
        let compute = |lot: &[&[u8]], values: &mut [_]| key.hash_batch(lot, values);
        // SAFETY: the header's contract.
        unsafe { batch(messages, count, hashes.cast(), compute, u128::to_le_bytes) }
    })
}

/// Starts a message. The stream has its own copy of the key.
#[unsafe(no_mangle)]
#[must_use]
pub unsafe extern "C" fn unihash_hash128_stream_new(
    key: Option<&unihash_hash128>,
    stream: *mut *mut unihash_hash128_stream,
) -> unihash_status {
    // SAFETY: the header's contract.
    unsafe {
        new_handle(stream, || {
            Ok(unihash_hash128_stream(Stream::new(given(key)?.0.clone())))
        })
    }
}

/// Adds the next part of the message.
#[unsafe(no_mangle)]
#[must_use]
pub unsafe extern "C" fn unihash_hash128_stream_update(
    stream: Option<&mut unihash_hash128_stream>,
    data: *const c_void,
    len: usize,
) -> unihash_status {
    // SAFETY: the header's contract.
    guarded(|| unsafe {
        given(stream)?.0.update(bytes(data, len)?);
        Ok(())
    })
}

/// Writes the hash of the parts so far, as 16 little-endian bytes. More may follow.
#[unsafe(no_mangle)]
#[must_use]
pub unsafe extern "C" fn unihash_hash128_stream_finish(
    stream: Option<&unihash_hash128_stream>,
    hash: *mut u8,
) -> unihash_status {
    // SAFETY: the header's contract.
    guarded(|| unsafe { put_bytes(hash, given(stream)?.0.finish().to_le_bytes()) })
}

/// Wipes and frees a stream. Null is allowed.
#[unsafe(no_mangle)]
pub extern "C" fn unihash_hash128_stream_free(stream: Option<Box<unihash_hash128_stream>>) {
    drop(stream);
}
