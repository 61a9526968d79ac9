"""Times grasp and its peers on one core. grasp runs as a whole process; a peer's start-up is not counted."""

import argparse
import itertools
import math
import os
import random
import re
import statistics
import subprocess
import tempfile
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import casadi
import flint
import inputs
import numpy as np
import polars as pl
import symengine
from from_python import python_columns, python_diff, python_jacobian
from timing import Row, fastest

TARGET = Path(__file__).resolve().parents[2] / "target"


def grasp(*arguments: str, lines: list[str] | None = None, may_refuse: bool = False) -> float:
    with tempfile.TemporaryDirectory() as folder:
        source, sink = Path(folder, "in"), Path(folder, "out")
        source.write_text("\n".join(lines or []))
        command = [str(TARGET / "release/grasp"), *arguments, *(["--file", str(source)] if lines else [])]

        def run() -> None:
            with sink.open("w") as out:
                subprocess.run(command, stdout=out, stderr=subprocess.DEVNULL, check=not may_refuse)

        return fastest(run, 7)


def last_number(command: list[str], program: str) -> float:
    return float(subprocess.run(command, input=program, capture_output=True, text=True, check=True).stdout.split()[-1])


def gp(setup: str, work: str) -> float:
    return last_number(["gp", "-q", "-s", "2G"], f"{setup}; gettime(); {work}; print(gettime())") / 1000


def maxima(setup: str, calls: list[str]) -> float:
    """A call that fails counts with its time, as a refusal of grasp's does."""
    work = "".join(f"string(errcatch({call}))$\n" for call in calls)
    program = f"{setup}\nbegun: elapsed_real_time()$\n{work}print(elapsed_real_time() - begun)$"
    return last_number(["maxima", "--very-quiet"], program)


def diff(data: Path | None) -> Iterator[Row]:
    formulas = inputs.functions(data)
    peer = fastest(lambda: [str(symengine.diff(symengine.sympify(text), "x")) for text in formulas], 3)
    yield f"diff, {len(formulas)} formulas", "SymEngine", peer, grasp("diff", "x", lines=formulas)


def operations(code: str) -> int:
    """The binary operators and the calls in the assignments of generated C. A change of sign is free."""
    code = re.sub(r"/\*.*?\*/|//[^\n]*", "", code, flags=re.DOTALL)
    values = re.findall(r"(?:\b(?:a|tmp)\d+|\bw\[\d+\]|\bout\[\d+\]|\bres\[0\]\[\d+\]) ?= ?([^;]*);", code)
    text = re.sub(r"(?<=[\d.])e[-+]\d+| ", "", ";".join(values))
    return len(re.findall(r"(?<=[\w.)\]])[-+*/]|\w\(", text))


def hessian_race(job: str, model: str, size: int, energy: Callable[[list[casadi.SX]], casadi.SX]) -> Row:
    """From a model to the C code of its sparse Hessian. `energy` builds the same model for CasADi, untimed."""
    codes: dict[str, str] = {}
    x = casadi.SX.sym("x", size)
    built = energy(casadi.vertsplit(x))

    def theirs() -> None:
        hessian, _ = casadi.hessian(built, x)
        generator = casadi.CodeGenerator("f")
        generator.add(casadi.Function("f", [x], [hessian]))
        codes["CasADi"] = generator.dump()

    def ours() -> None:
        command = [str(TARGET / "release/grasp"), "hessian", "--sparse", "--format", "c", "--model", "-"]
        codes["grasp"] = subprocess.run(command, input=model, capture_output=True, text=True, check=True).stdout

    peer, own = fastest(theirs, 3), fastest(ours, 7)
    counts = f"{operations(codes['grasp'])} operations, against {operations(codes['CasADi'])}"
    return f"hessian --sparse, {job} ({counts})", "CasADi", peer, own


def hessian_chain(_: Path | None) -> Iterator[Row]:
    def energy(x: list[casadi.SX]) -> casadi.SX:
        return sum((100 * (b - a**2) ** 2 + (1 - a) ** 2 for a, b in itertools.pairwise(x)), casadi.SX(0))

    yield hessian_race("a chain of 10001", inputs.rosenbrock_chain(10_001), 10_001, energy)


