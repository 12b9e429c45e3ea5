"""Formulas against Python itself."""
import math
import random
import unicodedata

import pytest
from support import UNIT, study_of

import nashlag

CONSTANTS = {"c": [2, -1, 0.5, 7, 3], "edges": [[0, 1], [1, 2], [2, 0]], "m": 2**61 - 1, "huge": -(10**30 + 7)}
FUNCTIONS = {name: getattr(math, name) for name in "exp log sqrt sin cos tanh prod pi".split()}

# By the kind of their result. A field stands for an expression of that kind.
PATTERNS = {
    "small": ["0", "1", "2", "3", "-1", "-2", "5", "True", "len(c)", "({whole}) % 4"],
    "whole": ["{small}", "7", "40", "m", "huge", "9007199254740993", "1_000", "({whole}) + ({whole})",
              "({whole}) - ({whole})", "({whole}) * ({whole})", "({whole}) // ({whole})", "({whole}) % ({whole})",
              "({small}) ** 40", "({whole}) ** 3", "pow({whole}, 2)", "-({whole})", "abs({whole})",
              "min({whole}, {whole})", "max({wholes})", "sum({wholes})", "sum({wholes}, start={whole})",
              "prod({wholes})", "len({wholes})", "({wholes})[{small}]", "({truth}) + 0", "({whole}) or ({whole})",
              "({whole}) if ({truth}) else ({whole})", "sum(k * v for k, v in enumerate({wholes}, {small}))",
              "sum(k for k, v in enumerate({wholes}, start={small}) if v)"],
    "real": ["{whole}", "0.1", "2.5", "-7.25", "1e17", "27.0", "pi", "c[{small}]", "({whole}) / ({whole})",
             "({real}) + ({real})", "({real}) - ({real})", "({real}) * ({real})", "({real}) / ({real})",
             "({real}) // ({real})", "({real}) % ({real})", "({real}) ** ({small})", "abs({real}) ** (1 / 3)",
             "abs({real}) ** 1.5", "exp({small})", "log({real})", "log({real}, 2)", "sqrt({real})", "sin({small})",
             "cos(pi * ({small}))", "max({real}, {real})", "({real}) and ({real})"],
    "wholes": ["[{whole}, {whole}, {whole}]", "({small}, {small})", "[{small}, {small}]", "range({small}, 6)",
               "range(7, {small}, -2)", "edges[{small}]", "({wholes})[{small}:]", "({wholes})[::{small}]",
               "({wholes})[{small}:{small}:{small}]", "({wholes})[:{small}:-1]", "({wholes})[::]",
               "[v * ({whole}) for v in ({wholes}) if v != ({small})]", "[a - b for a, b in zip({wholes}, {wholes})]"],
    "truth": ["({real}) < ({real})", "({whole}) == ({real})", "({whole}) >= ({whole}) + 0.0", "not ({wholes})",
              "({whole}) <= ({whole}) != ({whole})", "({wholes}) == ({wholes})", "({wholes}) in edges",
              "({small}) not in ({wholes})", "({wholes}) in zip({wholes}, {wholes})", "not (v for v in ({wholes}))",
              "(abs({small}) ** 3) ** (1 / 3) == abs({small})", "({truth}) and not ({truth})"],
}


def expression(rng, kind, depth):
    class Parts(dict):
        def __missing__(self, part):
            return expression(rng, part, depth - 1)

    patterns = PATTERNS[kind]
    if depth <= 0:
        patterns = [pattern for pattern in patterns if "{" not in pattern.replace("{small}", "")] or patterns
    return rng.choice(patterns).format_map(Parts())


def in_python(text):
    """None where Python has no real result, or only one past what a double holds."""
    try:
        value = eval(text, FUNCTIONS | CONSTANTS)
        return value if abs(value) < 1e100 and not isinstance(value, complex) else None
    except (ArithmeticError, ValueError, TypeError, IndexError):
        return None


def game_paying(texts, constants=CONSTANTS):
    return {"type": "formula", "sets": UNIT, "constants": constants, "cost": [f"x[i] + ({text})" for text in texts]}


def in_nashlag(texts, **more):
    """Each player's equilibrium is 0, where it pays its expression."""
    results = nashlag.run(study_of(game=game_paying(texts, **more), iterations=1, seeds=1), quiet=True)
    return list(results.players.equilibrium_cost)


@pytest.mark.parametrize("seed", range(4))
def test_random_expressions_have_pythons_values(seed):
    rng, cases = random.Random(seed), {}
    while len(cases) < 500:
        text = expression(rng, rng.choice(["whole", "real", "truth"]), rng.randint(1, 3))
        if (value := in_python(text)) is not None:
            # A cost is a double, which would hide the last digits of an integer.
            cases.update({text: value} if isinstance(value, float) else {f"({text}) - ({int(value)})": 0})
    for (text, expected), ours in zip(cases.items(), in_nashlag(cases), strict=True):
        assert ours == pytest.approx(expected, rel=1e-14, abs=0), text


def test_the_edges_of_pythons_arithmetic():
    texts = ["3**40 % 7", "3.0**40 % 7", "27**(1/3) == 3", "8**(2/3) == 4", "1000**(1/3) == 10", "log(1000, 10) == 3",
             "log(8, 2) == 3", "sin(pi / 2) == 1", "2**53 + 1 == 2.0**53", "2**53 + 1 > 2.0**53", "(-1)**(10**20 + 1)",
             "7**300 % 13", "-(7**300) // 7**299", "(10**200 + 1) / 10**199", "0.1**3", "10**-3", "1 // 0.1", "m % 10",
             "(0, 1) in edges", "[0, 1] in edges", "range(2) == [0, 1]", "sum(c[::-2])"]
    assert dict(zip(texts, in_nashlag(texts))) == {text: in_python(text) for text in texts}


@pytest.mark.parametrize("text", ["2**1024", "prod([2**600] * 2)", "1 // 0", "0**-1", "(-8)**(1/3)", "log(0)",
                                  "sum(c[::0])", "sum(c, stop=1)", "abs(m=1)", "sum(k for k, v in enumerate(c, 0.5))"])
def test_what_has_no_value_in_python_is_refused(text):
    assert in_python(text) is None
    with pytest.raises(ValueError, match="at character"):
        nashlag.solve(game_paying([text]))


def test_a_tuple_that_is_sought_among_lists_draws_a_warning():
    with pytest.warns(UserWarning, match=r"compares a tuple with a list .* \[i, j\] in edges"):
        nashlag.solve(game_paying(["(0, 1) in edges"]))


def test_the_forms_of_a_letter_are_one_name():
    blocks = [(0xAA, 0xBA), (0x3D0, 0x3F9), (0x1D62, 0x1D6A), (0x2071, 0x209C), (0x2102, 0x2134), (0x2139, 0x2149),
              (0xFB00, 0xFB06), (0xFF10, 0xFF5A), (0x1D400, 0x1D7FF)]
    typed = [name for first, last in blocks for point in range(first, last + 1)
             if (name := "v" + chr(point)).isidentifier() and not unicodedata.is_normalized("NFKC", name)]
    plain = [unicodedata.normalize("NFKC", name) for name in typed]
    constants = {name: number for number, name in enumerate(sorted(set(plain)))}
    assert len(typed) > 1000
    assert in_nashlag(typed, constants=constants) == [constants[name] for name in plain]
