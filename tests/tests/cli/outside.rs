//! Output that another program must accept. `cargo test -- --ignored` runs these where the programs are installed.

use std::fs;
use std::process::Command;

use crate::grasp;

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

#[test]
#[cfg(unix)]
fn generated_rust_computes_the_values() {
    let main = "fn main() { f(-2.0, 3.0, 0.5).as_flattened().iter().for_each(|value| println!(\"{value}\")); }";
    check_code("rust", "f.rs", main, "rustc -D warnings f.rs && ./f");
}

#[test]
#[ignore = "needs a C compiler"]
fn generated_c_computes_the_values() {
    let main = "#include <stdio.h>\nint main(void) { double j[3][3]; f(-2, 3, 0.5, j); for (int k = 0; k < 9; k++) printf(\"%.17g \", j[k / 3][k % 3]); }";
    check_code("c", "f.c", main, "cc -std=c99 -Wall -Wextra -Werror f.c -lm && ./a.out");
}

#[test]
#[ignore = "needs Python with NumPy"]
fn generated_python_computes_the_values() {
    check_code("python", "f.py", "print(*f([-2, 1], 3, 0.5)[..., 0].ravel())", "python3 f.py");
}

#[test]
#[ignore = "needs pdflatex"]
fn documents_compile_and_fit_the_page() {
    for arguments in [
        "print '中_é^2/a_b_c + λ1!' --format tikz",
        "simplify '8/(2 + sqrt(3)) + (x^2 - 1)/(x - 1)' --steps --format tikz",
        "solve 'x^3 = 2x' --steps --format latex",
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
    for arguments in ["triangulate 6", "lattice '(1,0) a*(0,1)' --below-diagonal"] {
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
