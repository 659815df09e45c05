//! A `HashMap` under our hashers, foldhash's and the standard library's SipHash-1-3.

use std::collections::HashMap;
use std::hash::{BuildHasher, Hash, RandomState};
use std::hint::black_box;
use unihash_measure::{Case, Kind, Routine};

/// Few enough that the table stays in the cache, and the hasher shows.
const KEYS: u64 = 1000;

pub(crate) fn cases() -> Vec<Case> {
    let mut cases = vec![
        case::<unihash::RandomState, _>("map-integers", integers),
        case::<unihash::RandomState, _>("map-strings", strings),
        case::<RandomState, _>("siphash-map-integers", integers),
        case::<RandomState, _>("siphash-map-strings", strings),
    ];
    cases.extend(jobs::<unihash::MixedState>("mixed-map"));
    cases.extend(jobs::<foldhash::quality::RandomState>("foldhash-map"));
    cases
}

fn jobs<S: BuildHasher + Default + Send + 'static>(name: &str) -> [Case; 8] {
    fn text(rng: &mut fastrand::Rng, lengths: std::ops::RangeInclusive<usize>) -> String {
        (0..rng.usize(lengths)).map(|_| rng.lowercase()).collect()
    }
    let name = |job| format!("{name}-{job}");
    let new_map = || {
        Routine::new(|_| {
            let mut map = HashMap::<u64, u64, S>::default();
            for key in black_box([1, 2, 3]) {
                map.insert(key, key);
            }
            black_box(&map);
        })
    };
    [
        look_ups::<S, _>(name("u64"), |rng| rng.u64(..)),
        look_ups::<S, _>(name("words"), |rng| text(rng, 3..=12)),
        look_ups::<S, _>(name("uuids"), |rng| uuid::Uuid::from_u128(rng.u128(..))),
        look_ups::<S, _>(name("uuid-strings"), |rng| {
            uuid::Uuid::from_u128(rng.u128(..)).to_string()
        }),
        look_ups::<S, _>(name("arrays"), |rng| rng.u128(..).to_le_bytes()),
        look_ups::<S, _>(name("urls"), |rng| {
            format!("https://{}.org/{}", text(rng, 4..=16), text(rng, 10..=70))
        }),
        look_ups::<S, _>(name("1k"), |rng| text(rng, 1024..=1024)),
        Case::baseline(name("new"), new_map).kind(Kind::Call),
    ]
}

/// A call looks up every key of a map, by an equal key that lies elsewhere.
fn look_ups<S, K>(name: String, key: fn(&mut fastrand::Rng) -> K) -> Case
where
    S: BuildHasher + Default + Send + 'static,
    K: Clone + Hash + Eq + Send + 'static,
{
    let prepare = move || {
        let mut rng = fastrand::Rng::with_seed(3);
        let keys: Vec<_> = (0..KEYS).map(|_| key(&mut rng)).collect();
        let map: HashMap<K, u64, S> = keys.iter().cloned().zip(0..).collect();
        Routine::new(move |_| black_box(&keys).iter().map(|key| map[key]).sum::<u64>())
    };
    Case::baseline(name, prepare).kind(Kind::Call)
}

fn integers() -> Vec<u64> {
    (0..KEYS).collect()
}

fn strings() -> Vec<&'static str> {
    static STRINGS: std::sync::LazyLock<Vec<String>> = std::sync::LazyLock::new(|| {
        let mut rng = fastrand::Rng::with_seed(3);
        let mut string = |_| (0..rng.usize(4..=32)).map(|_| rng.alphanumeric()).collect();
        (0..KEYS).map(&mut string).collect()
    });
    STRINGS.iter().map(String::as_str).collect()
}

/// A call inserts every key into an empty map that has room for them, then looks each one up.
fn case<S, K>(name: &str, keys: fn() -> Vec<K>) -> Case
where
    S: BuildHasher + Default + Send + 'static,
    K: Copy + Hash + Eq + Send + 'static,
{
    let prepare = move |_, _| {
        let keys = keys();
        let mut map = HashMap::with_capacity_and_hasher(keys.len(), S::default());
        Routine::new(move |_| {
            map.clear();
            for (&key, value) in black_box(&keys).iter().zip(0u64..) {
                map.insert(key, value);
            }
            keys.iter().map(|key| map[key]).sum::<u64>()
        })
    };
    Case::new(name, prepare).kind(Kind::Call)
}
