//! What every command promises.

use std::io::Read;
use std::process::{Command, Stdio};

use crate::{GRASP, feed, grasp, savings};

#[test]
fn each_kind_of_failure_has_its_status_and_names_its_cause() {
    for (arguments, status, cause) in [
        ("eval 1/0", 1, "division by zero"),
        ("diff 'sine(x)'", 1, "did you mean `sin`"),
        ("diff x*y", 2, "name the variable"),
        ("eval x --flaot", 2, "--float"),
        ("eval 1 --format svg", 2, "text, latex"),
        ("eval 2^100 --max-bits 64", 3, "--max-bits"),
        ("diff 'sin(sin(x))' --order 9 --max-tokens 100", 3, "--max-tokens"),
        ("factor x^40-x-1 --max-steps 1e4", 3, "--max-steps"),
        (
            "rsolve 'a(n) = 1/(1 + a(n-1)^2) - 1; a(0) = 0' --nth 1e15 --max-steps 1e19 --max-bits 1e12 --timeout 0.05",
            3,
            "--timeout",
        ),
        ("triangulate 2", 1, "3 sides or more"),
        ("triangulate 5 --nth 5", 1, "from 0 to 4"),
        ("triangulate 30 --format svg", 1, "--random"),
        ("rsolve 'a(n) = a(n-1)^2'", 1, "--terms"),
        ("lattice '(1,1) (2,0)' --start 1", 1, "needs 2"),
        ("pinv '[1, 2; 3, 1/0]'", 1, "row 2, column 2"),
    ] {
        let run = grasp(arguments);
        assert!(run.status == status && run.out.is_empty() && run.err.contains(cause), "{arguments}: {run:?}");
    }
}

#[test]
fn an_expression_may_start_with_a_minus_sign() {
    assert_eq!(grasp("eval -x^2 x=-3 --float").out, "-9\n");
    assert_eq!(grasp("gcd -x^2+1 -x-1").out, "x + 1\n");
}

#[test]
fn a_bad_line_keeps_its_place_and_the_run_goes_on() {
    let run = feed("eval --file -", "1+1\n\n# note\n1/0\n9^9^9^9\n2x+3\n");
    let starts: Vec<_> = run.out.lines().map(|line| line.split(':').next().unwrap()).collect();
    assert_eq!((run.status, starts), (3, vec!["2", "error", "error", "2*x + 3"]));
    assert!(run.err.contains("line 4") && run.err.contains("line 5"));
}

#[test]
fn lines_keep_their_order_on_any_number_of_threads() {
    let (input, wanted): (String, String) =
        (3..20_000).map(|k| (format!("x^{k}\n"), format!("{k}*x^{}\n", k - 1))).unzip();
    for jobs in [1, 5] {
        assert!(feed(&format!("diff x --file - --jobs {jobs}"), input.clone()).out == wanted);
    }
}

#[test]
fn files_read_alike_however_they_were_saved() {
    for bytes in savings("é²\n2·é\n") {
        assert_eq!(feed("diff --file -", bytes).out, "2*é\n2\n");
    }
    for bytes in savings("# b-file\n1 1\n2 2\n3 4\n4 8\n") {
        assert_eq!(feed("guess --file -", bytes).out, "a(n) = 2*a(n - 1); a(1) = 1\n");
    }
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let mut child =
        Command::new(GRASP).args(["triangulate", "40"]).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty());
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_reported() {
    let output =
        Command::new(GRASP).args(["eval", "1"]).stdout(std::fs::File::create("/dev/full").unwrap()).output().unwrap();
    assert!(output.status.code() == Some(1) && output.stderr.starts_with(b"error: cannot write"));
}

#[test]
fn json_is_json_for_every_kind_of_result() {
    for arguments in [
        "diff é^2",
        "eval pi --float",
        "rpn x+1",
        "solve x^2=2",
        "simplify x+x --steps",
        "divide x^2 x+1",
        "pair check S=I --steps",
        "triangulate 3",
        "pinv [s,1] --steps",
        "rsolve a(n)=2a(n-1)",
        "guess 1,2,4",
        "lattice (1,0)(0,1)",
        "lattice (1,0,1) --table 1,1,1",
        "hessian x*y",
    ] {
        assert!(
            serde_json::from_str::<serde_json::Value>(&grasp(&format!("{arguments} --format json")).out).is_ok(),
            "{arguments}"
        );
    }
}

#[test]
fn each_line_of_json_is_json_errors_included() {
    let kinds = |run: crate::Run| {
        let values = run.out.lines().map(|line| serde_json::from_str::<serde_json::Value>(line).unwrap());
        Vec::from_iter(values.map(|value| value["kind"].as_str().unwrap_or("result").to_owned()))
    };
    let lines = "1\n1+\n1/0\n9^9^9^9\n\"\\\n";
    assert_eq!(kinds(feed("eval --file - --format json", lines)), ["result", "syntax", "undefined", "limit", "syntax"]);
    assert_eq!(kinds(grasp("diff 'x*y' --format json")), ["usage"]);
    assert_eq!(kinds(grasp("pinv --csv missing.csv --format json")), ["invalid"]);
}
