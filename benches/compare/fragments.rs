//! The coloured census of the fragments of molecules, beside RDKit.

use std::io::{BufWriter, Write};

use anyhow::{Context, Result};
use fastrand::Rng;

use crate::peers;
use crate::process::{GRAPHLETS, Line, race};
use crate::report::{heading, row, seconds, times};
use crate::workload::Workload;

const MOLECULES: usize = 2000;
const MAX_BONDS: usize = 7;

/// Atomic numbers and orders of bonds, in about their proportions in small drugs.
const ELEMENTS: [u8; 12] = [6, 6, 6, 6, 6, 6, 6, 6, 7, 8, 8, 16];
const BOND_ORDERS: [u8; 4] = [1, 1, 1, 2];

/// Writes a random molecule of 15 to 35 atoms as a block of t/v/e. It grows by single atoms and by rings of six.
fn write_molecule(file: &mut impl Write, random: &mut Rng) -> Result<()> {
    let mut bonds: Vec<[usize; 2]> = Vec::new();
    let (mut atoms, size) = (1, random.usize(15..=30));
    while atoms < size {
        let has_room = |atom: &usize| bonds.iter().filter(|bond| bond.contains(atom)).count() < 3;
        let anchor =
            random.choice(Vec::from_iter((0..atoms).filter(has_room))).context("no atom has room")?;
        bonds.push([anchor, atoms]);
        let added = if random.u8(..5) == 0 { 6 } else { 1 };
        if added > 1 {
            bonds.extend((0..added).map(|nth| [atoms + nth, atoms + (nth + 1) % added]));
        }
        atoms += added;
    }
    writeln!(file, "t # 0")?;
    for atom in 0..atoms {
        writeln!(file, "v {atom} {}", ELEMENTS[random.usize(..ELEMENTS.len())])?;
    }
    for [u, v] in bonds {
        writeln!(file, "e {u} {v} {}", BOND_ORDERS[random.usize(..BOND_ORDERS.len())])?;
    }
    Ok(())
}

pub fn run(_: &[Workload]) -> Result<()> {
    heading(
        "Coloured fragments of 1 to 7 bonds in 2,000 molecules (target: 20x)",
        &["fragments", "rows", "our time", "RDKit", "speed-up"],
    );
    let (file, mut random) = (tempfile::NamedTempFile::new()?, Rng::with_seed(1));
    let mut writer = BufWriter::new(file.as_file());
    (0..MOLECULES).try_for_each(|_| write_molecule(&mut writer, &mut random))?;
    writer.flush()?;
    let job = format!("edge -k 1..{MAX_BONDS} --census --each --vertex-colors label --edge-colors label -j1");
    let line = Line::new(GRAPHLETS).args(job).path(file.path());
    let table = line.run()?.stdout;
    let counts = Vec::from_iter(table.lines().filter_map(|row| row.split('\t').nth(3)?.parse::<u128>().ok()));
    let [ours] = race([&line.to_dev_null()])?;
    // Only the totals are compared, since RDKit groups the fragments by SMILES strings and not by coloured shapes.
    let total: u128 = counts.iter().sum();
    let theirs = peers::library("rdkit-fragments", file.path(), MAX_BONDS, total)?;
    let speed_up = times(theirs.map(|theirs| theirs / ours.seconds));
    row(&[total.to_string(), counts.len().to_string(), seconds(ours.seconds), seconds(theirs), speed_up]);
    Ok(())
}
