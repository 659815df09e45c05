//! `NonceMac128` for C.

use crate::boundary::{
    Outcome, array, boxed, bytes, compare, given, given_tag, guarded, new_handle, new_key,
    put_bytes,
};
use crate::sizes::UNIHASH_NONCE_LEN;
use crate::status::unihash_status::{self, UNIHASH_BAD_NONCE_LEN, UNIHASH_STREAM_FINISHED};
use std::ffi::c_void;
use std::ptr::NonNull;
use unihash::{Nonce, NonceMac128, NonceStream};
use unihash_kernels::secret::Wiped;

/// A key for tags that take a nonce. Two messages tagged under one nonce allow forgeries.
pub struct unihash_nonce_mac128(NonceMac128);

/// A message that arrives in parts, for NonceMac128. It gives one tag or one verdict.
// Finishing moves the stream out, so the key has a block of its own and what is left is wiped.
pub struct unihash_nonce_mac128_stream(Wiped<Option<NonceStream<Box<NonceMac128>>>>);

unsafe fn given_nonce(nonce: *const u8, len: usize) -> Outcome<Nonce> {
    // SAFETY: the pointer is null or has `len` bytes.
    Ok(Nonce::from(*unsafe {
        array::<UNIHASH_NONCE_LEN>(nonce, len, UNIHASH_BAD_NONCE_LEN)
    }?))
}

/// Expands a secret seed into a key.
#[unsafe(no_mangle)]
#[must_use]
pub unsafe extern "C" fn unihash_nonce_mac128_new(
    seed: *const u8,
    seed_len: usize,
    key: *mut *mut unihash_nonce_mac128,
) -> unihash_status {
    // SAFETY: the header's contract.
    unsafe {
        new_key(seed, seed_len, key, |seed| {
            unihash_nonce_mac128(NonceMac128::from_seed(seed))
        })
    }
}

/// Wipes and frees a key. Null is allowed.
#[unsafe(no_mangle)]
pub extern "C" fn unihash_nonce_mac128_free(key: Option<Box<unihash_nonce_mac128>>) {
    drop(key);
}

/// Writes the tag of a message, UNIHASH_TAG_LEN bytes. Never use a nonce twice with one key.
/// A fork or a restored snapshot copies a counter, and so repeats its nonces.
#[unsafe(no_mangle)]
#[must_use]
pub unsafe extern "C" fn unihash_nonce_mac128_tag(
    key: Option<&unihash_nonce_mac128>,
    nonce: *const u8,
    nonce_len: usize,
    data: *const c_void,
    len: usize,
    tag: *mut u8,
) -> unihash_status {
    // SAFETY: the header's contract.
    guarded(|| unsafe {
        let nonce = given_nonce(nonce, nonce_len)?;
        let computed = given(key)?.0.tag(&nonce, bytes(data, len)?);
        put_bytes(tag, computed.into())
    })
}

/// Gives UNIHASH_OK only if the tag is right. It compares in constant time.
#[unsafe(no_mangle)]
#[must_use]
pub unsafe extern "C" fn unihash_nonce_mac128_verify(
    key: Option<&unihash_nonce_mac128>,
    nonce: *const u8,
    nonce_len: usize,
    data: *const c_void,
    len: usize,
    tag: *const u8,
    tag_len: usize,
) -> unihash_status {
    // SAFETY: the header's contract.
    guarded(|| unsafe {
        let nonce = given_nonce(nonce, nonce_len)?;
        let computed = given(key)?.0.tag(&nonce, bytes(data, len)?);
        compare(computed, tag, tag_len)
    })
}

/// Starts a message under a nonce that tags no other. The stream has its own copy of the key.
#[unsafe(no_mangle)]
#[must_use]
pub unsafe extern "C" fn unihash_nonce_mac128_stream_new(
    key: Option<&unihash_nonce_mac128>,
    nonce: *const u8,
    nonce_len: usize,
    stream: *mut *mut unihash_nonce_mac128_stream,
) -> unihash_status {
    // SAFETY: the header's contract.
    unsafe {
        new_handle(stream, || {
            let nonce = given_nonce(nonce, nonce_len)?;
            let started = NonceStream::new(boxed(|| Ok(given(key)?.0.clone()))?, &nonce);
            Ok(unihash_nonce_mac128_stream(Wiped::new(Some(started))))
        })
    }
}

/// Adds the next part of the message.
#[unsafe(no_mangle)]
#[must_use]
pub unsafe extern "C" fn unihash_nonce_mac128_stream_update(
    stream: Option<&mut unihash_nonce_mac128_stream>,
    data: *const c_void,
    len: usize,
) -> unihash_status {
    guarded(|| {
        let stream = given(stream)?.0.as_mut().ok_or(UNIHASH_STREAM_FINISHED)?;
        // SAFETY: the header's contract.
        stream.update(unsafe { bytes(data, len) }?);
        Ok(())
    })
}

/// Writes the tag of the message, UNIHASH_TAG_LEN bytes. The stream can then only be freed.
#[unsafe(no_mangle)]
#[must_use]
pub unsafe extern "C" fn unihash_nonce_mac128_stream_finish(
    stream: Option<&mut unihash_nonce_mac128_stream>,
    tag: *mut u8,
) -> unihash_status {
    guarded(|| {
        given(NonNull::new(tag))?;
        let stream = given(stream)?.0.take().ok_or(UNIHASH_STREAM_FINISHED)?;
        // SAFETY: the header's contract.
        unsafe { put_bytes(tag, stream.finish().into()) }
    })
}

/// Gives UNIHASH_OK only if the tag is right. It compares in constant time. After either verdict the
/// stream can only be freed.
#[unsafe(no_mangle)]
#[must_use]
pub unsafe extern "C" fn unihash_nonce_mac128_stream_verify(
    stream: Option<&mut unihash_nonce_mac128_stream>,
    tag: *const u8,
    tag_len: usize,
) -> unihash_status {
    guarded(|| {
        // SAFETY: the header's contract.
        let tag = unsafe { given_tag(tag, tag_len) }?;
        let stream = given(stream)?.0.take().ok_or(UNIHASH_STREAM_FINISHED)?;
        Ok(stream.verify(&tag)?)
    })
}

/// Wipes and frees a stream. Null is allowed.
#[unsafe(no_mangle)]
pub extern "C" fn unihash_nonce_mac128_stream_free(
    stream: Option<Box<unihash_nonce_mac128_stream>>,
) {
    drop(stream);
}
