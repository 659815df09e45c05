//! Authenticating packets: a sender tags them, and a receiver drops forgeries and replays.

use unihash::{Error, Nonce, NonceCounter, NonceMac128, Tag};

const TAG_LEN: usize = 16;

struct Sender {
    key: NonceMac128,
    nonces: NonceCounter,
}

impl Sender {
    /// The nonce, the tag and then the payload.
    fn send(&mut self, payload: &[u8]) -> Result<Vec<u8>, Error> {
        let nonce = self.nonces.next_nonce()?;
        let tag = self.key.tag(&nonce, payload);
        Ok([&nonce.as_bytes()[..], tag.as_bytes(), payload].concat())
    }
}

struct Receiver {
    key: NonceMac128,
    newest: Option<Nonce>,
}

impl Receiver {
    fn receive<'p>(&mut self, packet: &'p [u8]) -> Result<&'p [u8], &'static str> {
        let (&nonce, rest) = packet
            .split_first_chunk::<{ Nonce::LEN }>()
            .ok_or("too short")?;
        let (&tag, payload) = rest.split_first_chunk::<TAG_LEN>().ok_or("too short")?;
        let nonce = Nonce::from(nonce);
        self.key
            .verify(&nonce, payload, &Tag::from(tag))
            .map_err(|_| "forged")?;
        // Only a verified nonce may move this mark, or a forger could block real packets.
        if self.newest >= Some(nonce) {
            return Err("replayed");
        }
        self.newest = Some(nonce);
        Ok(payload)
    }
}

fn main() -> Result<(), Error> {
    // A real session would agree on a fresh seed for each direction, so counting from 0 is safe.
    // The sender must not be forked: both copies of its counter would give the same nonces.
    let seed = unihash::random_seed()?;
    let mut sender = Sender {
        key: NonceMac128::from_seed(&seed),
        nonces: NonceCounter::new(0, 0),
    };
    let mut receiver = Receiver {
        key: NonceMac128::from_seed(&seed),
        newest: None,
    };

    let (first, second) = (sender.send(b"pay 10")?, sender.send(b"pay 20")?);
    let forged = [&second[..second.len() - 2], b"99"].concat();
    let outcomes = [&first, &forged, &second, &first]
        .map(|packet| receiver.receive(packet).map(String::from_utf8_lossy));
    outcomes.iter().for_each(|outcome| println!("{outcome:?}"));
    assert_eq!(
        outcomes,
        [
            Ok("pay 10".into()),
            Err("forged"),
            Ok("pay 20".into()),
            Err("replayed")
        ]
    );
    Ok(())
}
