//! Starts the package `laws`, which is apart because it needs the `jsonschema` crate.

#[derive(clap::Args)]
#[group(id = "laws")]
pub struct Options {
    /// For `laws`: chooses the pairs, and the quick part.
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// For `laws`: test the code of this commit, and not that of the checkout.
    #[arg(long)]
    commit: Option<String>,
    /// For `laws`: only the cases whose description has this text. Repeatable.
    #[arg(long, value_name = "TEXT")]
    only: Vec<String>,
}

/// Tells whether no law is broken.
pub fn run(options: &Options, is_quick: bool) -> anyhow::Result<bool> {
    let (mut checkout, mut scratch) = (crate::root(), crate::root().join("target/scratch/laws"));
    let mut laws = crate::cargo::cargo();
    laws.args(["run", "--quiet", "--package", "laws", "--"]).current_dir(crate::root());
    if let Some(commit) = &options.commit {
        scratch.set_file_name(format!("laws-{commit}"));
        checkout = scratch.with_file_name(format!("checkout-{commit}"));
        crate::release::extract(commit, &[], &checkout)?;
    }
    if is_quick {
        laws.args(["--singles", "50", "--pairs", "20"]);
    }
    laws.arg("--record").arg(scratch.join("record.txt"));
    laws.arg("--checkout").arg(checkout).arg("--scratch").arg(scratch);
    laws.arg("--seed").arg(options.seed.to_string()).args(&options.only);
    Ok(laws.status()?.success())
}
