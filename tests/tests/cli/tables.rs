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
