//! `cpu`, the choice of a back end, help, completions and the manual page.

use crate::support::{Folder, Ran};
use serde_json::{Value, json};
use unihash::Backend;

fn forcing(backend: &str, arguments: &str) -> Ran {
    let folder = Folder::new();
    let mut command = folder.command(arguments);
    command.env("UNIHASH_BACKEND", backend).output().into()
}

#[test]
fn cpu_shows_the_best_back_end_or_the_forced_one() {
    let available: Vec<_> = Backend::available().map(Backend::name).collect();
    let features: Vec<_> = Backend::cpu_features().collect();
    let forced = available.iter().map(|&name| (name, name));
    for (setting, selected) in forced.chain([("", Backend::best().name())]) {
        let report: Value = serde_json::from_str(&forcing(setting, "cpu --json").ok()).unwrap();
        assert_eq!(report["selected"], selected);
        assert_eq!(report["available"], json!(available));
        assert_eq!(report["features"], json!(features));
        let text = forcing(setting, "cpu").ok();
        assert!(text.ends_with(&format!("selected:     {selected}\n")));
    }
}

#[test]
fn a_back_end_that_cannot_run_exits_2_with_the_cause() {
    let foreign = if cfg!(target_arch = "aarch64") {
        "avx2"
    } else {
        "neon"
    };
    for command in ["cpu", "cpu --json", "sum"] {
        let out = forcing(foreign, command).fails(2, &format!("the CPU feature {foreign}"));
        assert_eq!(out, "");
        forcing("turbo", command).fails(2, "UNIHASH_BACKEND=turbo: unknown back end");
    }
}

#[test]
fn help_says_what_the_default_key_is_good_for() {
    for flag in ["-h", "--help"] {
        let help = Folder::new().run(&format!("sum {flag}")).ok();
        let words: Vec<_> = help.split_whitespace().collect();
        assert!(words.join(" ").contains("detects accidents only"));
    }
}

#[test]
fn completions_and_the_manual_cover_the_commands_and_their_flags() {
    let folder = Folder::new();
    let shells = ["bash", "elvish", "fish", "powershell", "zsh"];
    let mut texts = shells
        .map(|shell| folder.run(&format!("completions {shell}")).ok())
        .to_vec();
    let page = folder.run("man").ok();
    assert_eq!(page.matches("\n.TH unihash 1").count(), 1);
    texts.push(page.replace(r"\-", "-"));
    for text in texts {
        for word in ["keygen", "ignore-missing", "key-bytes", "json"] {
            assert!(text.contains(word), "no {word} in {text}");
        }
    }
}

#[cfg(feature = "bench")]
#[test]
fn a_report_reads_the_same_in_any_encoding() {
    let folder = Folder::new();
    let measure = "bench --json --time 0.1 hash64 --backend portable --size 64";
    let table = |report: &[u8]| folder.pipe("bench --csv --compare -", report).ok();
    let report = folder.run(measure).ok();
    let expected = table(report.as_bytes());
    // These are its forms with LF and with CRLF.
    for form in &crate::support::saved_forms(&report)[..20] {
        assert_eq!(table(form), expected);
    }
}
