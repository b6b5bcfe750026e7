//! Awkward labels in each output format.

use serde_json::{Value, json};

use crate::support::Folder;

fn folder() -> Folder {
    let folder = Folder::new();
    folder.write("odd", "\"a b\"\t=1+1\n=1+1\t\"q\"\"\\\"\n-5\t'@x\n");
    folder
}

#[test]
fn text_quotes_what_would_split() {
    assert_eq!(folder().ok("graphlets edge -k 2 odd"), "=1+1,\"a b\" =1+1,\"q\"\"\\\"\n");
}

#[test]
fn csv_is_rectangular_and_runs_no_formula() {
    let folder = folder();
    let table = folder
        .ok("graphlets vertex -k 2..5 odd --output-format csv | (read -r header; echo \"$header\"; sort)");
    assert_eq!(
        table,
        "v1,v2,v3,v4,v5\n''@x,-5,,,\n'=1+1,\"a b\",\"q\"\"\\\",,\n'=1+1,\"a b\",,,\n'=1+1,\"q\"\"\\\",,,\n"
    );
    assert_eq!(
        folder.ok("graphlets edge -k 2 odd --output-format csv"),
        "u1,v1,u2,v2\n'=1+1,\"a b\",'=1+1,\"q\"\"\\\"\n"
    );
    assert_eq!(folder.ok("graphlets vertex -k 3 /dev/null --output-format csv"), "v1,v2,v3\n");
    assert_eq!(folder.ok("graphlets edge -k 2 odd --count --output-format csv"), "k,count\n2,1\n");
}

#[test]
fn json_labels_are_strings() {
    let folder = folder();
    let objects = |args: &str| -> Vec<Value> {
        folder
            .ok(&format!("graphlets {args} --output-format jsonl"))
            .lines()
            .map(|line| serde_json::from_str(line).unwrap())
            .collect()
    };
    assert_eq!(objects("vertex -k 3 odd"), [json!({"vertices": ["=1+1", "a b", "q\"\\"]})]);
    assert_eq!(objects("edge -k 1 odd --containing -5"), [json!({"edges": [["'@x", "-5"]]})]);
    assert_eq!(objects("vertex -k 2 data/paw.txt --orbits")[2], json!({"vertex": "3", "o0": 3}));
    assert_eq!(
        objects("vertex -k 3..4 data/paw.txt --count"),
        [json!({"k": 3, "count": 3}), json!({"k": 4, "count": 1})]
    );
    let census = objects("vertex -k 6 graph.txt --census");
    assert!(
        census.iter().all(|row| row["shape"].is_string() && row["count"].is_u64() && row["przulj"].is_null())
    );
    assert!((census.iter().map(|row| row["share"].as_f64().unwrap()).sum::<f64>() - 1.0).abs() < 1e-5);
}
