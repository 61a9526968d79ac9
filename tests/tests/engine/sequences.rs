use grasp_engine::{Expr, Method, Region, Workspace};

use crate::expr;
use crate::generate::{Dice, holds};

fn joined(exprs: &[Expr]) -> String {
    exprs.iter().map(Expr::to_string).collect::<Vec<_>>().join(", ")
}

#[test]
fn closed_forms_are_those_of_the_textbook() {
    for (problem, wanted) in [
        ("a(n) = a(n-1) - a(n-2); a(0)=0; a(1)=1", "a(n) = 2*sqrt(3)*sin(pi*n/3)/3"),
        ("u[k+1] = u[k] + (k+1)^2; u[0]=0", "u(k) = k*(k + 1)*(2*k + 1)/6"),
        ("u(n) = u(n-1) + n(n+1)^2; u(0)=0", "u(n) = n*(n + 1)*(n + 2)*(3*n + 5)/12"),
        ("a(n) = 5a(n-1) - 6a(n-2)", "a(n) = C0*3^n + C1*2^n"),
        ("a(n) = 5a(n-1) - 6a(n-2); a(0)=2; a(3)=35", "a(n) = 3^n + 2^n"),
        ("x_n = 1.05x_{n-1} + 100; x_2020 = 1000", "x(n) = 3000*(21/20)^(n - 2020) - 2000"),
        ("(n+2)c(n+1) = (4n+2)c(n); c(0)=1", "c(n) = factorial(2*n)/(factorial(n)*factorial(n + 1))"),
        ("a(n) = a(n-2); a(1) = a(2) = 7", "a(n) = 7"),
        ("a(n) = a(n-1) + binomial(n, 2); a(0)=0", "a(n) = (n^3 - n)/6"),
        ("a(n) = n*a(n-1) + n!; a(0)=1", "a(n) = factorial(n + 1)"),
        ("a(n) = a(n-1) + a(n-2); a(0)=0; a(1)=1; a(10)=56", "a(10) = 56 clashes with the recurrence, which gives 55"),
        (
            "(n-3)a(n) = a(n-1); a(0)=1",
            "the leading coefficient or a divisor vanishes at n = 3, so a(3) is not defined; give it as a start value",
        ),
    ] {
        let mut workspace = Workspace::new();
        let form = workspace.parse_recurrence(problem).and_then(|recurrence| workspace.closed_form(&recurrence));
        assert_eq!(form.map_or_else(|error| error.to_string(), |form| form.to_string()), wanted);
    }
}

#[test]
fn the_index_is_no_parameter_to_assume_anything_of() {
    let mut workspace = Workspace::new();
    let recurrence = workspace.parse_recurrence("n*p*a(n) = a(n-1); a(0)=1").unwrap();
    assert_eq!(workspace.closed_form(&recurrence).unwrap().notes(), ["holds for n >= 0", "assuming p != 0"]);
}

