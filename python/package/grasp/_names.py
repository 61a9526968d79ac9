"""The functions that mean the same in grasp and in SymPy, with the same arguments."""

_ALIKE = """exp log sin cos tan cot sec csc asin acos atan acot asec acsc sinh cosh tanh coth sech csch asinh acosh
    atanh acoth asech acsch sign atan2 factorial binomial floor re im arg erf erfc gamma loggamma digamma
    polygamma harmonic"""

_RENAMED = {
    "abs": "Abs",
    "ceil": "ceiling",
    "conj": "conjugate",
    "lambertw": "LambertW",
    "max": "Max",
    "min": "Min",
    "mod": "Mod",
}

FUNCTIONS = {name: name for name in _ALIKE.split()} | _RENAMED

# These take and give numbers in grasp, and truth values in SymPy.
LOGIC = {"and": "And", "or": "Or", "not": "Not"}

COMPARISONS = {
    "<": "StrictLessThan",
    "<=": "LessThan",
    ">": "StrictGreaterThan",
    ">=": "GreaterThan",
    "==": "Equality",
    "!=": "Unequality",
}
