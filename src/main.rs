//! The `graphlets` command.

fn main() {}