#[test]
fn every_method_agrees_with_iteration_under_repeated_roots_and_resonance() {
    holds(
        40,
        (|mut dice: Dice| {
            let (root, first) = (dice.roll(1, 2) * (2 * dice.roll(0, 1) - 1), dice.roll(0, 2));
            let others: [&[i64]; 5] = [&[1, -3], &[1, 0, 1], &[1, -1, -1], &[1, 0, -1, -1], &[1, -root]];
            let mut characteristic = vec![1i64];
            for factor in [&[1, -root][..], others[dice.roll(0, 4) as usize], others[dice.roll(0, 4) as usize]] {
                let at = |k: usize| (0..=k).filter_map(|i| Some(characteristic.get(i)? * factor.get(k - i)?)).sum();
                characteristic = (0..characteristic.len() + factor.len() - 1).map(at).collect();
            }
            let (order, slope, wave) = (characteristic.len() - 1, dice.roll(0, 2), dice.roll(0, 1));
            let mut terms: Vec<i128> = (0..order).map(|_| dice.roll(-5, 5).into()).collect();
            let left: Vec<_> = characteristic.iter().enumerate().map(|(k, c)| format!("({c})*a(n-{k})")).collect();
            let starts: String = terms.iter().zip(first..).map(|(term, n)| format!("; a({n}) = {term}")).collect();
            for n in first + order as i64..first + 60 {
                let right = i128::from(slope * n) * i128::from(root).pow(n as u32)
                    + i128::from(wave * [1, 0, -1, 0][n as usize % 4]);
                terms.push(
                    right
                        - characteristic[1..]
                            .iter()
                            .zip(terms.iter().rev())
                            .map(|(&c, term)| i128::from(c) * term)
                            .sum::<i128>(),
                );
            }
            let mut workspace = Workspace::new();
            let recurrence = workspace
                .parse_recurrence(&format!("{} = {slope}*n*({root})^n + {wave}*cos(pi*n/2){starts}", left.join("+")))
                .unwrap();
            let (terms, last) = (terms.into_iter().map(Expr::from).collect::<Vec<_>>(), Expr::from(first + 59));
            for method in [Method::Characteristic, Method::Series] {
                let form = workspace.explain_closed_form(&recurrence, method).unwrap();
                let at_last = workspace.eval(&expr(&form.value().to_string()), &[("n", &last)]).unwrap();
                assert_eq!(workspace.simplify(&at_last).as_ref(), Ok(&terms[59]), "{form}");
            }
            assert_eq!(workspace.nth_term(&recurrence, &last).as_ref(), Ok(&terms[59]));
            let function = workspace.generating_function(&recurrence).unwrap();
            assert_eq!(workspace.series(&function, "z", 60 + first as usize).unwrap()[first as usize..], terms);
            let guessed = workspace.guess(&terms[..40], first).unwrap();
            assert_eq!(workspace.nth_term(guessed.recurrence(), &last).as_ref(), Ok(&terms[59]));
        }) as fn(Dice),
    );
}

/// The first terms of a recurrence, by its closed form and by iteration, must be these.
fn check_terms(problem: &str, indices: impl Iterator<Item = i64>, wanted: &[Expr]) {
    let mut workspace = Workspace::new();
    let recurrence = workspace.parse_recurrences(problem).unwrap().remove(0);
    let form = workspace.closed_form(&recurrence).unwrap_or_else(|error| panic!("{problem}: {error}"));
    assert_eq!(workspace.terms(&recurrence, wanted.len()).unwrap(), wanted, "{problem}");
    for (n, term) in indices.zip(wanted) {
        let gap = workspace.eval_f64(&((form.value() - term) / (term * term + 1) + 1), &[("n", &n.into())]);
        assert_eq!(gap, Ok(1.0), "{problem} gave {form}, at {n}");
    }
}

#[test]
fn systems_divisions_and_varying_coefficients_agree_with_iteration() {
    holds(
        40,
        (|mut dice: Dice| {
            let [p, q, r, s, t] = [(); 5].map(|()| dice.roll(-3, 3));
            let iterated = |next: &dyn Fn(i64, [i64; 2]) -> [i64; 2]| {
                let states = (1..=7).scan([1, t], |state, n| Some(std::mem::replace(state, next(n, *state))));
                Vec::from_iter(states.map(|state| Expr::from(state[0])))
            };
            check_terms(
                &format!("a(n) = ({p})a(n-1) + b(n-1) + n; b(n) = ({r})a(n-1) + ({s})b(n-1); a(0) = 1; b(0) = {t}"),
                0..,
                &iterated(&|n, [a, b]| [p * a + b + n, r * a + s * b]),
            );
            check_terms(
                &format!("a(n) = (({p})*n + ({q}))*a(n-1) + ({r})*n + ({s}); a(0) = 1"),
                0..,
                &iterated(&|n, [a, _]| [(p * n + q) * a + r * n + s, 0]),
            );
            let (copies, divisor) = (dice.roll(1, 5), dice.roll(2, 3));
            check_terms(
                &format!("T(n) = {copies}T(n/{divisor}) + ({p})*n^2 + ({q})*n + ({r}); T(1) = 1"),
                (0..).map(|k| divisor.pow(k)),
                &iterated(&|k, [a, _]| [copies * a + p * divisor.pow(2 * k as u32) + q * divisor.pow(k as u32) + r, 0]),
            );
            // With `b(n) = a(n) - 2a(n - 1)` and `b(n) = (n + shift)*b(n - 1)`, it has a factor to find.
            let shift = dice.roll(0, 3);
            check_terms(
                &format!("a(n) = (n + {shift} + 2)*a(n-1) - 2(n + {shift})*a(n-2); a(0) = 1; a(1) = {t}"),
                0..,
                &iterated(&|n, [a, next]| [next, (n + 3 + shift) * next - 2 * (n + 1 + shift) * a]),
            );
        }) as fn(Dice),
    );
}

