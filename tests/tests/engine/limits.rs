use grasp_engine::{ErrorKind, Extended, Format, Limits, Resource, Workspace};

use crate::expr;

/// Runs on a stack far too small for any recursion on the depth.
#[test]
fn deep_input_needs_no_stack() {
    let work = || {
        let (depth, mut workspace) = (3000, Workspace::new());
        for (open, close) in [
            ("sin(", ")"),
            ("a*(1+", ")"),
            ("1/(1+", ")"),
            ("2^(", ")"),
            ("-(a-", ")"),
            ("sin^2 ", ""),
            ("|1+", "|"),
            ("if(c, 1, ", ")"),
            ("max(c, ", ")"),
            ("Log[2, ", "]"),
            ("log_{", "} 2"),
            (r"\frac{1}{1+", "}"),
            (r"\sqrt ", ""),
            (r"\left(2^{", r"}\right)"),
            ("{1 \\over ", "}"),
        ] {
            let deep = workspace.parse(&(open.repeat(depth) + "a" + &close.repeat(depth))).unwrap();
            assert_eq!(workspace.parse(&deep.format(Format::GroupedText)).as_ref(), Ok(&deep));
            assert!(deep.format(Format::Latex).len() > depth && deep.format(Format::Dot).len() > depth);
            assert_eq!(workspace.diff(&(&deep * expr("x")), "x"), workspace.eval(&deep, &[]));
            let renamed = workspace.replace(&deep, &expr("a"), &expr("b"));
            assert_eq!(renamed, workspace.eval(&deep.with_values(&[("a", &expr("b"))]), &[]));
            assert!(workspace.compile(&[deep], &["a", "c"]).is_ok());
        }
    };
    std::thread::Builder::new().stack_size(192 << 10).spawn(work).unwrap().join().unwrap();
}

#[test]
fn huge_answers_are_refused_before_the_work() {
    let mut workspace = Workspace::new();
    for text in ["9^9^9^9", "1e999999999999", "(10^12)!", "binomial(10^12, 10^11)"] {
        assert_eq!(workspace.eval(&expr(text), &[]).unwrap_err().kind(), ErrorKind::Limit(Resource::Bits), "{text}");
    }
    assert_eq!(workspace.expand(&expr("(a+b+c+d)^100000")).unwrap_err().kind(), ErrorKind::Limit(Resource::Tokens));
    assert!(workspace.interrupt().steps() < 1_000_000);
}

#[test]
fn a_monomial_costs_nothing_for_the_names_that_it_lacks() {
    let sum = expr(&(0..20_000).map(|k| format!("x{k}")).collect::<Vec<_>>().join("+"));
    let mut workspace = Workspace::with_limits(Limits::default().with_tokens(400_000));
    assert_eq!(workspace.factor(&sum).unwrap().variables().len(), 20_000);
}

#[test]
fn another_thread_stops_long_work() {
    let mut workspace = Workspace::with_limits(Limits::default().with_steps(u64::MAX));
    let (interrupt, endless) = (
        workspace.interrupt(),
        workspace.parse_recurrence("a(n) = 1/(1 + a(n-1)) - a(n-1)/(1 + a(n-1)); a(0) = 2").unwrap(),
    );
    std::thread::spawn(move || {
        while interrupt.steps() < 1_000_000 {
            std::thread::yield_now();
        }
        interrupt.raise();
    });
    assert_eq!(workspace.nth_term(&endless, &expr("10^12")).unwrap_err().kind(), ErrorKind::Interrupted);
}

#[test]
fn analysis_of_deep_input_needs_no_stack() {
    let work = || {
        let mut workspace = Workspace::with_limits(Limits::default().with_steps(100_000_000));
        for (open, close) in [("sin(", ")"), ("1/(1+", ")"), ("exp(-", ")"), ("x*(1+", ")"), ("abs(1-", ")")] {
            let deep = workspace.parse(&(open.repeat(1000) + "x" + &close.repeat(1000))).unwrap();
            let [zero, one] = [0.into(), 1.into()];
            let outcomes = [
                workspace.integrate(&deep, "x").map(drop),
                workspace.integrate_f64(&deep, "x", &zero, &one).map(drop),
                workspace.limit(&deep, "x", &zero, None).map(drop),
                workspace.expansion(&deep, "x", &zero, 2, None).map(drop),
                workspace.sum(&deep, "x", &one, &Extended::from(expr("n"))).map(drop),
            ];
            for error in outcomes.into_iter().filter_map(Result::err) {
                assert!(matches!(error.kind(), ErrorKind::Limit(_) | ErrorKind::Unsupported), "{open}: {error}");
            }
        }
    };
    std::thread::Builder::new().stack_size(192 << 10).spawn(work).unwrap().join().unwrap();
}
