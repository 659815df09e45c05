//! Keys and nonces from the operating system's random bytes.

#[cfg(feature = "getrandom")]
impl crate::Nonce {
    /// A random nonce. Unlike a counter's, it is not repeated by a fork, nor by a restored snapshot
    /// if the operating system reseeds itself then.
    ///
    /// It costs a system call. Two of q nonces are equal with probability at most q²/2^97, which adds
    /// to the MAC's bound, so change the key before 2^32 messages.
    ///
    /// # Errors
    /// The operating system has no random bytes to give.
    pub fn random() -> Result<Self, crate::Error> {
        let mut bytes = [0; Self::LEN];
        getrandom::fill(&mut bytes).map_err(|_| crate::Error::NoRandomness)?;
        Ok(bytes.into())
    }
}
