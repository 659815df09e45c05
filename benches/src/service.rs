//! Calls as a service makes them: in parts, on mixed lengths, and under many keys.

use std::hint::black_box;
use unihash::{Backend, Hash64, Mac128, Mixed64};
use unihash_measure::size::KIB;
use unihash_measure::{Case, Kind, Routine, SEED, Value};

/// The lengths of the parts that streams are fed: a page, a TCP segment and a cache line.
const PARTS: [usize; 3] = [4096, 1460, 64];

/// A case called `NAME-by-N` for each length N of a part.
pub(crate) fn by_parts(
    name: &str,
    kind: Kind,
    prepare: fn(Backend, usize) -> Routine<'static>,
) -> [Case; 3] {
    PARTS.map(|part| {
        Case::new(format!("{name}-by-{part}"), move |backend, _| {
            prepare(backend, black_box(part))
        })
        .kind(kind)
    })
}

macro_rules! stream {
    ($name:literal, $key:ident) => {
        by_parts($name, Kind::Kernel, |backend, part| {
            let key = $key::from_seed(&SEED).with_backend(backend);
            Routine::new(move |message| {
                let mut stream = key.stream();
                for part in message.chunks(part) {
                    stream.update(part);
                }
                stream.finish()
            })
        })
    };
}

/// `NAME-1-to-64`, whose call hashes more random lengths than a branch predictor can learn.
pub(crate) fn mixed_lengths<H>(name: &str, prepare: impl Fn() -> H + 'static) -> Case
where
    H: Fn(&[u8]) -> u64 + Send + 'static,
{
    Case::baseline(format!("{name}-1-to-64"), move || {
        let (hash, bytes) = (prepare(), unihash_measure::key(16 * KIB));
        let mut rng = fastrand::Rng::with_seed(4);
        let message = |_| &bytes[rng.usize(..8 * KIB)..][..rng.usize(1..=64)];
        let messages: Vec<_> = (0..1 << 15).map(message).collect();
        Routine::new(move |_| {
            black_box(&messages)
                .iter()
                .for_each(|message| _ = black_box(hash(message)))
        })
    })
    .kind(Kind::Call)
}

/// A routine that takes each message under the next of `count` keys, in a random order.
pub(crate) fn under_keys<K: Send + 'static, V: Value>(
    count: usize,
    key: impl Fn([u8; 32]) -> K,
    tag: impl Fn(&mut K, &[u8]) -> V + Send + 'static,
) -> Routine<'static> {
    let mut rng = fastrand::Rng::with_seed(5);
    let mut keys: Vec<_> = (0..count)
        .map(|_| key([0; 32].map(|_| rng.u8(..))))
        .collect();
    Routine::new(move |message| tag(&mut keys[rng.usize(..count)], message))
}

/// `Mac128` and its rivals under `count` keys.
pub fn many_keys(count: usize) -> Vec<Case> {
    let ours = Case::new("mac128", move |backend, _| {
        under_keys(
            count,
            |seed| Mac128::from_seed(&seed).with_backend(backend),
            |key, message| key.tag(message),
        )
    });
    [ours]
        .into_iter()
        .chain(crate::peers::many_keys(count))
        .collect()
}

pub(crate) fn cases() -> Vec<Case> {
    let on = |backend: Backend| {
        Case::baseline(format!("mixed64-{backend}"), move || {
            let key = Mixed64::from_seed(&SEED).with_backend(backend);
            Routine::new(move |message| key.hash(message))
        })
    };
    let mut cases = vec![
        on(Backend::PORTABLE),
        mixed_lengths("mixed64", || {
            let key = Mixed64::from_seed(&SEED);
            move |message| key.hash(message)
        }),
        Case::baseline("mac128-new-key", || {
            Routine::new(|message| Mac128::from_seed(black_box(&SEED)).tag(message))
        }),
    ];
    cases.extend("sse2".parse().map(on));
    cases.extend(stream!("mixed64", Mixed64));
    cases.extend(stream!("hash64", Hash64));
    cases.extend(stream!("mac128", Mac128));
    cases
}
