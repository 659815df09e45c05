//! Many files at once.

use crate::support::{Folder, Ran, line, random_bytes};

/// Large files among more small ones than the threads may run ahead by, and one that is absent.
fn many_files() -> (Folder, String) {
    let folder = Folder::new();
    let bytes = random_bytes(9 << 20);
    let (mut names, mut list) = (String::new(), String::new());
    let lens = [bytes.len(), 0, 1, 300, 4096, 70_000];
    let lines = lens.map(|len| {
        folder.write(len.to_string(), &bytes[..len]);
        line(&bytes[..len], &len.to_string())
    });
    let mut rng = fastrand::Rng::with_seed(1);
    for at in 0..3001 {
        let pick = if at % 1500 == 0 { 0 } else { rng.usize(1..6) };
        names += &format!("{}\0", lens[pick]);
        list += &lines[pick];
    }
    folder.write("names", names + "absent");
    (folder, list)
}

fn sums_and_checks_in_order(flags: &[&str], variables: &[(&str, &str)]) {
    let (folder, list) = many_files();
    folder.write("list", &list);
    let verdicts: String = list.lines().flat_map(|it| [&it[34..], ": OK\n"]).collect();
    for flags in flags {
        let run = |task| {
            let mut command = folder.command(&format!("sum {flags} {task}"));
            Ran::from(command.envs(variables.iter().copied()).output())
        };
        assert_eq!(run("--files0-from names").fails(1, "absent: "), list);
        assert_eq!(run("--check list").ok(), verdicts);
    }
}

#[test]
fn the_output_is_the_same_on_any_number_of_threads() {
    sums_and_checks_in_order(&["", "--threads 1", "--threads 3", "--threads 64"], &[]);
}

#[cfg(target_pointer_width = "64")]
#[test]
fn the_work_is_done_when_no_thread_can_start() {
    let impossible_stack = (1u64 << 60).to_string();
    sums_and_checks_in_order(&["--threads 4"], &[("RUST_MIN_STACK", &impossible_stack)]);
}

#[cfg(unix)]
#[test]
fn messages_keep_their_place_among_the_results() {
    let (folder, _) = Folder::with_two_files();
    let run = |threads, times| {
        let names = "a absent ".repeat(times);
        (folder.shell(&format!(r#""$0" sum --threads {threads} {names} 2>&1"#))).out
    };
    let once = run(1, 1);
    assert!(once.starts_with(&(line(b"one", "a") + "unihash: absent: ")));
    assert_eq!(run(4, 300), once.repeat(300));
}

#[cfg(unix)]
#[test]
fn many_threads_stay_within_the_limit_on_open_files() {
    let folder = Folder::new();
    let bytes = random_bytes(7 << 20);
    folder.write("f", &bytes);
    let script = format!(
        r#"ulimit -n 12; "$0" sum --threads 1024 {}"#,
        "f ".repeat(100)
    );
    assert_eq!(folder.shell(&script).ok(), line(&bytes, "f").repeat(100));
}
