//! Output that another program must accept. `cargo test -- --ignored` runs these where the programs are installed.

use std::fs;
use std::process::Command;

use grasp_engine::{Expr, Language, Workspace};
use grasp_tests::functions::samples;

use crate::{feed, grasp};

/// Runs a shell command beside a file with this text, and gives what it prints.
fn beside(file: &str, text: &str, command: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join(file), text).unwrap();
    let output = Command::new("sh").args(["-c", command]).current_dir(&folder).output().unwrap();
    let said = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    assert!(output.status.success(), "{text}\n{said}");
    said
}

/// Checks the Jacobian at `int = -2`, `tmp0 = 3` and `λ = 0.5`, against values worked by hand.
fn check_code(language: &str, file: &str, main: &str, command: &str) {
    let formulas = "[int^7/2 + 1/2*tmp0, abs(int)*root(int*16, 5)*10^20, sin(λ)^2 + cos(λ)^2*λ^tmp0 - sec(0)]";
    let code = grasp(&format!("jacobian '{formulas}' int tmp0 λ --format {language}")).out;
    let got: Vec<f64> = beside(file, &format!("{code}\n{main}"), command)
        .split_whitespace()
        .map(|word| word.parse().unwrap())
        .collect();
    let (sin, cos) = 0.5f64.sin_cos();
    let wanted =
        [224.0, 0.5, 0.0, 2.4e20, 0.0, 0.0, 0.0, cos * cos * 0.125 * 0.5f64.ln(), 1.75 * sin * cos + 0.75 * cos * cos];
    assert!(
        got.len() == 9 && got.iter().zip(wanted).all(|(got, want)| (got - want).abs() <= 1e-14 * want.abs()),
        "{got:?}"
    );
}

/// Checks the value and the derivative of each sample at 0, and that a NaN in a condition is kept. `main` prints all.
fn check_every_function(language: Language, file: &str, main: &str, command: &str) {
    let mut workspace = Workspace::new();
    let mut formulas = Vec::new();
    for sample in samples() {
        let argument = Expr::variable("x").unwrap() + Expr::try_from(sample.point).unwrap();
        let formula = workspace.parse(sample.text).unwrap().with_values(&[("x", &argument)]);
        formulas.extend([formula.clone(), formula.diff("x").unwrap()]);
    }
    formulas.push("max(log(x - 1), 1)".parse().unwrap());
    let code = workspace.compile(&formulas, &["x"]).unwrap().to_source(language, &[formulas.len()]).unwrap();
    let said = beside(file, &format!("{code}\n{}\n", main.replace("COUNT", &formulas.len().to_string())), command);
    let got: Vec<f64> = said.split_whitespace().map(|word| word.parse().unwrap()).collect();
    assert!(got.len() == formulas.len() && got[got.len() - 1].is_nan(), "{said}");
    samples().iter().zip(got.chunks(2)).for_each(|(sample, pair)| sample.check(file, pair));
}

#[test]
#[cfg(unix)]
fn generated_rust_computes_the_values() {
    let main = "fn main() { f(-2.0, 3.0, 0.5).as_flattened().iter().for_each(|value| println!(\"{value}\")); }";
    check_code("rust", "f.rs", main, "rustc -D warnings f.rs && ./f");
    let main = "fn main() { f(0.0).iter().for_each(|value| println!(\"{value}\")); }";
    check_every_function(Language::Rust, "f.rs", main, "rustc -D warnings f.rs && ./f");
}

#[test]
#[ignore = "needs a C compiler"]
fn generated_c_computes_the_values() {
    let main = "#include <stdio.h>\nint main(void) { double j[3][3]; f(-2, 3, 0.5, j); for (int k = 0; k < 9; k++) printf(\"%.17g \", j[k / 3][k % 3]); }";
    check_code("c", "f.c", main, "cc -std=c99 -Wall -Wextra -Werror f.c -lm && ./a.out");
    let main = "#include <stdio.h>\nint main(void) { double v[COUNT]; f(0, v); for (int k = 0; k < COUNT; k++) printf(\"%.17g \", v[k]); }";
    for compiler in ["cc -std=c99", "c++ -x c++"] {
        check_every_function(Language::C, "f.c", main, &format!("{compiler} -Wall -Wextra -Werror f.c -lm && ./a.out"));
    }
}

#[test]
#[ignore = "needs C and C++ compilers"]
fn generated_c_is_also_cpp_and_keeps_what_doubles_could_lose() {
    let formulas = "[abs(new), 1/(1 + exp(-this)), log(1 + exp(this))]";
    let main = r#"#include <stdio.h>
        int main(void) {
            double j[3][2];
            for (int x = -800; x <= 800; x += 1600) {
                f(NAN, x, j);
                printf("%d %g %g ", isnan(j[0][0]) != 0, j[1][1], j[2][1]);
            }
        }"#;
    let code = grasp(&format!("jacobian '{formulas}' new this --format c")).out + main;
    let sparse = grasp(&format!("jacobian '{formulas}' --sparse --format c")).out;
    for compiler in ["cc -std=c99 -Wall -Wextra -Werror", "c++ -x c++ -Wall -Wextra -Werror"] {
        assert_eq!(beside("f.c", &code, &format!("{compiler} f.c -lm && ./a.out")), "1 0 0 1 0 1 ");
        beside("f.c", &sparse, &format!("{compiler} -c f.c"));
    }
}

