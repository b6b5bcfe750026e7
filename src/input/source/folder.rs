//! Lists the graph files in a folder. Read-me files, licences and pictures are left out by the same rules as in an archive.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use super::members::{MAX_PROSE_BYTES, may_be_graph};
use crate::input::text::printable;

/// An archive's workbooks usually describe its data, but those in a folder of networks are usually networks.
const WORKBOOK_EXTENSIONS: [&str; 2] = ["xlsx", "xls"];

/// Returns the files in `folder` that may be graphs, sorted by name. Subfolders are not searched. Fails if there is no
/// such file.
pub fn graph_files_in(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for entry in std::fs::read_dir(folder)? {
        let path = entry?.path();
        if is_graph_file(&path).with_context(|| printable(&path.to_string_lossy()))? {
            files.push(path);
        }
    }
    ensure!(!files.is_empty(), "no file in this folder looks like a graph");
    files.sort_unstable();
    Ok(files)
}

fn is_graph_file(path: &Path) -> Result<bool> {
    let is_workbook = path.extension().is_some_and(|extension| {
        WORKBOOK_EXTENSIONS.iter().any(|known| extension.eq_ignore_ascii_case(known))
    });
    let name =
        if is_workbook { path.file_stem() } else { path.file_name() }.unwrap_or_default().to_string_lossy();
    // The name is tested first, because a hidden file may be a broken link.
    if !may_be_graph(&name, b"") {
        return Ok(false);
    }
    let metadata = path.metadata()?;
    Ok(metadata.is_file() && (metadata.len() > MAX_PROSE_BYTES || may_be_graph(&name, &std::fs::read(path)?)))
}