def hessian_pairs(_: Path | None) -> Iterator[Row]:
    def energy(x: list[casadi.SX]) -> casadi.SX:
        couples, zero = itertools.combinations(range(0, len(x), 3), 2), casadi.SX(0)
        squares = (sum(((x[i + axis] - x[j + axis]) ** 2 for axis in range(3)), zero) for i, j in couples)
        return sum((4 * (1 / square**6 - 1 / square**3) for square in squares), zero)

    yield hessian_race("30 particles", inputs.lennard_jones(30), 3 * 30, energy)


def algebra(_: Path | None) -> Iterator[Row]:
    a, b, c, d = flint.fmpz_mpoly_ctx.get(tuple("abcd")).gens()
    peer = fastest(lambda: str((a + b + c + d) ** 15 * (d + (a + b + c + d) ** 15)))
    yield "expand, 6272 terms", "FLINT", peer, grasp("expand", "(a+b+c+d)^15*(d+(a+b+c+d)^15)")
    rng = random.Random(4)
    factors = [flint.fmpz_poly([*rng.choices(range(-99, 100), k=15), 1]) for _ in range(200)]
    products = [math.prod(factors[k : k + 4]) for k in range(0, 200, 4)]
    peer = fastest(lambda: [str(flint.fmpz_poly(product).factor()) for product in products])
    yield "factor, 50 of degree 60", "FLINT", peer, grasp("factor", lines=[str(product) for product in products])


def hard_factor(_: Path | None) -> Iterator[Row]:
    product = flint.fmpz_poly.swinnerton_dyer(5) * flint.fmpz_poly.swinnerton_dyer(6)
    peer = fastest(product.factor)
    yield "factor, two Swinnerton-Dyer polynomials", "FLINT", peer, grasp("factor", lines=[str(product)])


def linear(_: Path | None) -> Iterator[Row]:
    rng = random.Random(7)
    rows = [rng.choices(range(-99, 100), k=150) for _ in range(150)]
    sides = rng.choices(range(-99, 100), k=150)
    matrix, column = flint.fmpq_mat(rows), flint.fmpq_mat([[side] for side in sides])
    sums = ["".join(f"{entry:+}*x{k}" for k, entry in enumerate(row)) for row in rows]
    system = ";".join(f"{left} = {side}" for left, side in zip(sums, sides, strict=True))
    yield "solve, 150 dense", "FLINT", fastest(lambda: str(matrix.solve(column))), grasp("solve", lines=[system])


def real_roots(_: Path | None) -> Iterator[Row]:
    terms = range(170, 370, 10)
    peer = gp("0", ";".join(f"polrootsreal(150000*x*(x+1)^{n} - 1250*((x+1)^{n} - 1))" for n in terms))
    loans = [f"150000*x/(1 - (x+1)^-{n}) = 1250" for n in terms]
    yield "solve --real --float, 20 loans", "PARI/GP", peer, grasp("solve", "--real", "--float", lines=loans)


def pinv(_: Path | None) -> Iterator[Row]:
    matrix = "[" + ";".join(",".join(row) for row in inputs.thesis_matrix(91)) + "]"
    work = "p = matindexrank(M); U = vecextract(M~, p[1]); V = vecextract(M, p[2])~; U*matsolve(V*M*U, V)"
    yield "pinv, S(91)", "PARI/GP", gp(f"M = {matrix}", work), grasp("pinv", matrix)


def rsolve(data: Path | None) -> Iterator[Row]:
    problems = inputs.recurrences(data)
    parts = [re.sub(r"a\(([^()]*)\)", r"a[\1]", problem).split(";") for problem in problems]
    peer = maxima("load(solve_rec)$", [f"solve_rec({rule}, a[n], {','.join(starts)})" for rule, *starts in parts])
    yield f"rsolve, {len(problems)} recurrences", "Maxima", peer, grasp("rsolve", lines=problems)
    ours = grasp("rsolve", "f(n) = f(n-1) + f(n-2); f(0) = 0; f(1) = 1", "--nth", "10^7")
    yield "rsolve --nth, Fibonacci 10^7", "PARI/GP", min(gp("0", "Str(fibonacci(10^7))") for _ in range(3)), ours


def integrate(data: Path | None) -> Iterator[Row]:
    integrands = inputs.integrands(data)
    never_ask = 'assume_pos: true$\n:lisp (defun maxima::retrieve (a b) (merror "a question"))'
    respelled = [re.sub(r"\b(e|pi)\b", r"%\1", text) for text in integrands]
    peer = maxima(never_ask, [f"integrate({text}, x)" for text in respelled])
    ours = grasp("integrate", "x", lines=integrands, may_refuse=True)
    yield f"integrate, {len(integrands)} integrands", "Maxima", peer, ours


