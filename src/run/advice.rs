//! Keeping a note from advising what cannot help.

/// The flags that were given already, or that do not go with the question.
#[derive(Clone, Copy)]
pub struct Barred {
    pub estimate: bool,
    pub sample: bool,
    pub shape: bool,
    pub shard: bool,
}

impl Barred {
    pub const NONE: Self = Self { estimate: false, sample: false, shape: false, shard: false };

    /// The `clauses` of a note as one, but for those that begin with such a flag.
    pub fn leave_out_of(self, clauses: &[&str]) -> String {
        let flags = [
            ("--estimate", self.estimate),
            ("--sample", self.sample),
            ("--shape", self.shape),
            ("--shard", self.shard),
        ];
        let is_kept =
            |clause: &&str| !flags.iter().any(|&(flag, is_barred)| is_barred && clause.starts_with(flag));
        Vec::from_iter(clauses.iter().copied().filter(is_kept)).join("; ")
    }
}
