//! `NonceMac128` for C.

use crate::boundary::{array, bytes, compare, given, guarded, new_key, put_bytes};
use crate::sizes::UNIHASH_NONCE_LEN;
use crate::status::unihash_status::{self, UNIHASH_BAD_NONCE_LEN};
use std::ffi::c_void;
use unihash::{Nonce, NonceMac128};

/// A key for tags that take a nonce. Two messages tagged under one nonce allow forgeries.
pub struct unihash_nonce_mac128(NonceMac128);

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
        let nonce = Nonce::from(*array::<UNIHASH_NONCE_LEN>(
            nonce,
            nonce_len,
            UNIHASH_BAD_NONCE_LEN,
        )?);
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
        let nonce = Nonce::from(*array::<UNIHASH_NONCE_LEN>(
            nonce,
            nonce_len,
            UNIHASH_BAD_NONCE_LEN,
        )?);
        let computed = given(key)?.0.tag(&nonce, bytes(data, len)?);
        compare(computed, tag, tag_len)
    })
}
