//! `-r`, `--files0-from` and `--complete`.

use crate::support::{Folder, Ran, line};
use std::fs::{self, File};

/// In the order of a walk, which is not that of the whole paths' bytes.
const NAMES: [&str; 7] = ["d/.h", "d/Z", "d/a/b/c", "d/a/c", "d/a-1", "d/b", "d/é"];

/// A folder whose files hold their own names, and their list.
fn tree() -> (Folder, String) {
    let folder = Folder::new();
    for at in [4, 0, 6, 2, 5, 1, 3] {
        folder.write(NAMES[at], NAMES[at]);
    }
    fs::create_dir(folder.path("d/empty")).unwrap();
    let list = NAMES.map(|name| line(name.as_bytes(), name)).concat();
    (folder, list)
}

#[test]
fn a_walk_has_a_fixed_order() {
    let (folder, list) = tree();
    for arguments in ["-r d", "-r d/", "--recursive --threads 1 d"] {
        assert_eq!(folder.run(&format!("sum {arguments}")).ok(), list);
    }
    assert_eq!(folder.run("sum -r").ok(), list.replace("  d", "  ./d"));
    let mixed = line(b"d/b", "d/b") + &line(b"piped", "-") + &list;
    let ran = folder.pipe("sum -r d/b - absent d", b"piped");
    assert_eq!(ran.fails(1, "absent: "), mixed);
    folder.run("sum d").fails(1, "-r sums the files");
}

#[test]
fn a_list_leaves_itself_out() {
    let (folder, list) = tree();
    folder.write("names", NAMES.join("\0") + "\0d/list");
    let named = NAMES.join(" ") + " d/list";
    for arguments in ["-r d", "--files0-from names", &named] {
        let mut command = folder.command(&format!("sum {arguments}"));
        command.stdout(File::create(folder.path("d/list")).unwrap());
        Ran::from(command.output()).fails(0, "list: passed over");
        assert_eq!(fs::read_to_string(folder.path("d/list")).unwrap(), list);
        folder.run("sum -cq --complete d d/list").ok();
        let mut command = folder.command("sum -cq --complete d");
        command.stdin(File::open(folder.path("d/list")).unwrap());
        Ran::from(command.output()).ok();
    }
}

#[test]
fn names_can_come_from_a_file() {
    let (folder, list) = tree();
    let from =
        |flags, names: &str| folder.pipe(&format!("sum {flags} --files0-from -"), names.as_bytes());
    assert_eq!(from("", &NAMES.join("\0")).ok(), list);
    assert_eq!(from("-r", "d\0").ok(), list);
    assert_eq!(from("", "").ok(), "");
    let out = from("", "d/b\0\0d/b").fails(1, "name 2: it is empty");
    assert_eq!(out, line(b"d/b", "d/b"));
    folder.run("sum --files0-from absent").fails(1, "absent: ");

    folder.write("list", list);
    from("-c", "list\0list\0").ok();
    from("-c", "").fails(1, "nothing was checked");
}

#[test]
fn an_added_file_fails_however_the_folder_is_spelt() {
    let (folder, list) = tree();
    let whole = folder.path("d").display().to_string();
    let spellings = ["d", "./d/", "d/a/..", &whole];
    for root in spellings {
        let list = list.replace("  d/", &format!("  {root}/"));
        for root in spellings {
            folder.check(&format!("--complete {root}"), &list).ok();
        }
    }
    folder.write("d/empty/new", "");
    fs::hard_link(folder.path("d/b"), folder.path("d/twin")).unwrap();
    for roots in ["d", "d --complete d/empty"] {
        let ran = folder.check(&format!("-q --complete {roots}"), &list);
        assert_eq!(
            ran.fails(1, "2 files not listed"),
            "d/empty/new: FAILED not listed\nd/twin: FAILED not listed\n"
        );
    }
    folder.check("--complete d/a", &list).ok();
    let ran = folder.check("--status --complete d", &list);
    assert_eq!((ran.status, &*ran.out, &*ran.err), (1, "", ""));
    for root in ["absent", "d/b"] {
        let ran = folder.check(&format!("--complete {root}"), &list);
        assert_eq!(ran.fails(1, &format!("--complete {root}: ")), "");
    }
}

#[test]
fn lists_cover_a_folder_together_and_in_either_spelling() {
    let (folder, list) = tree();
    let (first, rest) = list.split_at(list.find('\n').unwrap() + 1);
    folder.write("first", first);
    folder.write("rest", rest.replace('/', r"\"));
    folder.run("sum -c --complete . first rest").ok();
    let ran = folder.run("sum -cq --complete d rest");
    assert_eq!(ran.fails(1, "1 file not"), "d/.h: FAILED not listed\n");
}

#[cfg(unix)]
mod unix {
    use super::*;

    #[test]
    fn what_is_no_regular_file_is_passed_over_with_a_word() {
        let (folder, list) = tree();
        let script = "cd d; mkfifo fifo; ln -s fifo to-fifo; ln -s .. up; ln -s /dev/zero zero
            ln -s absent broken; ln -s loop loop; ln -s b ñ";
        folder.shell(script).ok();
        let _socket = std::os::unix::net::UnixListener::bind(folder.path("d/socket")).unwrap();
        let notes = [
            ("broken", "a broken link"),
            ("fifo", "a FIFO"),
            ("loop", "a broken link"),
            ("socket", "a socket"),
            ("to-fifo", "a FIFO"),
            ("up", "a link to a folder"),
            ("zero", "a device"),
        ]
        .map(|(name, what)| format!("unihash: d/{name}: passed over: it is {what}\n"))
        .concat();
        let list = list + &line(b"d/b", "d/ñ");
        assert_eq!(folder.run("sum -r d").fails(0, &notes), list);
        folder.check("--complete d", &list).fails(0, &notes);
        folder.check("--complete d --status", &list).ok();
    }

    #[test]
    fn a_fifo_in_a_listed_files_place_fails_without_a_wait() {
        let (folder, list) = tree();
        folder.shell("rm d/b; mkfifo d/b").ok();
        let ran = folder.check("-q --complete d", list);
        let out = ran.fails(1, "no longer a regular file");
        assert_eq!(out, "d/b: FAILED open or read\n");
    }

    #[test]
    fn a_link_in_a_listed_folders_place_hides_nothing() {
        let (folder, list) = tree();
        folder.shell("mv d/a moved; ln -s ../moved d/a").ok();
        folder.check("--complete d", &list).ok();
        folder.write("moved/new", "");
        let out = folder.check("-q --complete d", list).fails(1, "1 file not");
        assert_eq!(out, "d/a/new: FAILED not listed\n");
    }

    #[test]
    fn a_folder_that_cannot_be_read_fails_the_run() {
        let (folder, list) = tree();
        // Permissions would not stop root, but a path that is too long does.
        let script = r#"n=$(printf %0200d 0); mkdir deep
            for i in $(seq 25); do mkdir up; mv deep up/$n; mv up deep; done; mv deep d"#;
        folder.shell(script).ok();
        assert_eq!(folder.run("sum -r d").fails(1, "too long"), list);
        folder.check("--complete d", list).fails(1, "too long");
    }
}
