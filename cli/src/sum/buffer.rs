//! The memory that a thread reads into.

/// Bytes in one read: enough to hide the system call, and few enough to stay in the L2 cache.
pub(super) const READ_LEN: usize = 256 << 10;

/// A read buffer that starts on a page boundary, where the kernel's copy is fastest.
pub(super) struct Buffer(Vec<u8>);

impl Buffer {
    const PAGE: usize = 4096;

    pub(super) fn new() -> Self {
        Self(vec![0; READ_LEN + Self::PAGE])
    }

    pub(super) fn bytes(&mut self) -> &mut [u8] {
        let start = self.0.as_ptr().addr().wrapping_neg() % Self::PAGE;
        &mut self.0[start..][..READ_LEN]
    }
}
