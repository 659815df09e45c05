//! Checking an upload whose parts arrive at separate processes.
//!
//! Each worker hashes one part and hands back a sealed piece. The coordinator combines the pieces,
//! without the data, and compares the result with the tag that the uploader made in one pass.
//! Each piece is sealed under the upload's id and the attempt, so no other upload's piece will do,
//! nor a stale one.

use std::error::Error;
use std::io::{self, Read, Write};
use std::process::{Child, Command, Stdio};
use unihash::{BLOCK_LEN, Mac128, Piece};

type Fallible<T> = Result<T, Box<dyn Error>>;

/// Every part but the last must be whole blocks.
const PART_LEN: usize = 256 * BLOCK_LEN;

fn main() -> Fallible<()> {
    match &Vec::from_iter(std::env::args())[1..] {
        [offset, context] => worker(offset.parse()?, context),
        _ => coordinator(),
    }
}

/// Reads the seed and a part, and writes the sealed piece. Other users could see an argument, so
/// the seed comes through the pipe.
fn worker(offset: u64, context: &str) -> Fallible<()> {
    let (mut seed, mut part) = ([0; 32], Vec::new());
    io::stdin().read_exact(&mut seed)?;
    io::stdin().read_to_end(&mut part)?;
    let key = Mac128::from_seed(&seed);
    let piece = key.piece(offset, &part)?;
    io::stdout().write_all(&key.seal_with_context(&piece, context.as_bytes())?)?;
    Ok(io::stdout().flush()?)
}

/// The coordinator keeps these two numbers in its own records.
fn context(upload_id: u64, attempt: u32) -> String {
    format!("upload {upload_id}, attempt {attempt}")
}

fn coordinator() -> Fallible<()> {
    let seed = unihash::random_seed()?;
    let key = Mac128::from_seed(&seed);
    let mut upload: Vec<u8> = (0..3_500_000_u32).map(|at| (at % 251) as u8).collect();
    let (expected, len) = (key.tag(&upload), upload.len() as u64);

    let first = receive(&seed, &upload, &context(17, 1))?;
    let mut pieces = open(&key, &first, &context(17, 1))?;
    assert_eq!(key.combine(&mut pieces, len)?, expected);
    println!("{} parts make the uploader's tag {expected}", pieces.len());

    let missing = key
        .combine(&mut pieces[1..], len)
        .expect_err("a part is missing");
    println!("without the first part: {missing}");

    let foreign = open(&key, &first, &context(18, 1)).expect_err("the upload is another");
    println!("in another upload: {foreign}");

    // A second attempt overwrites the parts, so the first one's pieces must not vouch for them.
    upload[2_000_000] ^= 1;
    let second = receive(&seed, &upload, &context(17, 2))?;
    let stale = open(&key, &first, &context(17, 2)).expect_err("the pieces are stale");
    println!("after a second attempt: {stale}");

    let mut pieces = open(&key, &second, &context(17, 2))?;
    assert_ne!(key.combine(&mut pieces, len)?, expected);
    println!("with one bit flipped, the tags differ");
    Ok(())
}

fn open(key: &Mac128, sealed: &[Vec<u8>], context: &str) -> Result<Vec<Piece>, unihash::Error> {
    let unseal = |sealed: &Vec<u8>| key.unseal_with_context(sealed, context.as_bytes());
    sealed.iter().map(unseal).collect()
}

/// Gives each part, last first, to a process of its own, and returns the sealed pieces.
fn receive(seed: &[u8; 32], upload: &[u8], context: &str) -> Fallible<Vec<Vec<u8>>> {
    let mut workers: Vec<Child> = Vec::new();
    for (index, part) in upload.chunks(PART_LEN).enumerate().rev() {
        let mut command = Command::new(std::env::current_exe()?);
        command
            .args([&(index * PART_LEN).to_string(), context])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped());
        let mut worker = command.spawn()?;
        let mut input = worker.stdin.take().ok_or("no pipe to the worker")?;
        input.write_all(seed)?;
        input.write_all(part)?;
        workers.push(worker);
    }
    workers
        .into_iter()
        .map(|worker| Ok(worker.wait_with_output()?.stdout))
        .collect()
}