/// Checks every place of the sparse Hessian of `model`, in `x0`, `x1`, ..., against difference quotients of `energy`.
fn check_sparse_hessian(model: &str, energy: impl Fn(&[f64]) -> f64, point: &[f64], entries: usize) {
    const STEP: f64 = 1e-4;
    let size = point.len();
    let names = Vec::from_iter((0..size).map(|k| format!("x{k}"))).join(" ");
    let code = feed(&format!("hessian --sparse --format c --model - {names}"), model).out;
    let inputs = Vec::from_iter(point.iter().map(f64::to_string)).join(", ");
    let main = format!(
        r#"#include <stdio.h>
        int main(void) {{
            double x[] = {{{inputs}}}, out[sizeof f_rows / sizeof *f_rows];
            f(x, out);
            for (int k = 0; k < f_entries; k++) printf("%d %.17g\n", f_rows[k] * {size} + f_columns[k], out[k]);
        }}"#
    );
    let said = beside("f.c", &format!("{code}\n{main}\n"), "cc -std=c99 -Wall -Wextra -Werror f.c -lm && ./a.out");
    assert_eq!(said.lines().count(), entries);
    let mut dense = vec![0.0; size * size];
    for (place, value) in said.lines().map(|line| line.split_once(' ').unwrap()) {
        dense[place.parse::<usize>().unwrap()] = value.parse().unwrap();
    }
    for (place, got) in dense.into_iter().enumerate() {
        let (row, column) = (place / size, place % size);
        let at = |down: f64, across: f64| {
            let mut moved = point.to_vec();
            moved[row] += down * STEP;
            moved[column] += across * STEP;
            energy(&moved)
        };
        let wanted = (at(1.0, 1.0) - at(1.0, -1.0) - at(-1.0, 1.0) + at(-1.0, -1.0)) / (4.0 * STEP * STEP);
        assert!((got - wanted).abs() <= 1e-4 * (1.0 + wanted.abs()), "[{row}, {column}]: {got} against {wanted}");
    }
}

#[test]
#[ignore = "needs a C compiler"]
fn the_sparse_hessian_of_a_rosenbrock_chain_agrees_with_difference_quotients() {
    let terms = Vec::from_iter((0..11).map(|k| format!("100*(x{} - x{k}^2)^2 + (1 - x{k})^2", k + 1)));
    let energy = |x: &[f64]| x.windows(2).map(|x| 100.0 * (x[1] - x[0] * x[0]).powi(2) + (1.0 - x[0]).powi(2)).sum();
    let point = Vec::from_iter((1..=12).map(|k| f64::from(k).sin()));
    check_sparse_hessian(&terms.join(" +\n"), energy, &point, 12 + 2 * 11);
}

#[test]
#[ignore = "needs a C compiler"]
fn the_sparse_hessian_of_lennard_jones_particles_agrees_with_difference_quotients() {
    let pairs = Vec::from_iter((0..4).flat_map(|i| (0..i).map(move |j| (i, j))));
    let mut model = String::new();
    for (i, j) in &pairs {
        let squares = [0, 1, 2].map(|axis| format!("(x{} - x{})^2", 3 * i + axis, 3 * j + axis));
        model += &format!("r{i}{j} = sqrt({})\n", squares.join(" + "));
    }
    model += &Vec::from_iter(pairs.iter().map(|(i, j)| format!("4*(1/r{i}{j}^12 - 1/r{i}{j}^6)"))).join(" + ");
    let energy = |x: &[f64]| {
        let square = |&(i, j): &(usize, usize)| (0..3).map(|axis| (x[3 * i + axis] - x[3 * j + axis]).powi(2)).sum();
        pairs.iter().map(square).map(|square: f64| 4.0 * (square.powi(-6) - square.powi(-3))).sum()
    };
    let point = [0.0, 0.1, -0.1, 1.1, 0.2, 0.05, 0.4, 1.2, 0.15, 0.5, 0.45, 1.05];
    check_sparse_hessian(&model, energy, &point, 12 * 12);
}

#[test]
#[ignore = "needs Python with NumPy and SciPy"]
fn generated_python_computes_the_values() {
    check_code("python", "f.py", "print(*f([-2, 1], 3, 0.5)[..., 0].ravel())", "python3 f.py");
    check_every_function(Language::Python, "f.py", "print(*f(0))", "python3 -W error f.py");
}

