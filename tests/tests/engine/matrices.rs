use grasp_engine::{Expr, Matrix, Workspace};

use crate::expr;
use crate::generate::{Dice, holds};

fn map(matrix: &Matrix, change: impl Fn(&Expr) -> Expr) -> Matrix {
    Matrix::new(matrix.rows().map(|row| row.iter().map(&change).collect()).collect()).unwrap()
}

fn times(a: &Matrix, b: &Matrix) -> Matrix {
    map(&grasp_tests::times(a, b), |entry| Workspace::new().cancel(entry).unwrap())
}

fn adjoint(matrix: &Matrix) -> Matrix {
    let columns = (0..matrix.entries().len() / matrix.rows().len())
        .map(|column| matrix.rows().map(|row| row[column].clone()).collect());
    map(&Matrix::new(columns.collect()).unwrap(), |entry| {
        Workspace::new().cancel(&entry.with_values(&[("I", &expr("-I"))])).unwrap()
    })
}

fn build(rows: i64, columns: i64, mut entry: impl FnMut(i64, i64) -> String) -> Matrix {
    Matrix::new((0..rows).map(|i| (0..columns).map(|j| expr(&entry(i, j))).collect()).collect()).unwrap()
}

fn linear(dice: &mut Dice, names: &[&str]) -> String {
    format!("{}*{} + {}", dice.roll(-2, 2), names[dice.roll(0, names.len() as i64 - 1) as usize], dice.roll(-3, 3))
}

#[test]
fn pinv_satisfies_the_penrose_equations_at_a_planted_rank() {
    holds(
        25,
        (|mut dice: Dice| {
            let names: &[&str] = [&["s"][..], &["s", "I"], &["s", "t"], &["s", "t", "u"]][dice.roll(0, 3) as usize];
            let (rank, rows, columns) = (dice.roll(1, 2), dice.roll(2, 3), dice.roll(2, 3));
            // An identity block in each factor fixes the rank.
            let left =
                build(
                    rows,
                    rank,
                    |i, j| if i < rank { i64::from(i == j).to_string() } else { linear(&mut dice, names) },
                );
            let a =
                times(
                    &left,
                    &build(rank, columns, |i, j| {
                        if j < rank { i64::from(i == j).to_string() } else { linear(&mut dice, names) }
                    }),
                );
            let inverse = Workspace::new().pinv(&a).unwrap();
            let (x, ax, xa) = (inverse.matrix(), times(&a, inverse.matrix()), times(inverse.matrix(), &a));
            assert_eq!(
                (inverse.rank(), times(&ax, &a), adjoint(&ax), adjoint(&xa)),
                (rank as usize, a, ax, xa.clone())
            );
            assert_eq!(times(&xa, x), map(x, |entry| Workspace::new().cancel(entry).unwrap()));
        }) as fn(Dice),
    );
}

#[test]
fn drazin_satisfies_its_equations_at_a_planted_index() {
    holds(
        25,
        (|mut dice: Dice| {
            let (names, core, index) = (&["s", "t", "u"][..dice.roll(1, 3) as usize], dice.roll(1, 2), dice.roll(0, 3));
            let a = build(core + index, core + index, |i, j| match j - i {
                0 if i < core => format!("s + {i}"),
                ..=0 => "0".to_owned(),
                1 if i >= core => "1".to_owned(),
                _ => linear(&mut dice, names),
            });
            let inverse = Workspace::new().drazin(&a).unwrap();
            let (ax, power) = (
                times(&a, inverse.matrix()),
                (0..index).fold(build(core + index, core + index, |i, j| i64::from(i == j).to_string()), |all, _| {
                    times(&all, &a)
                }),
            );
            assert_eq!(
                (inverse.index(), times(inverse.matrix(), &a), times(&power, &ax)),
                (Some(index as usize), ax.clone(), power)
            );
            assert_eq!(
                times(&ax, inverse.matrix()),
                map(inverse.matrix(), |entry| Workspace::new().cancel(entry).unwrap())
            );
        }) as fn(Dice),
    );
}

/// 4611686018427387847 is the first prime that is tried.
#[test]
fn an_unlucky_prime_costs_only_time() {
    let mut workspace = Workspace::new();
    for (text, wanted) in [
        ("[4611686018427387847, 0; 0, 1]", "[[1/4611686018427387847, 0], [0, 1]]"),
        ("[4611686018427387847*s + 1]", "[[1/(4611686018427387847*s + 1)]]"),
        ("[4611686018427387847*s*t, 0; 0, 1]", "[[1/(4611686018427387847*s*t), 0], [0, 1]]"),
    ] {
        let matrix = workspace.parse_matrix(text).unwrap();
        assert_eq!(workspace.pinv(&matrix).unwrap().matrix().to_string(), wanted);
    }
}

#[test]
fn the_exceptions_are_the_poles_of_the_matrix_and_of_its_inverse() {
    let mut workspace = Workspace::new();
    let matrix = workspace.parse_matrix("[(s - 1)^2, 0; 0, 1/s]").unwrap();
    assert_eq!(workspace.pinv(&matrix).unwrap().exceptions(), Some(&expr("s^2 - s")));
}
