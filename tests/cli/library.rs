//! The library gives what the command gives.

use std::ops::ControlFlow::{self, Break, Continue};
use std::sync::Mutex;

use graphlets::{Column, ErrorKind, Format, Graph, Graphlet, Kind, Monitor, Question, Reader, Report};

use crate::support::{Folder, KINDS, ROOT, huge_clique, sorted};

fn karate() -> Graph {
    Graph::read(format!("{ROOT}/data/karate.txt")).unwrap()
}

fn line(kind: Kind, graphlet: Graphlet) -> String {
    match kind {
        Kind::Vertex => graphlet.vertices().join(" ") + "\n",
        _ => graphlet.edges().iter().map(|ends| ends.join(",")).collect::<Vec<_>>().join(" ") + "\n",
    }
}

#[test]
fn questions_have_the_answers_of_the_command() {
    let (folder, graph) = (Folder::new(), karate());
    for (kind, command) in [Kind::Vertex, Kind::Edge, Kind::Tree].into_iter().zip(KINDS) {
        let run = |flags: &str| {
            folder.ok(&format!("graphlets {command} -k 2..4 graph.txt --containing 3 --shard 1/2 {flags}"))
        };
        let question = Question::with_sizes(kind, 2..=4).containing("3").shard(1, 2).threads(3);

        let (mut serial, parallel) = (String::new(), Mutex::new(String::new()));
        let listing = question.listing(&graph).unwrap();
        let _: ControlFlow<()> = listing
            .for_each(|graphlet| {
                serial += &line(kind, graphlet);
                Continue(())
            })
            .unwrap();
        let _: ControlFlow<()> = listing
            .for_each_in_parallel(|graphlet| {
                *parallel.lock().unwrap() += &line(kind, graphlet);
                Continue(())
            })
            .unwrap();
        assert_eq!(serial, run(""));
        assert_eq!(sorted(&parallel.into_inner().unwrap()), sorted(&serial));

        let counts: String =
            question.counts(&graph).unwrap().iter().map(|(k, count)| format!("{k}\t{count}\n")).collect();
        assert_eq!(counts, run("--count | tail -n +2"));
        let census = question.census(&graph).unwrap();
        let rows: String =
            census.rows().map(|row| format!("{}\t{}\t{}\n", row.k(), row.shape(), row.count())).collect();
        assert_eq!(rows, run("--census | tail -n +2 | cut -f 1-3"));
    }
    let orbits = Question::new(Kind::Vertex, 5).orbits(&graph).unwrap();
    let row = |(label, counts): (_, Vec<u128>)| {
        counts.iter().fold(format!("{label}"), |row, count| format!("{row}\t{count}")) + "\n"
    };
    assert_eq!(
        orbits.rows().map(row).collect::<String>(),
        folder.ok("graphlets vertex -k 5 graph.txt --orbits | tail -n +2")
    );
    assert_eq!((orbits.get("34").unwrap()[0], orbits.get("35")), (17, None));
}

#[test]
fn a_listing_ends_at_its_limit_or_when_the_visitor_breaks() {
    let graph = karate();
    let (question, mut seen) = (Question::with_sizes(Kind::Vertex, 1..=9).limit(40), 0);
    let listing = question.listing(&graph).unwrap();
    assert_eq!(
        listing
            .for_each(|_| {
                seen += 1;
                Continue::<()>(())
            })
            .unwrap(),
        Continue(())
    );
    assert_eq!(seen, 40);
    assert_eq!(listing.for_each_in_parallel(|graphlet| Break(graphlet.vertices().len())).unwrap(), Break(1));
}

#[test]
fn errors_have_kinds() {
    let (graph, plain) = (karate(), Question::new(Kind::Vertex, 4));
    for question in [
        plain.clone().shard(2, 2),
        plain.clone().threads(0),
        plain.clone().limit(1),
        plain.clone().even_delay(true),
        Question::new(Kind::Edge, 11),
        Question::with_sizes(Kind::Edge, std::ops::RangeInclusive::new(5, 3)),
    ] {
        assert_eq!(question.check(Report::Census).unwrap_err().kind(), ErrorKind::Usage);
        assert_eq!(question.census(&graph).unwrap_err().kind(), ErrorKind::Usage);
    }
    assert_eq!(plain.containing("0").counts(&graph).unwrap_err().kind(), ErrorKind::UnknownLabel);
    let star = Graph::from_edges((1..1000).map(|leaf| (0, leaf))).unwrap();
    assert_eq!(star.count(Kind::Edge, 500).unwrap_err().kind(), ErrorKind::Overflow);
    assert_eq!(Reader::new().read_from(&b"1 2\n3\n"[..], "half").unwrap_err().kind(), ErrorKind::Input);
    let contradiction = Reader::new().format(Format::Metis).columns(Column::Index(0), Column::Index(1));
    assert_eq!(contradiction.read("absent").unwrap_err().kind(), ErrorKind::Usage);
}

#[test]
fn size_zero_has_no_graphlets() {
    let graph = karate();
    assert_eq!(graph.list(Kind::Vertex, 0, |_| Break(())), Continue(()));
    assert_eq!((graph.count(Kind::Vertex, 0).unwrap(), graph.census(Kind::Edge, 0).unwrap()), (0, vec![]));
}

/// Each of these would run for hours at least.
#[test]
fn another_thread_can_cancel_any_method() {
    let mut random = fastrand::Rng::with_seed(1);
    let dense = Graph::from_edges((0..6000).map(|_| (random.u32(..400), random.u32(..400)))).unwrap();
    let clique = Reader::new().read_from(huge_clique().as_bytes(), "clique").unwrap();
    let runs: [&dyn Fn(Question) -> Option<graphlets::Error>; 4] = [
        &|question| question.counts(&dense).err(),
        &|question| question.census(&dense).err(),
        &|question| question.listing(&clique).unwrap().for_each(|_| Continue::<()>(())).err(),
        &|question| question.listing(&clique).unwrap().for_each_in_parallel(|_| Continue::<()>(())).err(),
    ];
    for (kind, run) in [Kind::Vertex, Kind::Edge].into_iter().flat_map(|kind| runs.map(|run| (kind, run))) {
        let monitor = Monitor::new();
        std::thread::scope(|scope| {
            scope.spawn(|| {
                while monitor.progress().graphlets() == 0 {
                    std::thread::yield_now();
                }
                monitor.cancel();
            });
            let error = run(Question::new(kind, 10).threads(3).monitor(&monitor));
            assert_eq!(error.unwrap().kind(), ErrorKind::Cancelled);
        });
        let later = Question::new(Kind::Vertex, 5).monitor(&monitor).orbits(&dense);
        assert_eq!(later.unwrap_err().kind(), ErrorKind::Cancelled);
    }
}
