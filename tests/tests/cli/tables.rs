//! Tables as people save them.

use crate::{feed, savings};

#[test]
fn a_table_keeps_its_cells_its_separator_and_its_decimal_mark() {
    for (table, wanted) in [
        ("x,note\n1.50,\"a,\nb\"\n,none\n", "x,note,result\n1.50,\"a,\nb\",3\n,none,\n"),
        ("Run of May\n\n X ;y\n0,25;1\n", " X ;y;result\n0,25;1;0,5\n"),
        ("sep=|\nX|x\n1|2\n", "X|x|result\n1|2|4\n"),
        ("y\tx\n1\t 1e-9\n", "y\tx\tresult\n1\t 1e-9\t2e-9\n"),
        ("x,y\n\"0,25\",1\n", "x,y,result\n\"0,25\",1,\"0,5\"\n"),
    ] {
        let run = feed("eval 2x --csv -", table);
        assert_eq!((run.status, &*run.out), (0, wanted), "{}", run.err);
    }
    for bytes in savings("é,I\n1,2\n3,4\n") {
        assert_eq!(feed("eval é*I*k k=10 --csv - --as p", bytes).out, "é,I,p\n1,2,20\n3,4,120\n");
    }
}

#[test]
fn a_faulty_row_is_named_and_kept() {
    let run = feed("eval 1/x --csv -", "x,y\n2,1\nten,1\n0,1\n1,2,3\n4,1\n");
    assert_eq!((run.status, &*run.out), (1, "x,y,result\n2,1,0.5\nten,1,\n0,1,NaN\n1,2,3,\n4,1,0.25\n"));
    assert!(["line 3: `ten`", "line 4", "line 5"].iter().all(|place| run.err.contains(place)));
}

#[test]
fn what_is_ambiguous_names_its_flag() {
    for (table, cause) in [
        ("x;y\n1.234;2\n", "--decimal"),
        ("x,result\n1,2\n", "--as"),
        ("y,z\n1,2\n", "no column is named `x`"),
        ("x,x\n1,2\n", "both"),
    ] {
        let run = feed("eval x --csv -", table);
        assert!(run.status == 1 && run.out.is_empty() && run.err.contains(cause), "{run:?}");
    }
}

#[test]
fn quoted_line_ends_survive_the_cuts_between_chunks() {
    let (rows, wanted): (String, String) =
        (0..30_000).map(|k| (format!("\"a\nb\",{k}\n"), format!("\"a\nb\",{k},{}\n", k + 1))).unzip();
    assert!(feed("eval x+1 --csv - --jobs 3", format!("note,x\n{rows}")).out == format!("note,x,result\n{wanted}"));
}

#[test]
fn matrices_are_read_from_tables_and_written_without_formulas() {
    for table in ["0.5,0\n0,-s\n", "My matrix;\n0,5;0\n;\n0;-s\n", "0.5\t0\t\n0\t\"-s\"\t\n"] {
        assert_eq!(feed("pinv --csv - --format csv", table).out, "2,0\n0,(-1/s)\n");
    }
    for table in ["1,2\n3\n", "1,2\n3,n/a\n"] {
        assert!(feed("pinv --csv -", table).err.starts_with("error: line 2"));
    }
}

/// One way to save the numbers 0.5, -1200 and so on under a header.
struct Saving {
    name: &'static str,
    separator: &'static str,
    header: fn(&str) -> String,
    cell: fn(f64) -> String,
    /// What the message holds, if the table cannot be read.
    cause: Option<&'static str>,
}

/// The size of a number, with these marks between its thousands and before its fraction.
fn grouped(value: f64, group: &str, decimal: &str) -> String {
    let plain = value.abs().to_string();
    let (whole, fraction) =
        plain.split_once('.').map_or((&*plain, String::new()), |(whole, rest)| (whole, format!("{decimal}{rest}")));
    let groups = Vec::from_iter(whole.as_bytes().rchunks(3).rev().map(|digits| str::from_utf8(digits).unwrap()));
    format!("{}{}{fraction}", if value < 0.0 { "-" } else { "" }, groups.join(group))
}

const PLAIN: Saving = Saving {
    name: "plain",
    separator: ",",
    header: |name| format!("{name} (kg)"),
    cell: |value| value.to_string(),
    cause: None,
};

