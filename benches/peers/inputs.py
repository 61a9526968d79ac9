"""The problems of the comparison: generated from fixed seeds, or read from a data folder."""

import csv
import itertools
import random
import re
from pathlib import Path

Range = tuple[str, float, float]


def column(path: Path, name: str) -> list[str]:
    with path.open(encoding="utf-8") as file:
        return [row[name] for row in csv.DictReader(file, delimiter="\t")]


def functions(data: Path | None) -> list[str]:
    """Formulas to differentiate by x."""
    if data:
        return column(data / "derivatives.tsv", "function")
    rng = random.Random(1)
    bases = ["x", "a", "b", "(a+b*x)", "(c+d*x^2)", "sin(c+d*x)", "log(a+x)", "sqrt(1-x^2)", "atan(b*x)"]

    def term() -> str:
        powers = [f"{rng.choice('*/')}{base}^{rng.randint(1, 5)}" for base in rng.sample(bases, 4)]
        return f"{rng.randint(1, 99)}/{rng.randint(1, 16)}" + "".join(powers)

    return ["+".join(term() for _ in range(rng.randint(1, 7))) for _ in range(4000)]


def recurrences(data: Path | None) -> list[str]:
    if data:
        return column(data / "recurrences.tsv", "problem")[::7]
    rng = random.Random(2)

    def problem(roots: list[int]) -> str:
        polynomial = [1]
        for root in roots:
            polynomial = [a - root * b for a, b in zip([*polynomial, 0], [0, *polynomial], strict=True)]
        right = " + ".join(f"({-c})*a(n-{k})" for k, c in enumerate(polynomial) if k)
        return f"a(n) = {right}" + "".join(f"; a({k})={rng.randint(0, 99)}" for k in range(len(roots)))

    return [problem(rng.choices([-2, -1, 1, 1, 2, 3, 5], k=rng.randint(2, 6))) for _ in range(200)]


def integrands(data: Path | None) -> list[str]:
    """Formulas to integrate by x."""
    if data:
        return column(data / "integrals.tsv", "integrand")
    shapes = [
        "x^{n}*exp({a}*x)",
        "x^{n}*log({a}*x)",
        "x^{n}*sqrt({a}*x+{b})",
        "sin({a}*x)^{n}*cos({a}*x)^2",
        "exp({a}*x)*cos({b}*x)",
        "(x+{b})/((x-{a})^{n}*(x^2+{b}))",
        "x^{n}/sqrt({a}-x^2)",
        "x^{n}*atan({a}*x)",
    ]
    rng = random.Random(8)
    return [shape.format(n=rng.randint(1, 4), a=rng.randint(1, 9), b=rng.randint(1, 9)) for shape in shapes * 40]


def physics(data: Path | None) -> list[tuple[str, list[Range]]]:
    """Formulas in v0, v1, ... with the range of each, in a spelling that every peer reads."""
    if data:
        with (data / "feynman.csv").open(encoding="utf-8-sig") as file:
            rows = [row for row in csv.DictReader(file) if row["Formula"]]
        given = [(row["Formula"], ranges_of(row)) for row in rows]
    else:
        shapes = ["a*b/c", "exp(-(a-b)**2/c)", "a/sqrt(1+b**2/c**2)", "a*b*sin(c)", "a*log(b/c+1)", "a*(b+c)**2/pi"]
        given = [(shape, [(name, 1.0, 3.0) for name in "abc"]) for shape in shapes]
    return [respell(formula, ranges) for formula, ranges in given]


def ranges_of(row: dict[str, str]) -> list[Range]:
    stems = [f"v{k}_" for k in range(1, 11) if row.get(f"v{k}_name")]
    return [(row[stem + "name"], float(row[stem + "low"]), float(row[stem + "high"])) for stem in stems]


def respell(formula: str, ranges: list[Range]) -> tuple[str, list[Range]]:
    names = {name: f"v{k}" for k, (name, _, _) in enumerate(ranges)}
    words = {"pi": "3.141592653589793", "arcsin": "asin", "log": "ln"} | names
    text = re.sub(r"[A-Za-z_]\w*", lambda word: words.get(word[0], word[0]), formula).replace("**", "^")
    # Peers disagree on whether a sign binds tighter than a power.
    text = re.sub(r"(^|\()-", r"\1(-1)*", text)
    return text, [(names[name], low, high) for name, low, high in ranges]


def rosenbrock_chain(size: int) -> str:
    """The chained Rosenbrock sum, in variables whose names sort in the order of the chain."""
    names = [f"x{k:05}" for k in range(size)]
    return " + ".join(f"100*({b} - {a}^2)^2 + (1 - {a})^2" for a, b in itertools.pairwise(names))


def lennard_jones(particles: int) -> str:
    """The energy of particles in space, with a named part for the square of each distance."""
    squares = {
        f"s{i}_{j}": " + ".join(f"(p{i:02}{axis} - p{j:02}{axis})^2" for axis in "xyz")
        for i, j in itertools.combinations(range(particles), 2)
    }
    energy = " + ".join(f"4*(1/{name}^6 - 1/{name}^3)" for name in squares)
    return "".join(f"{name} = {square}\n" for name, square in squares.items()) + energy


def pair_words() -> list[str]:
    rng = random.Random(3)
    return ["".join(rng.choices("ILRSDMBATECQ", k=rng.randint(1, 23))) for _ in range(40_000)]


def thesis_matrix(size: int) -> list[list[str]]:
    matrix = [["s"] * size for _ in range(size)]
    for k in range(size):
        matrix[k][k] = "s-1" if k % 2 else "s+1"
    matrix[0][-1] = matrix[-1][0] = "s+1"
    return matrix


Term = str | tuple["Term", "Term"]
SHAPES: dict[str, Term] = {
    "I": "",
    "L": "L",
    "R": "R",
    "S": ("R", "L"),
    "D": ("", ""),
    "M": ("LL", "R"),
    "B": (("L", "RL"), "RR"),
    "A": ("LL", ("LR", "R")),
    "T": (("LR", "LL"), "R"),
    "E": (("L", "L"), "R"),
    "C": ((("LL", "LRL"), "LRR"), "R"),
    "Q": (("LLL", ("LLR", "LR")), "R"),
}


def pair_normal_form(word: str) -> Term:
    """A leaf is the projections that lead to it, in the order in which they apply."""

    def fill(shape: Term, term: Term) -> Term:
        if isinstance(shape, str):
            for side in shape:
                term = term + side if isinstance(term, str) else term["LR".index(side)]
            return term
        left, right = fill(shape[0], term), fill(shape[1], term)
        return left[:-1] if isinstance(left, str) and left[-1:] == "L" and right == left[:-1] + "R" else (left, right)

    term: Term = ""
    for letter in word[::-1]:
        term = fill(SHAPES[letter], term)
    return term
