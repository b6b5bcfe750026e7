//! The documentation's examples and recipes, run as they are printed.

use std::os::unix::fs::PermissionsExt;

use crate::support::{Folder, GRAPHLETS, ROOT};

/// The fenced blocks of a page that are in `language`.
fn blocks(page: &str, language: &str) -> Vec<String> {
    let text = std::fs::read_to_string(format!("{ROOT}/{page}")).unwrap();
    let fenced = text.split("```").skip(1).step_by(2);
    fenced.filter_map(|block| Some(block.strip_prefix(language)?.strip_prefix('\n')?.to_owned())).collect()
}

#[test]
fn examples_print_what_they_show() {
    // Tabs are shown as aligned spaces.
    let words = |text: &str| {
        text.lines().map(|line| line.split_whitespace().map(String::from).collect()).collect::<Vec<Vec<_>>>()
    };
    for page in [
        "README.md",
        "docs/algorithms.md",
        "docs/comparing.md",
        "docs/detection.md",
        "docs/estimates.md",
        "docs/input.md",
        "docs/motifs.md",
        "docs/output.md",
        "docs/patterns.md",
        "docs/roles.md",
    ] {
        let (folder, examples) = (Folder::new(), format!("\n{}", blocks(page, "console").concat()));
        assert!(examples.contains("\n$ "), "{page} has no example");
        for (command, shown) in
            examples.split("\n$ ").skip(1).map(|example| example.split_once('\n').unwrap_or((example, "")))
        {
            assert_eq!(
                words(&folder.ok(&format!("exec 2>&1; {command}"))),
                words(shown),
                "{page}: {command}"
            );
        }
    }
}

#[test]
fn the_picture_in_the_readme_is_current() {
    let folder = Folder::new();
    folder.ok("graphlets vertex -k 4 data/karate.txt --census --plot census.svg");
    let text = |picture: String| {
        picture
            .split('<')
            .filter_map(|tag| Some(tag.split_once('>')?.1.trim().to_owned()))
            .collect::<Vec<_>>()
    };
    assert_eq!(
        text(folder.read("census.svg")),
        text(std::fs::read_to_string(format!("{ROOT}/docs/census.svg")).unwrap())
    );
}

fn executable(folder: &Folder, name: &str, script: &str) {
    folder.write(name, script);
    std::fs::set_permissions(folder.path(name), PermissionsExt::from_mode(0o755)).unwrap();
}

/// The cluster recipe that mentions `marker`, saved as `recipe.sh`.
fn save_recipe(folder: &Folder, marker: &str) {
    let recipe = blocks("docs/cluster.md", "bash").into_iter().find(|block| block.contains(marker));
    executable(folder, "recipe.sh", &recipe.unwrap());
}

const WHOLE: &str = "graphlets vertex -k 7 graph.txt --census";

#[test]
fn the_parallel_recipe_fails_on_a_killed_shard_and_resumes() {
    let Some(folder) = Folder::with_tools("parallel") else { return };
    save_recipe(&folder, "--resume-failed");
    // This stand-in logs each call. The first time, it kills shard 5 while that waits for its input.
    let stand_in = format!(
        "#!/bin/bash\necho \"$*\" >> calls\n\
         if [[ $* == *' 5/64 '* && ! -e killed ]]; then\n\
         mkfifo killed; '{GRAPHLETS}' \"${{@/graph.txt/killed}}\" & exec 3> killed; kill -9 $!; wait $!; exit\n\
         fi\nexec '{GRAPHLETS}' \"$@\"\n"
    );
    executable(&folder, "graphlets", &stand_in);
    let recipe = "HOME=$PWD PATH=$PWD:$PATH ./recipe.sh";
    assert_ne!(folder.run(recipe).code, Some(0));
    assert!(!folder.path("census.tsv").exists() && !folder.path("parts/5.part").exists());
    folder.ok(&format!("rm calls; {recipe}"));
    assert_eq!(folder.read("calls").matches("--shard").count(), 1);
    assert_eq!(folder.read("census.tsv"), folder.ok(WHOLE));
    folder.fails(&format!("rm parts/9.part; {recipe}"), 1, "missing: 9/64");
}

/// Slurm only sets a variable and runs the script, so the script can be tried without it.
#[test]
fn the_slurm_recipe_merges_all_shards_or_fails() {
    let folder = Folder::new();
    save_recipe(&folder, "#SBATCH");
    let task = "SLURM_CPUS_PER_TASK=2 SLURM_ARRAY_TASK_ID=$i ./recipe.sh shard";
    folder.ok(&format!("set -e; mkdir parts; for i in $(seq 0 62); do {task}; done"));
    folder.fails("./recipe.sh merge", 1, "missing: 63/64");
    folder.ok(&format!("i=63; {task} && ./recipe.sh merge"));
    assert_eq!(folder.read("census.tsv"), folder.ok(WHOLE));
}
