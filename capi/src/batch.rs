//! Lists of byte strings, and the loop of the batch functions.

use crate::boundary::{Outcome, bytes, items, put};
use crate::status::unihash_status::UNIHASH_NULL_POINTER;
use std::ffi::c_void;

/// The messages that go to the library in one call.
const LOT: usize = 64;

/// One of a list of messages, sealed pieces or contexts.
#[repr(C)]
pub struct unihash_bytes {
    /// May be null if `len` is 0.
    pub data: *const c_void,
    /// In bytes.
    pub len: usize,
}

impl unihash_bytes {
    pub(crate) unsafe fn get<'a>(&self) -> Outcome<&'a [u8]> {
        // SAFETY: the caller vouches for the pointer.
        unsafe { bytes(self.data, self.len) }
    }
}

/// Writes what `convert` makes of each message's value, or nothing if any message is refused.
pub(crate) unsafe fn batch<Value: Copy + Default, Output>(
    messages: *const unihash_bytes,
    count: usize,
    outputs: *mut Output,
    compute: impl Fn(&[&[u8]], &mut [Value]) -> Result<(), unihash::Error>,
    convert: impl Fn(Value) -> Output,
) -> Outcome {
    if outputs.is_null() && count > 0 {
        return Err(UNIHASH_NULL_POINTER);
    }
    // SAFETY: the caller vouches for `count` messages, and for room apart from them for as many outputs.
    unsafe {
        let messages = items(messages, count)?;
        messages
            .iter()
            .try_for_each(|message| message.get().map(drop))?;
        let (mut slices, mut values) = ([&[][..]; LOT], [Value::default(); LOT]);
        for (lot, start) in messages.chunks(LOT).zip((0..).step_by(LOT)) {
            for (slice, message) in slices.iter_mut().zip(lot) {
                *slice = message.get()?;
            }
            compute(&slices[..lot.len()], &mut values[..lot.len()])?;
            for (&value, at) in values[..lot.len()].iter().zip(start..) {
                put(outputs.add(at), convert(value))?;
            }
        }
    }
    Ok(())
}
