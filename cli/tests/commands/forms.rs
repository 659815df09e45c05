//! `--tag`, `-z`, `--no-names`, and the flags that scripts for coreutils pass.

use crate::support::{Folder, line, saved_forms};

#[test]
fn each_form_is_printed_and_read_back() {
    let (folder, list) = Folder::with_two_files();
    for (flags, form) in [
        ("--tag", "UNIHASH (a) = TAG\n"),
        ("--tag -b", "UNIHASH (a) = TAG\n"),
        ("--tag -z", "UNIHASH (a) = TAG\0"),
        ("-z", "TAG  a\0"),
        ("-b", "TAG *a\n"),
        ("-t", "TAG  a\n"),
        ("-b -t", "TAG  a\n"),
        ("-t -b -b", "TAG *a\n"),
        ("--threads 1 --threads 2 -z -z", "TAG  a\0"),
    ] {
        let out = folder.run(&format!("sum {flags} a a")).ok();
        assert_eq!(out, form.replace("TAG", &list[..32]).repeat(2), "{flags}");
        for flags in ["", flags, "-w -w -c --strict --strict"] {
            assert_eq!(folder.check(flags, &out).ok(), "a: OK\n".repeat(2));
        }
    }
    for (flags, end) in [("", "\n"), ("-z", "\0")] {
        let out = folder.run(&format!("sum --no-names {flags} a")).ok();
        assert_eq!(out, list[..32].to_owned() + end);
    }
}

#[test]
fn a_tagged_list_passes_however_it_was_saved() {
    let folder = Folder::new();
    let name = "(é) = 00 (1)";
    folder.write(name, "one");
    let list = format!("UNIHASH ({name}) = {}\n", &line(b"one", "")[..32]);
    for form in saved_forms(&list) {
        assert_eq!(folder.check("", form).ok(), format!("{name}: OK\n"));
    }
    folder.write(name, "two");
    folder.check("", &list).fails(1, "did NOT match");
}

#[test]
fn a_damaged_tagged_line_fails_with_its_cause() {
    let (folder, list) = Folder::with_two_files();
    let tag = &list[..32];
    for (bad, cause) in [
        (format!("UNIHASH (a) = {}", &tag[1..]), "31 hex digits"),
        (format!("UNIHASH (a) = {tag}x"), "expected UNIHASH (NAME)"),
        (format!("UNIHASH (a = {tag}"), "expected UNIHASH (NAME)"),
        (format!("UNIHASH () = {tag}"), "no file name"),
    ] {
        assert_eq!(folder.check("", bad).fails(1, cause), "");
    }
}
