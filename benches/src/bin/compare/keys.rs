//! Tags under many keys, which no longer stay in the cache.

use crate::{Run, cells, table_of};
use unihash::Backend;
use unihash_benches::many_keys;
use unihash_measure::timing::{self, Effort};
use unihash_measure::{Buffer, Load, Table, text::figure};

const COUNTS: [usize; 9] = [1, 10, 100, 300, 1000, 3000, 10_000, 30_000, 100_000];

pub fn report(run: &Run, len: usize) -> Table {
    let title = format!("A tag of {len} bytes under one of many keys, in ns");
    let mut table = table_of(&title, &["Keys"], &many_keys(1), &["Ratio"]);
    let message = Buffer::new(len);
    for count in COUNTS {
        let prepare = |case: &unihash_measure::Case| case.prepare(Backend::default(), len);
        let mut routines: Vec<_> = many_keys(count).iter().map(prepare).collect();
        let mut times = vec![f64::MAX; routines.len()];
        // Each runs alone, for in a race the rivals' keys would push its own out of the cache.
        for _ in 0..run.visits {
            for (routine, best) in routines.iter_mut().zip(&mut times) {
                let load = Load::Repeat(&message);
                routine.run(load, 4 * count.min(10_000) as u64);
                *best =
                    best.min(timing::race(&mut [(routine, load)], Effort::lasting(run.seconds))[0]);
            }
        }
        let ratio = times[1..]
            .iter()
            .copied()
            .reduce(f64::min)
            .map(|rival| rival / times[0]);
        let figures: Vec<_> = times.into_iter().map(Some).collect();
        table.row(
            [count.to_string()]
                .into_iter()
                .chain(cells(&figures))
                .chain([ratio.map_or("-".into(), figure)]),
        );
    }
    table.note(
        "Each tag takes a random key, and the message stays in the cache. The ratio is the fastest \
         rival's time over ours. AEGIS keeps either a keyed state or the bare key for each.",
    );
    table
}
