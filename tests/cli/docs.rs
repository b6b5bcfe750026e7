//! The documentation's examples and recipes, run as they are printed.

use std::os::unix::fs::PermissionsExt;

use crate::support::{Folder, GRAPHLETS, ROOT};

/// The fenced blocks of a page that are in `language`.
fn blocks(page: &str, language: &str) -> Vec<String> {
    let text = std::fs::read_to_string(format!("{ROOT}/{page}")).unwrap();
    let fenced = text.split("```").skip(1).step_by(2);
    fenced.filter_map(|block| Some(block.strip_prefix(language)?.strip_prefix('\n')?.to_owned())).collect()
}

/// The README and every page of the manual.
fn pages() -> Vec<String> {
    let mut pages = vec!["README.md".to_owned()];
    for folder in ["docs", "docs/internals"] {
        let names =
            std::fs::read_dir(format!("{ROOT}/{folder}")).unwrap().map(|entry| entry.unwrap().file_name());
        pages.extend(
            names.map(|name| format!("{folder}/{}", name.display())).filter(|page| page.ends_with(".md")),
        );
    }
    pages
}

/// Each command of a `page`, with what it is shown to print.
fn examples(page: &str) -> Vec<(String, String)> {
    let all = format!("\n{}", blocks(page, "console").concat());
    let split = all.split("\n$ ").skip(1).map(|example| example.split_once('\n').unwrap_or((example, "")));
    split.map(|(command, shown)| (command.into(), shown.into())).collect()
}

/// Tabs are shown as aligned spaces.
fn words(text: &str) -> Vec<Vec<&str>> {
    text.lines().map(|line| line.split_whitespace().collect()).collect()
}

#[test]
fn examples_print_what_they_show() {
    let mut count = 0;
    for page in pages() {
        let folder = Folder::new();
        for (command, shown) in examples(&page) {
            assert_eq!(
                words(&folder.ok(&format!("exec 2>&1; {command}"))),
                words(&shown),
                "{page}: {command}"
            );
            count += 1;
        }
    }
    assert!(count > 50, "only {count} examples were found");
}

#[test]
fn examples_that_take_columns_apart_bear_labels_with_spaces() {
    let (folder, mut count) = (Folder::new(), 0);
    // Every label gets a space at its end, which keeps the order of those that are not numbers.
    folder.ok(
        r#"for f in data/genes.txt data/karate.txt; do sed -i -E 's/^(\w+)\s+(\w+).*/\1 _\t\2 _/' $f; done
        sed -i -E '2,$s/^(\w+),(\w+)/\1 _,\2 _/' data/signed.csv data/trust.csv"#,
    );
    for (command, shown) in pages().iter().flat_map(|page| examples(page)) {
        assert!(!command.contains("| cut"), "the positions of columns move with the flags: {command}");
        if command.contains("| awk") {
            let printed = folder.ok(&command).replace(" _", "").replace('"', "");
            let [mut printed, mut shown] = [&printed, &shown].map(|text| words(text));
            printed.sort();
            shown.sort();
            assert_eq!(printed, shown, "{command}");
            count += 1;
        }
    }
    assert!(count > 0, "no example was found");
}

#[test]
fn links_lead_to_a_page_and_a_heading() {
    for page in pages() {
        let path = std::path::Path::new(ROOT).join(&page);
        for link in std::fs::read_to_string(&path).unwrap().split("](").skip(1) {
            let link = link.split_once(')').unwrap().0;
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { path.clone() } else { path.with_file_name(file) };
            let text = std::fs::read_to_string(target).unwrap_or_else(|_| panic!("{page}: {link}"));
            let slug =
                |heading: &str| heading.trim().to_lowercase().replace(['`', ':', ','], "").replace(' ', "-");
            let mut anchors = text
                .lines()
                .filter(|line| line.starts_with('#'))
                .map(|line| slug(line.trim_start_matches('#')));
            assert!(anchor.is_empty() || anchors.any(|own| own == anchor), "{page}: {link}");
        }
    }
}

#[test]
fn the_pictures_are_current() {
    let text = |picture: String| {
        Vec::from_iter(picture.split('<').filter_map(|tag| Some(tag.split_once('>')?.1.trim().to_owned())))
    };
    for (page, picture) in [("README.md", "census.svg"), ("docs/guide.md", "motifs.svg")] {
        let folder = Folder::new();
        folder.ok(&examples(page).into_iter().find(|(command, _)| command.contains(picture)).unwrap().0);
        assert_eq!(
            text(folder.read(picture)),
            text(std::fs::read_to_string(format!("{ROOT}/docs/{picture}")).unwrap())
        );
    }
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