const SAVINGS: [Saving; 13] = [
    PLAIN,
    Saving { name: "units in square brackets", header: |name| format!("{name} [m/s]"), ..PLAIN },
    Saving {
        name: "a header as a comment",
        header: |name| if name == "n" { "# n".into() } else { name.into() },
        ..PLAIN
    },
    Saving { name: "tabs", separator: "\t", ..PLAIN },
    Saving { name: "aligned", separator: " ", cell: |value| format!("{value:>12}"), ..PLAIN },
    Saving {
        name: "a space before a quote",
        separator: ", ",
        cell: |value| format!("\"{}\"", grouped(value, ",", ".")),
        ..PLAIN
    },
    Saving { name: "German", separator: ";", cell: |value| grouped(value, ".", ","), ..PLAIN },
    Saving { name: "French", separator: ";", cell: |value| grouped(value, "\u{a0}", ","), ..PLAIN },
    Saving {
        name: "accounts",
        cell: |value| if value < 0.0 { format!("(${})", -value) } else { format!("${value}") },
        ..PLAIN
    },
    Saving {
        name: "per cent",
        cell: |value| if value.fract() == 0.0 { value.to_string() } else { format!("{}%", 100.0 * value) },
        ..PLAIN
    },
    Saving {
        name: "nothing settles the mark",
        cell: |value| format!("\"{}\"", grouped(value.trunc(), ",", "")),
        cause: Some("--decimal"),
        ..PLAIN
    },
    Saving {
        name: "an error",
        cell: |value| if value < 0.0 { "#REF!".into() } else { value.to_string() },
        cause: Some("#REF!"),
        ..PLAIN
    },
    Saving {
        name: "two marks",
        separator: ";",
        cell: |value| grouped(value, "", if value < 0.0 { "," } else { "." }),
        cause: Some("--decimal"),
        ..PLAIN
    },
];

#[test]
fn each_way_to_save_gives_the_clean_result_or_names_the_cause() {
    let rows = [[0.0, 0.25], [1.0, -7.75], [2.0, 240.25], [3.0, -7447.75]];
    for Saving { name, separator, header, cell, cause } in SAVINGS {
        let lines = rows.map(|row| row.map(cell).join(separator));
        let text = format!("{}\n{}\n", ["n", "x"].map(header).join(separator), lines.join("\n"));
        for (arguments, clean) in
            [("eval 4x --csv -", "1 -31 961 -29791"), ("pinv --csv -", ""), ("guess --file -", "")]
        {
            let run = feed(arguments, text.as_str());
            match cause {
                Some(cause) => assert!(run.status == 1 && run.err.contains(cause), "{name}: {arguments}: {run:?}"),
                None if clean.is_empty() => {
                    let wanted = feed(arguments, "0,0.25\n1,-7.75\n2,240.25\n3,-7447.75\n");
                    assert_eq!((run.status, wanted.status, &run.out), (0, 0, &wanted.out), "{name}: {}", run.err);
                }
                None => {
                    let results = run.out.lines().skip(1).filter_map(|line| line.rsplit([',', ';', '\t', ' ']).next());
                    assert_eq!((run.status, &*Vec::from_iter(results).join(" ")), (0, clean), "{name}: {}", run.err);
                }
            }
        }
    }
}

#[test]
fn a_missing_value_is_empty_in_a_table_and_named_in_a_matrix_or_a_sequence() {
    for mark in ["NA", "#N/A", "n/a", "NaN", "null", "\"\""] {
        let text = format!("n (1),x (m)\n0,1\n1,{mark}\n2,4\n");
        assert_eq!(feed("eval x --csv -", text.as_str()).out, format!("n (1),x (m),result\n0,1,1\n1,{mark},\n2,4,4\n"));
        for arguments in ["pinv --csv -", "guess --file -"] {
            let run = feed(arguments, text.as_str());
            assert!(run.status == 1 && run.err.contains("error: line 3"), "{mark}: {run:?}");
        }
    }
}

#[test]
fn a_named_encoding_is_used_by_every_reader() {
    // `вес`, in Windows-1251.
    let name = [0xe2, 0xe5, 0xf1];
    let with_name = |rest: &str| [&name, rest.as_bytes()].concat();
    assert_eq!(feed("eval 2вес --csv - --encoding cp1251", with_name("\n21\n")).out, "вес,result\n21,42\n");
    assert_eq!(feed("pinv --csv - --encoding windows-1251", with_name("\n")).out, "[[1/вес]]\n");
    assert_eq!(feed("diff --file - --encoding CP1251", with_name("^2\n")).out, "2*вес\n");
    assert!(
        feed("guess --file - --column вес --encoding 1251", with_name("\n1\n2\n4\n8\n"))
            .out
            .starts_with("a(n) = 2*a(n - 1)")
    );
    assert!(
        feed("diff --file - --encoding utf-8", with_name("\n")).err.contains("line 1: standard input is not in UTF-8")
    );
    assert_eq!(feed("diff --file - --encoding klingon", "").status, 2);
}

#[test]
fn a_doubtful_number_beyond_the_opening_rows_is_refused() {
    let run = feed("eval x --csv -", format!("x,y\n{}\"1,200\",a\n", "1,a\n".repeat(2000)));
    assert!(run.status == 1 && run.out.ends_with("\"1,200\",a,\n") && run.err.contains("line 2002"), "{}", run.err);
}
