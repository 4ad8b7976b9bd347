//! `gtbr completions`.

mod common;

use common::{gtbr, refusal};

#[test]
fn every_shell_gets_the_commands_and_their_flags() {
    for shell in ["bash", "zsh", "fish", "elvish", "powershell"] {
        let output = gtbr(&["completions", shell], b"");
        let script = String::from_utf8(output.stdout).unwrap();
        assert!(output.status.success(), "{shell}");
        assert!(script.contains("optimize") && script.contains("token-bytes"), "{shell}");
    }
    assert!(refusal(&["completions", "dos"], b"").contains("bash"));
}

#[cfg(unix)]
#[test]
fn bash_completes_a_command() {
    let session = r#"eval "$("$0" completions bash)"
        COMP_WORDS=(gtbr opt) COMP_CWORD=1; _gtbr gtbr opt gtbr; echo "${COMPREPLY[@]}""#;
    let mut bash = std::process::Command::new("bash");
    let output = bash.args(["-c", session, env!("CARGO_BIN_EXE_gtbr")]).output().unwrap();
    assert_eq!(String::from_utf8_lossy(&output.stdout), "optimize\n");
}