#[test]
fn a_guess_with_polynomial_coefficients_foretells_a_term() {
    holds(
        25,
        (|mut dice: Dice| {
            let [p, q, r, s] = [(); 4].map(|()| i128::from(dice.roll(1, 4)));
            let mut terms = vec![1, r];
            (2..=17).for_each(|n| terms.push((p * n + q) * terms[n as usize - 1] + (n - s) * terms[n as usize - 2]));
            let terms = Vec::from_iter(terms.into_iter().map(Expr::from));
            let mut workspace = Workspace::new();
            let guessed = workspace.guess(&terms[..16], 0).unwrap().recurrence().to_string();
            let recurrence = workspace.parse_recurrence(&guessed).unwrap();
            assert_eq!(workspace.terms(&recurrence, 18).unwrap(), terms, "{guessed}");
        }) as fn(Dice),
    );
}

#[test]
fn distant_terms_are_found_modulo_any_number() {
    let mut workspace = Workspace::new();
    let doubling = workspace.parse_recurrence("a(n) = 2a(n-1); a(0) = 1").unwrap();
    // Fermat's little theorem, for a prime that fits a word and for one that does not.
    for prime in ["10^9 + 7", "2^64 - 59", "10^40 + 121"] {
        assert_eq!(workspace.nth_term_modulo(&doubling, &expr(prime), &expr(prime)), Ok(2.into()));
    }
}

#[test]
fn series_pass_removable_singularities_and_refuse_the_others() {
    for (text, wanted) in [
        ("x/(exp(x) - 1)", Some("1, -1/2, 1/12, 0, -1/720")),
        ("tan(x)", Some("0, 1, 0, 1/3, 0")),
        ("cos(sqrt(x))", Some("1, -1/2, 1/24, -1/720, 1/40320")),
        ("(1 + x)^(1/x)/e", Some("1, -1/2, 11/24, -7/16, 2447/5760")),
        ("asin(x) + atan2(x, 1)", Some("0, 2, 0, -1/6, 0")),
        ("abs(x)", None),
        ("1/sin(x)", None),
        ("sqrt(x)", None),
        ("log(x)", None),
    ] {
        assert_eq!(
            Workspace::new().series(&expr(text), "x", 5).ok().map(|terms| joined(&terms)).as_deref(),
            wanted,
            "{text}"
        );
    }
}

/// Follows every path, one by one.
fn walk(steps: &[(Vec<i64>, i64)], rest: &[i64], length: usize) -> i64 {
    let onward = |(step, weight): &(Vec<i64>, i64)| {
        weight * walk(steps, &rest.iter().zip(step).map(|(a, b)| a - b).collect::<Vec<_>>(), length - 1)
    };
    i64::from(rest.iter().all(|&coordinate| coordinate == 0))
        + if length == 0 { 0 } else { steps.iter().map(onward).sum() }
}

