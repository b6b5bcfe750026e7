//! Tests of the binary files that hold arrays or cells: NumPy's npy and npz, MATLAB's MAT-files, and xlsx workbooks.
//!
//! The files are built here byte by byte, so that they can be damaged on purpose. The Python package's tests read files
//! that the real libraries write.
//!
//! Expected graphs are written as summaries: `a~b c` is the edge between a and b, and the isolated vertex c. The `read`
//! and `assert_` helpers are in `mod.rs`. They take a file's content, and most take pairs of that and the expected
//! summary or part of a message.

use std::io::{Cursor, Write};

use super::*;

/// Returns an npy file of version 1 with this `dtype`, the dimensions in `shape`, and `data` in row-major order.
fn npy(dtype: &str, shape: &str, data: &[u8]) -> Vec<u8> {
    let header = format!("{{'descr': '{dtype}', 'fortran_order': False, 'shape': ({shape}), }}\n");
    [b"\x93NUMPY\x01\0", &(header.len() as u16).to_le_bytes()[..], header.as_bytes(), data].concat()
}

/// Returns an uncompressed zip archive of the `files`, each a name and its content.
fn zip(files: &[(&str, Vec<u8>)]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in files {
        let stored =
            zip::write::SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
        archive.start_file(*name, stored).unwrap();
        archive.write_all(bytes).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// Returns a big-endian MAT-file with a sparse 3 by 3 matrix `A`, in compressed sparse column form. Its three stored
/// values are 4, 0 and -1.
fn mat(row_indices: &[u8], column_starts: &[u8]) -> Vec<u8> {
    // A data element is a type code, a length, and data that is padded to 8 bytes. The codes used here are 1 for int8,
    // 2 for uint8, 6 for uint32 and 14 for a matrix.
    let element = |code: u32, data: &[u8]| {
        let padding = vec![0; data.len().next_multiple_of(8) - data.len()];
        [&code.to_be_bytes()[..], &(data.len() as u32).to_be_bytes(), data, &padding].concat()
    };
    // Array class 5 is sparse.
    let flags = element(6, &[0, 0, 0, 5, 0, 0, 0, 0]);
    let parts = [
        flags,
        element(2, &[3, 3]),
        element(1, b"A"),
        element(2, row_indices),
        element(2, column_starts),
        element(1, &[4, 0, 255]),
    ];
    [format!("{:126}MI", "MATLAB 5.0 MAT-file").into_bytes(), element(14, &parts.concat())].concat()
}

/// Returns a minimal workbook whose only sheet has the XML `cells` as its rows.
fn xlsx(cells: &str) -> Vec<u8> {
    xlsx_with_markup(cells, "")
}

/// Like [`xlsx`], with the XML `markup` after the rows.
fn xlsx_with_markup(cells: &str, markup: &str) -> Vec<u8> {
    let relationship = |kind: &str, target: &str| {
        format!(r#"<Relationships><Relationship Id="r" Type="x/relationships/{kind}" Target="{target}"/></Relationships>"#).into_bytes()
    };
    zip(&[
        ("_rels/.rels", relationship("officeDocument", "xl/workbook.xml")),
        (
            "xl/workbook.xml",
            br#"<workbook><sheets><sheet name="one" sheetId="1" r:id="r"/></sheets></workbook>"#.to_vec(),
        ),
        ("xl/_rels/workbook.xml.rels", relationship("worksheet", "worksheets/one.xml")),
        (
            "xl/worksheets/one.xml",
            format!("<worksheet><sheetData>{cells}</sheetData>{markup}</worksheet>").into_bytes(),
        ),
    ])
}

/// Returns valid files, each with its expected summary: an integer array, a string array, a scipy CSR matrix, a
/// MAT-file and a workbook.
fn samples() -> [(Vec<u8>, &'static str); 5] {
    let sparse = [
        ("indptr.npy", npy("|u1", "4,", &[0, 1, 1, 1])),
        ("indices.npy", npy("|i1", "1,", &[2])),
        ("shape.npy", npy(">i2", "2,", &[0, 3, 0, 3])),
    ];
    [
        (npy("|i1", "3, 2", &[0, 1, 1, 255, 5, 0]), "-1~1 0~1 0~5"),
        (npy("|S2", "2, 2", b"a\0bbbbc\0"), "a~bb bb~c"),
        (zip(&sparse), "1~3 2"),
        (mat(&[1, 2, 2], &[0, 2, 3, 3]), "1~2 2~3"),
        (xlsx(r#"<row r="3"><c r="B3"><v>5</v></c><c r="C3"><v>6.0</v></c></row>"#), "5~6"),
    ]
}

#[test]
fn arrays_and_sheets_are_read_also_when_compressed() {
    for (file, expected) in samples() {
        assert_eq!([read(&file).summary(), read(gzip(&file)).summary()], [expected; 2]);
    }
}

#[test]
fn truncation_is_refused_and_corruption_never_panics() {
    for (file, _) in samples() {
        // A very short prefix may pass for text, the last bytes may be padding, and 128 bytes are a MAT-file's header.
        for length in (20..file.len() - 8).filter(|&length| length != 128) {
            assert!(
                try_read(&file[..length], "cut", &ReadOptions::default()).is_err(),
                "{length} of {}",
                file.escape_ascii()
            );
        }
        for (index, byte) in (0..file.len()).zip([0, 0x39, 0xff].into_iter().cycle()) {
            let mut damaged = file.clone();
            damaged[index] = byte;
            let _ = try_read(damaged, "damaged", &ReadOptions::default());
        }
    }
}

#[test]
fn an_unsupported_sparse_matrix_is_refused_rather_than_read_in_part() {
    let matrix = |format: &[u8], data: Vec<u8>| {
        zip(&[
            ("format.npy", npy("|S3", "", format)),
            ("shape.npy", npy("|u1", "2,", &[2, 2])),
            ("data.npy", data),
            ("indptr.npy", npy("|u1", "3,", &[0, 1, 1])),
            ("indices.npy", npy("|u1", "1,", &[1])),
        ])
    };
    assert_refuses(&[
        (matrix(b"bsr", npy("|u1", "1, 1, 1", &[1])), "save its tocsr()"),
        (matrix(b"csr", npy("<c16", "1,", &[0; 16])), "dtype"),
    ]);
}

#[test]
fn false_sizes_bad_indices_and_unsupported_types_are_refused() {
    assert_refuses(&[
        (npy("<f8", "4000000000, 4000000000", &[0; 8]), "size that it declares"),
        (npy("<c16", "1, 1", &[0; 16]), "dtype"),
        (npy("|O", "1,", b"\x80\x04"), "pickle"),
        (mat(&[1, 2, 7], &[0, 2, 3, 3]), "do not fit"),
        (mat(&[1, 2, 2], &[0, 3, 2, 3]), "do not fit"),
    ]);
    // Even a tiny file may unpack to 256 MiB, but not without end.
    let mut allowance = crate::input::source::UnpackBudget::for_file(b"small");
    assert!(allowance.spend(255 << 20).is_ok() && allowance.read_all(&mut std::io::repeat(0)).is_err());
}

/// Returns an ods workbook whose only sheet has the XML `rows`.
fn ods(rows: &str) -> Vec<u8> {
    let content = format!(
        r#"<office:document-content><table:table table:name="one">{rows}</table:table></office:document-content>"#
    );
    zip(&[
        ("mimetype", b"application/vnd.oasis.opendocument.spreadsheet".to_vec()),
        ("META-INF/manifest.xml", b"<manifest/>".to_vec()),
        ("content.xml", content.into_bytes()),
    ])
}

fn ods_number(number: u32, attributes: &str) -> String {
    format!(r#"<table:table-cell office:value-type="float" office:value="{number}" {attributes}/>"#)
}

#[test]
fn merged_cells_fill_their_rows_and_hidden_rows_are_read() {
    let rows = r#"<row><c><v>1</v></c><c><v>5</v></c></row><row hidden="1"><c r="B2"><v>6</v></c></row>"#;
    let in_xlsx = xlsx_with_markup(rows, r#"<mergeCells><mergeCell ref="A1:A2"/></mergeCells>"#);
    let in_ods = ods(&format!(
        r#"<table:table-row>{}{}</table:table-row>
        <table:table-row table:visibility="collapse"><table:covered-table-cell/>{}</table:table-row>"#,
        ods_number(1, r#"table:number-rows-spanned="2""#),
        ods_number(5, ""),
        ods_number(6, "")
    ));
    for reading in [in_xlsx, in_ods].map(read) {
        assert_eq!((reading.summary().as_str(), reading.has_remark("hidden rows")), ("1~5 1~6", true));
    }
}

#[test]
fn a_formula_without_a_value_is_refused_where_it_matters() {
    let first_row = "<row><c><v>1</v></c><c><v>5</v></c></row>";
    assert_refuses(&[(
        xlsx(&format!("{first_row}<row><c><f>A1</f></c><c><f>B1+1</f><v/></c></row>")),
        "formula in row 2",
    )]);
    let beside = read(xlsx(&format!("{first_row}<row><c><v>1</v></c><c><v>6</v></c><c><f>B1</f></c></row>")));
    assert_eq!((beside.summary().as_str(), beside.has_remark("formula in row 2")), ("1~5 1~6", true));
}

#[test]
fn a_date_among_names_draws_a_warning() {
    let word = |text: &str| format!(r#"<c t="inlineStr"><is><t>{text}</t></is></c>"#);
    let genes = String::from_iter(
        ["TP53", "MYC", "EGFR"].map(|gene| format!("<row>{}{}</row>", word(gene), word("AKT1"))),
    );
    let file = xlsx(&format!(r#"{genes}<row><c t="d"><v>2020-09-02</v></c>{}</row>"#, word("MYC")));
    assert!(read(file).has_remark("row 4 has the date"));
}

#[test]
fn repeated_rows_count_against_the_limit() {
    let cell = ods_number(1, r#"table:number-columns-repeated="9000""#);
    assert_refuses(&[(
        ods(&format!(r#"<table:table-row table:number-rows-repeated="9000">{cell}</table:table-row>"#)),
        "limit",
    )]);
}

#[test]
fn duplicate_entries_are_summed_and_index_vectors_are_joined() {
    let indices =
        [("row.npy", npy("|u1", "4,", &[0, 1, 0, 1])), ("col.npy", npy("|u1", "4,", &[1, 2, 1, 2]))];
    let rest = [("shape.npy", npy("|u1", "2,", &[3, 3])), ("data.npy", npy("|i1", "4,", &[1, 5, 1, 251]))];
    let matrix = zip(&[indices.clone(), rest].concat());
    assert_eq!(read(&matrix).summary(), "1~2 3");
    let heavy = ReadOptions { edge_filters: vec!["weight=2".into()], ..ReadOptions::default() };
    assert_eq!(read_with(&matrix, &heavy).summary(), "1~2 3");
    assert_eq!(read(zip(&indices)).summary(), "0~1 1~2");
}