def lattice(_: Path | None) -> Iterator[Row]:
    def count() -> int:
        row = [1] * 2001
        for _ in range(2000):
            above, row = row, [1]
            for y in range(2000):
                row.append(row[y] + above[y] + above[y + 1])
        return row[-1]

    def section() -> str:
        above, below = flint.fmpz_poly([1]), flint.fmpz_poly([1, -1])
        for _ in range(1000):
            above, below = above * flint.fmpz_poly([1, 1]), below * flint.fmpz_poly([1, -1])
        return str(above)

    delannoy = partial(grasp, "lattice", "(1,0) (0,1) (1,1)")
    yield "lattice --count 2000,2000", "Python integers", fastest(count, 3), delannoy("--count", "2000,2000")
    yield "lattice --section 1000", "FLINT", fastest(section), delannoy("--section", "1000")


def table(_: Path | None) -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        source, sink = Path(folder, "in.csv"), Path(folder, "out.csv")
        pl.DataFrame(np.random.default_rng(5).uniform(1, 3, (10**6, 3)).round(6), schema=list("abc")).write_csv(source)
        result = (-((pl.col("a") - pl.col("b")) ** 2)).exp() / pl.col("c")
        peer = fastest(lambda: pl.read_csv(source).with_columns(result=result).write_csv(sink))
        yield "eval --csv, 10^6 rows", "Polars", peer, grasp("eval", "exp(-(a-b)^2)/c", "--csv", str(source))


def evaluate(data: Path | None) -> Iterator[Row]:
    formulas, points, rng = inputs.physics(data), 100_000, np.random.default_rng(6)
    lines = ["\t".join([text, *(" ".join(map(str, each)) for each in ranges)]) for text, ranges in formulas]
    said = subprocess.check_output([TARGET / "peers/release/grasp-peers"], input="\n".join(lines), text=True)
    times = [[float(word) * points / 1e9 for word in line.split()] for line in said.splitlines()]
    functions = vars(np) | {"ln": np.log, "asin": np.arcsin}
    for row, (text, ranges) in zip(times, formulas, strict=True):
        columns = {name: rng.uniform(low, high, points) for name, low, high in ranges}
        row.append(fastest(partial(eval, compile(text.replace("^", "**"), "formula", "eval"), functions, columns), 20))
        llvm = symengine.Lambdify(symengine.symbols(list(columns)), [symengine.sympify(text)], backend="llvm")
        row.append(fastest(partial(llvm, np.column_stack(list(columns.values())), out=np.empty((points, 1))), 20))
    block, point, exmex, anafis, numpy, lambdify = map(statistics.geometric_mean, zip(*times, strict=True))
    yield from (("10^5 points, in columns", *peer, block) for peer in [("NumPy", numpy), ("SymEngine LLVM", lambdify)])
    yield from (("10^5 points, one by one", *peer, point) for peer in [("exmex", exmex), ("symb_anafis", anafis)])


def pairs(_: Path | None) -> Iterator[Row]:
    words = inputs.pair_words()
    equations = [f"{left} = {right}" for left, right in zip(words[::2], words[1::2], strict=True)]
    peer = fastest(lambda: [inputs.pair_normal_form(word) for word in words], 3)
    yield f"pair check, {len(words)} words", "Python tuples", peer, grasp("pair", "check", lines=equations)


def main() -> None:
    exact = (algebra, hard_factor, linear, real_roots, pinv)
    races = (diff, hessian_chain, hessian_pairs, *exact, rsolve, integrate, lattice, table, evaluate, pairs)
    jobs = {job.__name__.replace("_", "-"): job for job in (*races, python_diff, python_columns, python_jacobian)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("jobs", nargs="*", metavar="job", help="any of " + ", ".join(jobs))
    parser.add_argument("--data", type=Path, help="a folder with the tables that docs/performance.md names")
    arguments = parser.parse_args()
    print("| Job | Peer | Peer, ms | grasp, ms | Speed |\n|---|---|--:|--:|--:|")
    for name in arguments.jobs or jobs:
        for job, peer, theirs, ours in jobs[name](arguments.data):
            print(f"| {job} | {peer} | {theirs * 1e3:.4g} | {ours * 1e3:.4g} | {theirs / ours:.2f}x |", flush=True)


if __name__ == "__main__":
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:1])
    main()