#[test]
fn sections_tables_and_a_plain_walk_agree() {
    holds(
        60,
        (|mut dice: Dice| {
            let (dimension, lowest) = (dice.roll(2, 3) as usize, -dice.roll(0, 1));
            let mut step = |_| {
                (
                    (0..dimension).map(|_| dice.roll(lowest, 2)).collect::<Vec<_>>(),
                    dice.roll(1, 3) * (2 * dice.roll(0, 1) - 1),
                )
            };
            let mut steps: Vec<_> = (0..3).map(&mut step).filter(|step| step.0.iter().sum::<i64>() > 0).collect();
            steps.push(([vec![1], vec![0; dimension - 1]].concat(), 5));
            let text: String = steps
                .iter()
                .map(|(step, weight)| format!("{weight}*{step:?} ").replace('[', "(").replace(']', ")"))
                .collect();
            let mut workspace = Workspace::new();
            let lattice = workspace.parse_lattice(&text).unwrap();
            let table = workspace.path_table(&lattice, &vec![2; dimension], Region::Everywhere).unwrap();
            for (place, count) in (0i64..).zip(table.values()) {
                let point: Vec<i64> = (0..dimension as u32).rev().map(|axis| place / 3i64.pow(axis) % 3).collect();
                assert_eq!(*count, walk(&steps, &point, 2 * dimension).into(), "{text} to {point:?}");
                if lowest == 0 {
                    let section = workspace.section(&lattice, point[0] as u64).unwrap();
                    let extract = |part: Expr, (name, &power): (&str, &i64)| {
                        workspace.series(&part, name, 3).unwrap().remove(power as usize)
                    };
                    assert_eq!(["y", "z"].into_iter().zip(&point[1..]).fold(section, extract), *count);
                }
            }
        }) as fn(Dice),
    );
}

#[test]
fn the_table_of_each_family_has_the_coefficients_of_its_sections_and_its_generating_function() {
    let families = "fibonacci lucas pell pell-lucas fermat fermat-lucas chebyshev-first chebyshev-second jacobsthal \
        jacobsthal-lucas morgan-voyce";
    for family in families.split_whitespace() {
        let mut workspace = Workspace::new();
        let lattice = workspace.lattice_family(family).unwrap();
        let table = workspace.path_table(&lattice, &[5, 5], Region::Everywhere).unwrap();
        let function = workspace.lattice_generating_function(&lattice).unwrap();
        let by_function = workspace.series(&function, "x", 6).unwrap();
        for (k, row) in table.values().chunks(6).enumerate() {
            for section in [workspace.section(&lattice, k as u64).unwrap(), by_function[k].clone()] {
                assert_eq!(workspace.series(&section, "y", 6).unwrap(), row, "{family}, section {k}");
            }
            assert_eq!(workspace.count_paths(&lattice, &[k as i64, 1], Region::Everywhere).as_ref(), Ok(&row[1]));
        }
    }
}

#[test]
fn families_and_faulty_steps() {
    let mut workspace = Workspace::new();
    let chebyshev = workspace.lattice_family("chebyshev-first").unwrap();
    assert_eq!(workspace.section(&chebyshev, 5).unwrap().to_string(), "16*y^5 - 20*y^3 + 5*y");
    let recurrence = workspace.section_recurrence(&chebyshev).unwrap().to_string();
    let recurrence = workspace.parse_recurrence(&recurrence).unwrap();
    assert_eq!(joined(&workspace.terms(&recurrence, 4).unwrap()), "1, y, 2*y^2 - 1, 4*y^3 - 3*y");
    let skew = workspace.parse_lattice("(1,-3) (-1,4)").unwrap();
    assert_eq!(workspace.count_paths(&skew, &[0, 2], Region::Everywhere), Ok(6.into()));
    for (text, cause) in [
        ("(1,0) (0,0)", "(0,0) is zero"),
        ("(1,0) (0,1,1)", "(0,1,1) has 3"),
        ("(0,1) (1,2) (-2,-4)", "(1,2) (-2,-4) can cancel"),
    ] {
        assert!(workspace.parse_lattice(text).unwrap_err().to_string().contains(cause), "{text}");
    }
}
