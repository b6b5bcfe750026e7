//! The cost per graphlet as the graph or its hubs grow: in time as a table, in steps as a plot.

use std::path::Path;

use anyhow::Result;
use graphlets::Kind;

use crate::families::{self, Edges};
use crate::process::{GRAPHLETS, Line, race};
use crate::report::{heading, rounded, row, times};
use crate::workload::{Workload, command};

struct Family {
    name: &'static str,
    edges: fn(u32) -> Edges,
    /// The smaller of the two timed members, and the size k of a vertex graphlet in them.
    timed: (u32, usize),
    color: &'static str,
}

const FAMILIES: [Family; 8] = [
    Family { name: "path", edges: families::path, timed: (100_000, 8), color: "#0072b2" },
    Family { name: "lollipop", edges: |n| families::lollipop(4, n), timed: (100_000, 8), color: "#56b4e9" },
    Family { name: "comb", edges: |n| families::comb(n / 2), timed: (50_000, 8), color: "#009e73" },
    Family {
        name: "grid",
        edges: |n| families::grid(n.isqrt(), n.isqrt()),
        timed: (10_000, 6),
        color: "#e69f00",
    },
    Family {
        name: "preferential",
        edges: |n| families::preferential(n, 2),
        timed: (3000, 4),
        color: "#d55e00",
    },
    Family { name: "star", edges: families::star, timed: (2000, 3), color: "#cc79a7" },
    Family { name: "wheel", edges: families::wheel, timed: (2000, 3), color: "#882255" },
    Family { name: "K(2,n)", edges: families::two_hubs, timed: (1500, 3), color: "#555555" },
];

const KINDS: [Kind; 3] = [Kind::Vertex, Kind::Edge, Kind::Tree];

/// The plot is of this size, which is the smallest at which Enum-E trims.
const PLOTTED_K: usize = 4;
const PLOTTED_SIZES: [u32; 7] = [100, 316, 1000, 3162, 10_000, 31_623, 100_000];

/// A family's line ends where its listing gets longer than this.
const PLOTTED_LINES: u128 = 1_000_000_000;

pub fn run(_: &[Workload]) -> Result<()> {
    let folder = tempfile::tempdir()?;
    heading(
        "Time per graphlet in a graph ten times as large, loading aside (target: under 1.5x)",
        &["family", "n", "vertex", "edge", "trees"],
    );
    for family in &FAMILIES {
        let (n, k) = family.timed;
        let small = Workload::generate(folder.path(), "small", &(family.edges)(n))?;
        let large = Workload::generate(folder.path(), "large", &(family.edges)(10 * n))?;
        let mut cells = vec![format!("{}, {k} vertices", family.name), n.to_string()];
        for kind in KINDS {
            let k = if kind == Kind::Vertex { k } else { k - 1 };
            let [before, after] = [per_graphlet(&small, kind, k)?, per_graphlet(&large, kind, k)?];
            cells.push(format!("{} ns, {}", rounded(before * 1e9), times(after / before)));
        }
        row(&cells);
    }
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join("cost.svg");
    std::fs::write(&path, plot(folder.path())?)?;
    println!("\nThe plot of steps per graphlet is in {}", path.display());
    Ok(())
}

fn per_graphlet(workload: &Workload, kind: Kind, k: usize) -> Result<f64> {
    let load = Line::new(GRAPHLETS).args("edge -k 1 --count").path(&workload.path);
    let [listed, loaded] = race([&workload.line(kind, k, "").to_dev_null(), &load])?;
    Ok((listed.seconds - loaded.seconds) / workload.line(kind, k, "--count").run()?.number::<f64>("")?)
}

fn plot(folder: &Path) -> Result<String> {
    let x = |panel: usize, nth: usize| 50 + 240 * panel + 65 * nth / 2;
    let y = |steps: f64| 250.0 - 42.0 * steps.log2();
    let mut svg = String::from(
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="870" height="305" font-family="Helvetica, Arial, sans-serif" font-size="12" fill="#222">
<rect width="870" height="305" fill="#fff"/><text transform="translate(16,145) rotate(-90)" text-anchor="middle">steps per graphlet</text>
"##,
    );
    for (panel, kind) in KINDS.into_iter().enumerate() {
        let (left, middle) = (x(panel, 0), x(panel, 0) + 97);
        svg += &format!(
            "<text x=\"{middle}\" y=\"22\" text-anchor=\"middle\" font-weight=\"bold\">{} -k {PLOTTED_K}</text>\n",
            command(kind)
        );
        svg += &format!("<text x=\"{middle}\" y=\"294\" text-anchor=\"middle\">vertices</text>\n");
        for steps in [1.0, 2.0, 4.0, 8.0, 16.0, 32.0] {
            let y = y(steps);
            svg += &format!(
                "<path d=\"M{left} {y}h195\" stroke=\"#ddd\"/><text x=\"{}\" y=\"{}\" text-anchor=\"end\">{steps}</text>\n",
                left - 6,
                y + 4.0
            );
        }
        for (nth, n) in PLOTTED_SIZES.into_iter().enumerate().step_by(2) {
            svg += &format!(
                "<text x=\"{}\" y=\"272\" text-anchor=\"middle\">10<tspan dy=\"-5\" font-size=\"9\">{}</tspan></text>\n",
                x(panel, nth),
                n.ilog10()
            );
        }
    }
    for (place, Family { name, edges, color, .. }) in FAMILIES.iter().enumerate() {
        let mut points = [const { String::new() }; 3];
        for (nth, n) in PLOTTED_SIZES.into_iter().enumerate() {
            let workload = Workload::generate(folder, "plotted", &edges(n))?;
            for (panel, kind) in KINDS.into_iter().enumerate() {
                if workload.line(kind, PLOTTED_K, "--count").run()?.number::<u128>("")? > PLOTTED_LINES {
                    continue;
                }
                let line = workload.line(kind, PLOTTED_K, "--stats").to_dev_null();
                points[panel] +=
                    &format!("{},{:.1} ", x(panel, nth), y(line.run()?.number("steps_per_graphlet:")?));
            }
        }
        svg.extend(points.map(|points| {
            format!("<polyline points=\"{points}\" fill=\"none\" stroke=\"{color}\" stroke-width=\"2\"/>\n")
        }));
        let y = 60 + 22 * place;
        svg += &format!(
            "<path d=\"M750 {y}h22\" stroke=\"{color}\" stroke-width=\"3\"/><text x=\"778\" y=\"{}\">{name}</text>\n",
            y + 4
        );
    }
    Ok(svg + "</svg>\n")
}
