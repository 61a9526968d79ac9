//! For each notation, a property that holds of any text. The fuzz targets and the tests both check these.

pub mod analysis;
pub mod functions;

use grasp_engine::{
    Domain, Error, ErrorKind, Expr, Format, Limits, Matrix, Method, Region, SolveOptions, Triangulation, Workspace,
};

/// Runs the Rust examples of the manual.
#[cfg(doctest)]
#[doc = concat!(include_str!("../../README.md"), include_str!("../../docs/embedding.md"))]
struct Manual;

type Outcome<T = ()> = Result<T, Error>;

/// A property panics if it fails. An error means that the text was refused, which is allowed.
pub type Property = fn(&str) -> Outcome;

/// Each property, under the name of its fuzz target.
pub const PROPERTIES: [(&str, Property); 13] = [
    ("formula", formula),
    ("latex", latex),
    ("rpn", rpn),
    ("simplify", simplify),
    ("equation", equation),
    ("pair", pair),
    ("word", word),
    ("recurrence", recurrence),
    ("steps", steps),
    ("matrix", matrix),
    ("integral", analysis::integral),
    ("sum", analysis::sum),
    ("limit", analysis::limit),
];

/// Limits that keep each case quick.
fn workspace() -> Workspace {
    Workspace::with_limits(Limits::default().with_tokens(50_000).with_bits(20_000).with_steps(30_000_000))
}

/// Passes on a refusal for size or for want of a method, and takes any other error as a fault.
fn sure<T>(outcome: Outcome<T>, case: &str) -> Outcome<T> {
    outcome.inspect_err(|error| {
        assert!(matches!(error.kind(), ErrorKind::Limit(_) | ErrorKind::Unsupported), "{case}: {error}")
    })
}

/// Asserts that `new` has the value of `old` wherever that is defined, at points of either sign.
pub fn keeps_value(old: &Expr, new: &Expr) {
    let (mut workspace, both) = (workspace(), old + new);
    for signs in [0b0000, 0b1111, 0b0101] {
        let coordinate = |k: usize| Expr::from((37 + 41 * k as i64) * (1 - 2 * (signs >> (k % 4) & 1))) / 59;
        let values: Vec<Expr> = (0..both.variables().len()).map(coordinate).collect();
        let point: Vec<_> = both.variables().into_iter().zip(&values).collect();
        let mut size = |expr: &Expr| {
            workspace.eval_f64(&"abs(z)".parse::<Expr>()?.with_values(&[("z", &expr.with_values(&point))]), &[])
        };
        let Ok(scale) = size(old) else { continue };
        if let Ok(gap) = sure(size(&(old - new)), &format!("{old} became {new}")) {
            assert!(gap <= 1e-12 * scale, "{old} became {new}, which differs by {gap} at {point:?}");
        }
    }
}

/// Text reads back as the same tokens, and so does a derivative, with the same value.
pub fn formula(text: &str) -> Outcome {
    let mut workspace = workspace();
    let expr = workspace.parse(text)?;
    assert!(workspace.slips().iter().filter_map(|slip| slip.span()).all(|span| text.get(span).is_some()), "{text}");
    keeps_value(&expr, &expr.with_decimals());
    assert_eq!(sure(workspace.parse(&expr.format(Format::GroupedText)), text)?, expr);
    assert_eq!(sure(workspace.parse(&expr.to_string()), text)?.to_string(), expr.to_string());
    let latex = expr.format(Format::Latex);
    assert_eq!(latex.matches('{').count(), latex.matches('}').count());
    let derivative = workspace.diff(&expr, "x")?;
    let mut direct = String::new();
    sure(workspace.diff_text(text, &["x"], 1, &mut direct), text)?;
    assert_eq!(direct, derivative.to_string(), "{text}");
    keeps_value(&derivative, &sure(workspace.parse(&derivative.to_string()), text)?);
    Ok(())
}

/// A fault or a slip has its place in the LaTeX as typed. What is read reads back with its value, as text and as LaTeX.
pub fn latex(text: &str) -> Outcome {
    let mut workspace = workspace();
    workspace.always_read_latex(true);
    let is_place = |span: Option<std::ops::Range<usize>>| span.is_none_or(|span| text.get(span).is_some());
    for outcome in [workspace.parse_matrix(text).map(drop), workspace.parse_recurrence(text).map(drop)] {
        assert!(outcome.err().is_none_or(|error| is_place(error.span())), "{text}");
    }
    let expr = workspace.parse(text).inspect_err(|error| assert!(is_place(error.span()), "{text}"))?;
    assert!(workspace.slips().iter().all(|slip| is_place(slip.span())), "{text}");
    // Only a lone letter is sure to read back as the same name.
    if expr.variables().iter().all(|name| name.len() == 1 && !"_dfgh".contains(name)) && !text.contains("root") {
        keeps_value(&expr, &sure(workspace.parse(&expr.format(Format::Latex)), text)?);
    }
    workspace.always_read_latex(false);
    keeps_value(&expr, &sure(workspace.parse(&expr.to_string()), text)?);
    Ok(())
}

