//! AES-NI.

use super::counters;
use crate::Backend;
use crate::isa::has;
use crate::vector::Lane;
use core::arch::asm;
use core::arch::x86_64::*;
use core::mem::transmute;

/// The `KEYS` round keys of AES-128 (11) or AES-256 (15). Holding them proves AES-NI.
#[derive(Clone)]
pub struct AesNi<const KEYS: usize>([__m128i; KEYS]);

impl<const KEYS: usize> AesNi<KEYS> {
    /// The schedule of a key of 16 or 32 bytes, unless the CPU lacks AES-NI.
    pub fn new<const LEN: usize>(key: &[u8; LEN]) -> Option<Self> {
        const { assert!(matches!((LEN, KEYS), (16, 11) | (32, 15))) };
        // SAFETY: the feature was detected.
        has_aes_ni().then(|| Self(unsafe { expand(key.as_chunks().0) }))
    }

    /// Encrypts the little-endian bytes of `block`.
    #[inline]
    pub fn encrypt(&self, block: u128) -> u128 {
        // SAFETY: `self` proves the feature.
        unsafe { encrypt(&self.0, block) }
    }

    /// Encrypts each block in place.
    pub fn encrypt_all(&self, blocks: &mut [[u8; 16]]) {
        // SAFETY: `self` proves the feature.
        unsafe { encrypt_all(&self.0, blocks) }
    }
}

impl AesNi<15> {
    /// Fills `blocks` with the encryptions of `first`, `first` + 2^96, and so on. With VAES it does
    /// so on vectors as wide as those of `backend`'s carry-less multiplier.
    pub fn fill_with_counters(&self, backend: Backend, first: u128, blocks: &mut [[u8; 16]]) {
        let wide = backend.enables("vpclmulqdq") && detected!("vaes");
        // SAFETY: `self` proves AES-NI, `backend` its own features, and VAES was detected.
        unsafe {
            let done = match (wide, backend.enables("avx512f")) {
                (true, true) => counters::zmm(&self.0, vector(first), blocks),
                (true, false) => counters::ymm(&self.0, vector(first), blocks),
                (false, _) => 0,
            };
            let first = first.wrapping_add((done as u128) << 96);
            counters::xmm(&self.0, vector(first), &mut blocks[done..]);
        }
    }

    /// [`encrypt`](Self::encrypt) inside a kernel, without leaving the vector registers.
    ///
    /// Some CPUs with PCLMULQDQ lack AES-NI, so no back end enables it, and its intrinsics would
    /// not inline here. Assembly does. Beside AVX code it must use the AVX encoding.
    #[inline(always)]
    pub(crate) fn encrypt_lane<L: Lane>(&self, block: L) -> L {
        let mut bytes = [0; 16];
        block.store(&mut bytes);
        // SAFETY: `bytes` has the vector's size, `self` proves AES-NI, and the token proves AVX.
        unsafe {
            let mut state = _mm_xor_si128(_mm_loadu_si128(bytes.as_ptr().cast()), self.0[0]);
            macro_rules! rounds {
                ($prefix:literal, $operands:literal) => {
                    asm!(
                        ".irp round, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13",
                        concat!($prefix, "aesenc ", $operands, ", [{keys} + 16 * \\round]"),
                        ".endr",
                        concat!($prefix, "aesenclast ", $operands, ", [{keys} + 16 * 14]"),
                        state = inout(xmm_reg) state,
                        keys = in(reg) self.0.as_ptr(),
                        options(pure, readonly, nostack, preserves_flags),
                    )
                };
            }
            if const { has::<L::Isa>("avx2") } {
                rounds!("v", "{state}, {state}");
            } else {
                rounds!("", "{state}");
            }
            _mm_storeu_si128(bytes.as_mut_ptr().cast(), state);
        }
        L::load(block.isa(), &bytes)
    }
}

impl<const KEYS: usize> Drop for AesNi<KEYS> {
    fn drop(&mut self) {
        // SAFETY: the pointer comes from a reference, and a vector of zeros is valid.
        unsafe { core::ptr::write_volatile(&mut self.0, core::mem::zeroed()) };
    }
}

fn has_aes_ni() -> bool {
    detected!("aes")
}

#[inline]
#[target_feature(enable = "aes")]
fn vector(block: u128) -> __m128i {
    _mm_set_epi64x((block >> 64) as i64, block as i64)
}

/// The key expansion of FIPS 197, four words at a time.
#[target_feature(enable = "aes")]
fn expand<const KEYS: usize>(key: &[[u8; 16]]) -> [__m128i; KEYS] {
    const ROUND_CONSTANTS: [i32; 10] = [0x01, 0x02, 0x04, 0x08, 0x10, 0x20, 0x40, 0x80, 0x1b, 0x36];
    let mut keys = [_mm_setzero_si128(); KEYS];
    for (round_key, &bytes) in keys.iter_mut().zip(key) {
        *round_key = vector(u128::from_le_bytes(bytes));
    }
    for round in key.len()..KEYS {
        // With all four columns alike, a last round only substitutes. AESKEYGENASSIST is far slower.
        let last = _mm_aesenclast_si128(
            _mm_shuffle_epi32::<0xff>(keys[round - 1]),
            _mm_setzero_si128(),
        );
        let last = if round % key.len() == 0 {
            let rotated = _mm_or_si128(_mm_srli_epi32::<8>(last), _mm_slli_epi32::<24>(last));
            _mm_xor_si128(
                rotated,
                _mm_set1_epi32(ROUND_CONSTANTS[round / key.len() - 1]),
            )
        } else {
            last
        };
        // Each new word is the XOR of that and the old words up to its place.
        let old = keys[round - key.len()];
        let twos = _mm_xor_si128(old, _mm_slli_si128::<4>(old));
        keys[round] = _mm_xor_si128(_mm_xor_si128(twos, _mm_slli_si128::<8>(twos)), last);
    }
    keys
}

#[target_feature(enable = "aes")]
fn encrypt_all<const KEYS: usize>(keys: &[__m128i; KEYS], blocks: &mut [[u8; 16]]) {
    // Side by side, eight blocks hide each round's latency.
    let (groups, rest) = blocks.as_chunks_mut::<8>();
    for group in groups {
        // SAFETY: any 16 bytes are a vector, and the reverse.
        unsafe {
            *group = transmute::<[__m128i; 8], [[u8; 16]; 8]>(rounds(
                keys,
                transmute::<[[u8; 16]; 8], [__m128i; 8]>(*group),
            ))
        };
    }
    for block in rest {
        *block = encrypt(keys, u128::from_le_bytes(*block)).to_le_bytes();
    }
}

#[target_feature(enable = "aes")]
fn encrypt<const KEYS: usize>(keys: &[__m128i; KEYS], block: u128) -> u128 {
    let [state] = rounds(keys, [vector(block)]);
    let [low, high] =
        [state, _mm_unpackhi_epi64(state, state)].map(|half| _mm_cvtsi128_si64(half) as u64);
    u128::from(high) << 64 | u128::from(low)
}

#[inline]
#[target_feature(enable = "aes")]
fn rounds<const KEYS: usize, const N: usize>(
    keys: &[__m128i; KEYS],
    mut states: [__m128i; N],
) -> [__m128i; N] {
    for round in 0..KEYS {
        for at in 0..N {
            states[at] = match round {
                0 => _mm_xor_si128(states[at], keys[0]),
                _ if round < KEYS - 1 => _mm_aesenc_si128(states[at], keys[round]),
                _ => _mm_aesenclast_si128(states[at], keys[round]),
            };
        }
    }
    states
}
