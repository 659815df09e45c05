//! Shards, filters and counts a run of visits with one Mixed64 key.

use unihash::Mixed64;

const SHARDS: u64 = 8;

/// Maps a hash evenly onto `0..count`, with a multiply in place of a division.
fn below(hash: u64, count: u64) -> usize {
    ((u128::from(hash) * u128::from(count)) >> 64) as usize
}

/// A Bloom filter, with a salt for each of its functions.
struct Filter(Vec<bool>);

impl Filter {
    const BITS: u64 = 1 << 20;

    /// Adds `item`, and says whether it may have been there already.
    fn insert(&mut self, key: &Mixed64, item: &[u8]) -> bool {
        let mut known = true;
        for salt in 1..=7 {
            let place = below(key.hash_with(item, salt), Self::BITS);
            known &= std::mem::replace(&mut self.0[place], true);
        }
        known
    }
}

/// Flajolet and others' HyperLogLog, without its correction for small counts.
struct Counter([u32; 4096]);

impl Counter {
    /// Its own salt keeps the registers apart from the shards, which use the same top bits.
    fn insert(&mut self, key: &Mixed64, item: &[u8]) {
        let hash = key.hash_with(item, 8);
        let register = &mut self.0[(hash >> 52) as usize];
        *register = (*register).max((hash << 12).leading_zeros() + 1);
    }

    fn estimate(&self) -> f64 {
        let harmonic: f64 = self.0.iter().map(|&rank| 0.5f64.powi(rank as i32)).sum();
        0.7211 * 4096.0 * 4096.0 / harmonic
    }
}

fn main() -> Result<(), unihash::Error> {
    // Servers that must agree on the shards would share a stored seed, with `from_seed`.
    let key = Mixed64::random()?;
    let mut loads = [0; SHARDS as usize];
    let (mut filter, mut counter) = (
        Filter(vec![false; Filter::BITS as usize]),
        Counter([0; 4096]),
    );
    let mut first_visits = 0;

    for visit in 0..300_000 {
        let user = format!("user-{}", visit % 100_000);
        loads[below(key.hash(user.as_bytes()), SHARDS)] += 1;
        first_visits += u32::from(!filter.insert(&key, user.as_bytes()));
        counter.insert(&key, user.as_bytes());
    }

    println!("100000 users made 300000 visits.");
    println!("Visits to each shard: {loads:?}");
    println!("First visits, by the filter: {first_visits}");
    println!("Users, by the counter: {:.0}", counter.estimate());
    Ok(())
}
