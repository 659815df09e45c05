//! The stored form of a piece, encrypted and authenticated in the manner of SIV.

use super::piece::block_range;
use super::{Mac128, Piece};
use crate::cipher::Cipher;
use crate::{Error, Tag};

const MAGIC: [u8; 3] = *b"UHP";
const VERSION: u8 = 1;
const HEADER: [u8; 4] = [MAGIC[0], MAGIC[1], MAGIC[2], VERSION];

impl Piece {
    /// The bytes in a sealed piece.
    pub const SEALED_LEN: usize = HEADER.len() + 3 * 16;
}

impl Mac128 {
    /// `piece` in a form that is safe to store or send. It shows only the piece's range, and
    /// whether two pieces of one range have the same contents.
    ///
    /// # Errors
    /// The piece was made under another key.
    pub fn seal(&self, piece: &Piece) -> Result<[u8; Piece::SEALED_LEN], Error> {
        self.owns(piece)?;
        let place = u128::from(piece.len()) << 64 | u128::from(piece.range.start);
        let check = self.seal_check(place, *piece.value);
        let fields = [place, check, *piece.value ^ self.seal_mask(check)].map(u128::to_le_bytes);
        let mut sealed = [0; Piece::SEALED_LEN];
        sealed[..HEADER.len()].copy_from_slice(&HEADER);
        sealed[HEADER.len()..].copy_from_slice(fields.as_flattened());
        Ok(sealed)
    }

    /// The piece that [`seal`](Self::seal) turned into `sealed`.
    ///
    /// # Errors
    /// The bytes are no sealed piece, have a later version, were changed, or were sealed under
    /// another key.
    pub fn unseal(&self, sealed: &[u8]) -> Result<Piece, Error> {
        let [version, body @ ..] = sealed.strip_prefix(&MAGIC).unwrap_or_default() else {
            return Err(Error::NotAPiece);
        };
        if *version != VERSION {
            return Err(Error::Unsupported {
                what: "piece version",
                given: (*version).into(),
                supported: "1",
            });
        }
        let (&[place, check, masked], []) = body.as_chunks() else {
            return Err(Error::WrongLength {
                what: "sealed piece",
                expected: Piece::SEALED_LEN,
                given: sealed.len(),
            });
        };
        let place = u128::from_le_bytes(place);
        let value = u128::from_le_bytes(masked) ^ self.seal_mask(u128::from_le_bytes(check));
        let expected = Tag::from(self.seal_check(place, value).to_le_bytes());
        expected
            .check(&check.into())
            .map_err(|_| Error::ForeignPiece)?;
        let range = block_range(place as u64, (place >> 64) as u64, u64::MAX)?;
        Ok(Piece {
            range,
            value: value.into(),
            key_identity: self.aes_keys.identity(),
        })
    }

    /// CBC-MAC, which is sound here because there are always three blocks.
    fn seal_check(&self, place: u128, value: u128) -> u128 {
        let cipher = Cipher::new(self.aes_keys.seal_check_key());
        [u32::from_le_bytes(HEADER).into(), place, value]
            .iter()
            .fold(0, |state, block| cipher.encrypt(state ^ block))
    }

    fn seal_mask(&self, check: u128) -> u128 {
        Cipher::new(self.aes_keys.seal_mask_key()).encrypt(check)
    }
}