/// Postfix text reads back as the same tokens.
pub fn rpn(text: &str) -> Outcome {
    let mut workspace = workspace();
    workspace.allow_any_function(true);
    let expr = workspace.parse_rpn(text)?;
    assert_eq!(sure(workspace.parse_rpn(&expr.format(Format::Rpn)), text)?, expr);
    Ok(())
}

/// Every form keeps the value.
pub fn simplify(text: &str) -> Outcome {
    let mut workspace = workspace();
    let expr = workspace.parse(text)?;
    for form in [Workspace::simplify, Workspace::expand, Workspace::cancel, Workspace::factor] {
        keeps_value(&expr, &form(&mut workspace, &expr)?);
    }
    workspace.series(&expr, "x", 3).map(drop)
}

/// Every root satisfies its equation, unless a note says that it may not.
pub fn equation(text: &str) -> Outcome {
    let mut workspace = workspace();
    let equations = workspace.parse_equations(text)?;
    let unknowns: &[&str] = if equations.len() == 1 { &["x"] } else { &["x", "y"] };
    let rounded = workspace.solve_with(&equations, unknowns, &SolveOptions::default().approximately());
    let [expr] = &equations[..] else { return rounded.map(drop) };
    let solution = workspace.solve(expr, "x", Domain::Complex)?;
    for root in solution.roots().iter().filter(|_| solution.notes().is_empty()) {
        keeps_value(&(expr.with_values(&[("x", root.value())]) + 1), &1.into());
    }
    Ok(())
}

/// A normal form reduces to itself.
pub fn pair(text: &str) -> Outcome {
    let mut workspace = workspace();
    let normal = workspace.pair_reduce(text)?;
    // A lone capital is a variable within a term, but a word when it is the whole text.
    let wrapped = format!("I({})", normal.format(Format::GroupedText));
    assert_eq!(sure(workspace.pair_reduce(&wrapped), text)?, normal);
    workspace.pair_eval(text).map(drop)
}

/// A word's rank leads back to it.
pub fn word(text: &str) -> Outcome {
    let (triangulation, mut workspace) = (text.parse::<Triangulation>()?, workspace());
    let rank = workspace.rank_triangulation(&triangulation)?;
    assert_eq!(workspace.triangulations_from(triangulation.sides(), &rank, 1)?.advance(), Some(&triangulation));
    Ok(())
}

/// Both methods, the distant term and the generating function agree with plain iteration.
pub fn recurrence(text: &str) -> Outcome {
    let mut workspace = workspace();
    let recurrence = workspace.parse_recurrence(text)?;
    let (terms, first) = (workspace.terms(&recurrence, 6)?, recurrence.first_index());
    keeps_value(&terms[5], &sure(workspace.nth_term(&recurrence, &(first + 5).into()), text)?);
    for method in [Method::Series, Method::Characteristic] {
        let form = workspace.explain_closed_form(&recurrence, method)?;
        let index = form.term().variables()[0];
        // With no start value, the constants of a closed form are not the first terms.
        for (term, n) in
            terms.iter().zip(first..).filter(|_| recurrence.equations().len() > 1 && form.notes().len() == 1)
        {
            keeps_value(term, &form.value().with_values(&[(index, &n.into())]));
        }
    }
    workspace.generating_function(&recurrence).map(drop)
}

/// The table of counts agrees with the series of the sections.
pub fn steps(text: &str) -> Outcome {
    let mut workspace = workspace();
    let lattice = workspace.parse_lattice(text)?;
    let table = workspace.path_table(&lattice, &[3, 3], Region::Everywhere)?;
    keeps_value(&table.values()[15], &sure(workspace.count_paths(&lattice, &[3, 3], Region::Everywhere), text)?);
    for (k, row) in (0..).zip(table.values().chunks(4)).filter(|_| !text.contains(['-', '−'])) {
        let section = workspace.section(&lattice, k)?;
        sure(workspace.series(&section, "y", 4), text)?.iter().zip(row).for_each(|(a, b)| keeps_value(a, b));
    }
    Ok(())
}

/// The product of two matrices, as written.
pub fn times(a: &Matrix, b: &Matrix) -> Matrix {
    let entry = |row: &[Expr], column: usize| row.iter().zip(b.rows()).map(|(x, below)| x * &below[column]).sum();
    let width = b.entries().len() / b.rows().len();
    Matrix::new(a.rows().map(|row| (0..width).map(|column| entry(row, column)).collect()).collect()).unwrap()
}

/// Both inverses satisfy `x*a*x = x`, and the Moore-Penrose inverse also `a*x*a = a`.
pub fn matrix(text: &str) -> Outcome {
    let mut workspace = workspace();
    let a = workspace.parse_matrix(text)?;
    let (x, drazin) = (workspace.pinv(&a)?, workspace.drazin(&a));
    let sandwiches = [(&a, x.matrix()), (x.matrix(), &a)].into_iter().chain(drazin.iter().map(|x| (x.matrix(), &a)));
    for (outer, inner) in sandwiches.filter(|_| a.entries().len() <= 16) {
        for (got, want) in times(&times(outer, inner), outer).entries().iter().zip(outer.entries()) {
            assert_eq!(sure(workspace.cancel(&(got - want)), text)?, 0.into(), "{text}");
        }
    }
    Ok(())
}