#[test]
#[ignore = "needs Python with NumPy"]
fn generated_python_returns_fresh_arrays() {
    for (arguments, wanted) in [("print x", "[2. 4.]"), ("diff 3x", "[6. 6.]"), ("gradient x^2/2", "[[2. 4.]]")] {
        let code = grasp(&format!("{arguments} --format python")).out;
        let main = "x = np.array([1.0, 2.0])\ny = f(x)\ny *= 2\nprint(x, y)";
        assert_eq!(beside("f.py", &format!("{code}\n{main}"), "python3 f.py"), format!("[1. 2.] {wanted}\n"));
    }
}

#[test]
#[ignore = "needs pdflatex"]
fn formulas_compile() {
    let formulas = [
        r#"print "x'^2 + x_1''^n + f'2(x, y)^2 + f'(x)! + a_b_c'_d^2 + _^2 + x₁₂_3""#,
        "print 'ħ*скорость_мин + 中文^2 + é_ß*ąćőł + Ωµ + x_αβ + 1e-5^2'",
        "print 'root(x, root(y, z)) + rootsum(r^2 + 1, r, r + 1)'",
        "print 'if(x < 0, floor(x)^2, sum(gamma(k)^2, k, 1, n))*conj(z)^2 + (max(a, b) != ceil(a))'",
        "hessian 'x^2*y^3' --sparse --cse",
        "solve 'α_é + ж = ж + α_é' α_é ж",
        "pinv '[1 -2; 3 4]'",
    ];
    let body = formulas.map(|arguments| {
        format!("\\begin{{gather*}} {} \\end{{gather*}}\n", grasp(&format!("{arguments} --format latex")).out.trim())
    });
    assert!(body.iter().all(|formula| formula.len() > 40 && !formula.contains("U+")), "{body:?}");
    let document = format!(
        "\\documentclass{{article}}\\usepackage{{amsmath}}\\begin{{document}}\n{}\\end{{document}}",
        body.concat()
    );
    beside("a.tex", &document, "pdflatex -halt-on-error -interaction=nonstopmode a.tex");
}

#[test]
#[ignore = "needs pdflatex"]
fn documents_compile_and_fit_the_page() {
    for arguments in [
        "print '中_é^2/a_b_c + λ1!' --format tikz",
        "simplify '8/(2 + sqrt(3)) + (x^2 - 1)/(x - 1)' --steps --format tikz",
        "solve 'x^3 = 2x' --steps --format latex",
        "integrate 'x^2*atan(x)/3 + (x + 2)/(x^3 - 1)' --steps --format latex",
        "integrate 'abs(x)*exp(-x^2)' --between -inf,1 --steps --format latex",
        "solve '(x+a)*(x+b)*(x+c) = d' x --steps --format latex",
        "solve '1/x + 1/(x+1) = 1' --steps --format latex",
        "solve 'x^4 + x + 1 = 0' --steps --format latex",
        "solve '2x + y - z = 1; x - y + z = 2; x + 2y + 3z = 6' --steps --format latex",
        "solve '(x - 1)/(x + 2) <= 3' --steps --format latex",
        "diff 'exp(x^2)*sin(3x)*log(1 + x^2)/sqrt(1 + tan(x))' --steps --format latex",
        "rsolve 'a_n = a_{n-1} + a_{n-2}; a_0 = 0; a_1 = 1' --steps --method series --format latex",
        "rsolve 'a(n+1) = 3a(n) + b(n) + n; b(n+1) = a(n) + 3b(n); a(0) = 1; b(0) = 0' --steps --format latex",
        "rsolve 'c(n+1) = sum(c(k)*c(n-k), k, 0, n); c(0) = 1' --steps --format latex",
        "rsolve 'T(n) = T(n/2) + T(n/4) + n; T(1) = 1; T(2) = 3' --steps --format latex",
        "rsolve 'a_n = 4a_{n-1} - 4a_{n-2} + n*2^n + cos(pi*n/2); a_0=1; a_1=k_B' --steps --format latex",
        "rsolve 'a(n) = a(n-1) + a(n-3) + n^2; a(1)=1; a(2)=0; a(3)=2' --steps --method series --format latex",
        "lattice '(1,0) (0,1) 2*(2,2)' --steps --section 4 --format latex",
    ] {
        let log = beside("a.tex", &grasp(arguments).out, "pdflatex -halt-on-error -interaction=nonstopmode a.tex");
        assert!(!log.contains("Overfull"), "{arguments}");
    }
}

#[test]
#[ignore = "needs Graphviz and rsvg-convert"]
fn pictures_render() {
    assert!(
        beside("a.dot", &grasp("print \"node'^é/graph\" --format dot").out, "dot -Tsvg a.dot")
            .contains(">graph</text>")
    );
    for arguments in ["triangulate 6", "lattice '(1,0) a*(0,1)' --below-diagonal", "lattice '(1,0,0) (0,1,0) (0,1,1)'"]
    {
        assert!(
            beside(
                "a.svg",
                &grasp(&format!("{arguments} --format svg")).out,
                "rsvg-convert a.svg -o a.png && head -c 4 a.png"
            )
            .ends_with("PNG")
        );
    }
}
