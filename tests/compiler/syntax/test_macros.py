"""The macro language. Expected text is what Dynare 5.3 writes with `savemacro`, except where a test says otherwise."""

import random
import subprocess
import sys
from pathlib import Path

import pytest

from modc.compiler.syntax.files import Files
from modc.compiler.syntax.macro import expand, limits
from modc.compiler.syntax.source import SourceError

PRELUDE = '@#define v = [1, 2, 3]\n@#define s = "abcd"\n@#define f(x) = 2*x\n'


def run(text, folder=Path("nowhere"), **defines):
    return expand(text, "m.mod", Files(folder), defines)


def words(text, folder=Path("nowhere"), **defines):
    return " ".join(run(text, folder, **defines)[0].text.split())


def fault(text, folder=Path("nowhere"), **defines):
    with pytest.raises(SourceError) as caught:
        run(text, folder, **defines)
    return caught.value


def write(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_text(text, encoding="utf-8")


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        ("[1/3, 1e15, 1e14*3, 1e-5, .5, 1., -0]", "[0.333333333333333, 1e+15, 300000000000000, 1e-05, 0.5, 1, -0]"),
        ("[1/0, -1/0, 0^-1, log(0), exp(1000), gamma(0), inf]", "[inf, -inf, inf, -inf, inf, inf, inf]"),
        ("[-2^2, 2^-1, 2^-1^2, 1 - 2 - 3, 8/2/2, 1 + 2*3]", "[-4, 0.5, 0.5, -4, 2, 7]"),
        ('[!0, 1 == true, "a" < "b", "a" != 1, TRUE && 2]', "[true, false, true, true, true]"),
        ("[0 && unknown, 1 || unknown, 1 || 1 && 0]", "[false, true, true]"),
        ("[1:0, 1 + 1:2 + 2, 1:2:6, 1:0:3]", "[[], [2, 3, 4], [1, 3, 5], []]"),
        ("6:-2.1:-1", "[6, 3.9, 1.8, -0.3]"),
        ("0:0.1:0.3", "[0, 0.1, 0.2]"),
        ('[(1,), (), (1, "a", [true])]', "[(1), (), (1, a, [true])]"),
        ("[1, 2]*[3]*[4]", "[(1, 3, 4), (2, 3, 4)]"),
        ("[1, 2]^2", "[(1, 1), (1, 2), (2, 1), (2, 2)]"),
        ("[1, 1, 2] | [2, 3, 3]", "[1, 1, 2, 3]"),
        ("[1, 1, 2] & [2, 1, 1, 3]", "[2, 1, 1]"),
        ("v + [1] - [2]", "[1, 3, 1]"),
        ("[1 in (1, 2), true in [1], 1 IN 1:3, (1, 2) == [1, 2], 1:3 == v]", "[true, false, true, false, true]"),
        ("[v[2], v[1, 3], v[2:3], v[2:2], v[[]]]", "[2, [1, 3], [2, 3], 2, []]"),
        ('s[2] + s[2:3] + "}//"', "bbc}//"),
        ('[length(s), LENGTH(v), sum(v), isempty(""), defined(v), defined(w)]', "[4, 3, 6, true, true, false]"),
        ("[isboolean(0), isreal(1), isstring(s), istuple(v), isarray(v)]", "[false, true, true, false, true]"),
        ("[mod(-1, 3), round(2.5), round(-2.5), ceil(-0.5), floor(-0.5), trunc(-1.7)]", "[-1, 3, -3, -0, -1, -1]"),
        (
            "[max(1, 2), min(1, 2), sign(-3), cbrt(27), sqrt(4), gamma(5), ln(1), log10(100)]",
            "[2, 1, -1, 3, 2, 24, 0, 2]",
        ),
        ("[normpdf(1), normcdf(1, 2, 3)]", "[0.241970724519143, 0.369441340181764]"),
        ('[(bool) -1.1, (bool) "False", (real) "1" + 2, (real) [5.5], (real) true]', "[true, false, 3, 5.5, 1]"),
        ('[(string) 2^2 + "x", (tuple) [3.3], (array) 5 + (array) 6]', "[4x, (3.3), [5, 6]]"),
        ("[i in 1:5 when mod(i, 2) == 0]", "[2, 4]"),
        ("[f(i)^2 for i in v]", "[4, 16, 36]"),
        ("[(j, i + 1) for (i, j) in (1:2)^2 when i < j]", "[(2, 2)]"),
        ("[(i, j) in (1:2)^2 when i < j]", "[(1, 2)]"),
        ("1 +\n2", "3"),
    ],
)
def test_expressions(expression, expected):
    assert words(PRELUDE + "@{" + expression + "}") == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("@#define x\n@{x}", "1"),
        ("  @# DEFINE x=1 // why\n@#IF(x)\na\n@#ELSE\nb\n@#ENDIF // x", "a"),
        ("@#for i in 1:3\n@#if i == 1\na\n@#elseif i == 2\nb\n@#else\nc\n@#endif\n@#endfor", "a b c"),
        ("@#define x = false\n@#ifdef x\na\n@#endif\n@#ifndef x\nb\n@#elseif !defined(y)\nc\n@#endif", "a c"),
        ('@#for (i, j) in ["a", "b"]*(1:2) when j > 1\n@{i}_@{j}\n@#endfor', "a_2 b_2"),
        ("@#for i in []\na\n@#endfor", ""),
        ("@#for i in 1:2\nx\n@#endfor\n@{i}", "x x 2"),
        ("@#define go = 1\n@#for i in 1:3 when go\n@#define go = 0\n@{i}\n@#endfor", "1 2 3"),
        ("@#define x = [1, \\\\\n 2, \\\\ // more\n 3]\n@{x}", "[1, 2, 3]"),
        ("@#define y = 1\n@#define f(x) = x + y\n@#define y = 5\n@{f(1)} @{defined(x)}", "6 false"),
        ("@#define i = 7\n@#define f(x) = [i for i in x]\n@{f(1:2)} @{i}", "[1, 2] 7"),
        ("/*\n@#define x = 1\n*/ @{x}", "/* */ 1"),
        ("// @#define x = 1\n% @{defined(x)}", "// @#define x = 1 % false"),
        ('@#define x = "@{1}"\n@{x} @(y)', "@{1} @(y)"),
        ('@#line "other.mod" 3\na', "a"),
    ],
)
def test_directives(text, expected):
    assert words(text) == expected


def test_functions_call_each_other_and_take_arguments_from_the_caller():
    # Dynare 5.3 refuses the first, and for the second reads x after binding it to 1.
    assert words(PRELUDE + "@#define g(x) = f(x + 1) + x\n@{g(1)}") == "5"
    assert words("@#define second(x, y) = y\n@#define x = 5\n@{second(1, x)}") == "5"


def test_typographic_characters_mean_their_plain_forms():
    assert words("\u00a0@#\u00a0define\u00a0x = 3 − 1\n@{x – 1}@{“a” + “b”}") == "1ab"


def test_a_long_sum_is_ordinary_input():
    assert words("@{" + " + ".join(["1"] * 5000) + "}") == "5000"


def test_echo():
    _, messages = run(PRELUDE + '@#echo "n = " + (string) 2\n@#echomacrovars\n@#echomacrovars(save) s other')
    assert messages == ["n = 2", 's = "abcd"', "v = [1, 2, 3]", "f(x) = 2*x", 's = "abcd"']


def test_defines_are_expressions_in_order():
    source, messages = run("@#ifndef N\n@#define N = 9\n@#endif\n@{M}@{c}@{on}", N="2", M="1:N", c='"US"', on="")
    assert (source.text, messages) == ("[1, 2]US1", [])


def test_a_define_without_effect_is_reported():
    source, messages = run("@#define N = 9\n@{N}", N="2", typo="1")
    assert source.text == "9"
    assert "-D N is replaced by the @#define at m.mod:1" in messages[0]
    assert "-D typo has no effect" in messages[1]


@pytest.mark.parametrize(("name", "value", "cause"), [("c", "US", "quotes"), ("n", "1+", "ends"), ("2", "1", "'2'")])
def test_a_bad_define(name, value, cause):
    message = fault("var y;", **{name: value}).message
    assert f"-D {name}={value}" in message and cause in message


def test_lines_keep_their_origin(tmp_path):
    write(tmp_path, {"parts/a.inc": "@#define x = \\\\\n 1\nfrom_a\n"})
    source, _ = run('@#for i in 1:2\nloop@{i +\n0}\n@#endfor\n@#include "./parts/a.inc"\n@{"p\nq"}\nlast', tmp_path)
    places = {word: source.locate(source.text.index(word))[:2] for word in ("loop2", "from_a", "q", "last")}
    assert places == {"loop2": ("m.mod", 2), "from_a": ("parts/a.inc", 3), "q": ("m.mod", 6), "last": ("m.mod", 8)}


def test_every_place_searched_for_an_include_is_recorded(tmp_path):
    write(tmp_path, {"lib/a.inc": "found"})
    files = Files(tmp_path)
    source, _ = expand('@#includepath "x"\n@#includepath "lib"\n@#include "a" + ".inc"', "m.mod", files, {})
    assert source.text == "found"
    assert {name: bool(digest) for name, digest in files.digests.items()} == {
        "a.inc": False,
        "x/a.inc": False,
        "lib/a.inc": True,
    }


def test_an_include_is_decoded_and_may_sit_beside_its_includer(tmp_path):
    write(tmp_path, {"lib/a.inc": '@#include "b.inc"'})
    (tmp_path / "lib/b.inc").write_bytes("@#define x = 4\r\n".encode("utf-16"))
    assert words('@#include "lib\\a.inc"\n@{x}', tmp_path) == "4"


def test_an_error_in_an_include_names_that_file(tmp_path):
    write(tmp_path, {"a.inc": "\nx = @{1 + nope};"})
    assert fault('@#include "a.inc"', tmp_path).at == ("a.inc", 2, 11, "x = @{1 + nope};")


def test_include_cycles_are_refused_unless_guarded(tmp_path):
    guarded = '@#define n = n - 1\n@{n}\n@#if n\n@#include "c.inc"\n@#endif'
    write(tmp_path, {"a.inc": '@#include "b.inc"', "b.inc": '@#include "a.inc"', "c.inc": guarded})
    assert "cycle: a.inc -> b.inc -> a.inc" in fault('@#include "a.inc"', tmp_path).message
    assert words('@#include "c.inc"', tmp_path, n="3") == "2 1 0"


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("@#define countries = 1\n@{contries}", 2, "did you mean countries?"),
        ("\n@#defne x = 1", 2, "did you mean @#define?"),
        ("@#define x = 1;", 1, "semicolon"),
        ("@#define x = 0,5", 1, "decimals take a point"),
        ("@#define x = 2 × 3", 1, "multiplication sign"),
        ("@#define x = 'a'", 1, "double quotes"),
        ('@#define x = "a\n\n@#define y = "b"', 1, "not closed"),
        ("@#define x = [1, \\\\\n 2 3]", 2, "unexpected '3'"),
        ("@#define x = (1", 1, "closing bracket"),
        ("@#define true = 1", 1, "constant"),
        ("a\n@{1\nb", 2, "not closed"),
        ("@{2^3^2}", 1, "brackets"),
        ("\n@#if 1\na", 2, "no @#endif"),
        ("@#endfor", 1, "no @#for"),
        ("@#for i in 1:2\n@#if 1\n@#endfor", 3, "@#if of line 2"),
        ("@#if 1\n@#else\n@#else\n@#endif", 3, "cannot follow"),
        ("@#if 1\n@#else if 2\n@#endif", 2, "@#elseif"),
        ('@#if 0\n@#elseif "a"\n@#endif', 2, "not a string"),
        ("@#for i in 3\n@#endfor", 1, "runs over an array"),
        ("@#for (i, j) in 1:2\n@#endfor", 1, "tuples of 2"),
        (PRELUDE + "@{v[0]}", 4, "no element 0"),
        (PRELUDE + "@{v[1.5]}", 4, "whole number"),
        (PRELUDE + "@{f(1, 2)}", 4, "takes 1 argument"),
        (PRELUDE + "@{s + 1}", 4, "(string)"),
        ('@{(real) "8 cats"}', 1, "not a number"),
        ('\n@#include "absent.inc"', 2, "absent.inc"),
        ('\n@#error "N is " + "odd"', 2, "N is odd"),
    ],
)
def test_faults_have_a_line_and_a_cause(text, line, cause):
    error = fault(text)
    assert (error.at.file, error.at.line) == ("m.mod", line)
    assert cause in error.message


def repeated(start, step):
    return f"@#define a = {start}\n@#for i in 1:200\n@#define a = {step}\n@#endfor"


RUNAWAYS = {
    "billion steps": "@#for i in 1:1e9\nx\n@#endfor",
    "endless range": "@{1:inf}",
    "stuck range": "@{1e17:1e17}",
    "doubled string": repeated('"ab"', "a + a"),
    "doubled array": repeated("[1]", "a + a"),
    "shared array": repeated("[1]", "[a, a]"),
    "deep array": repeated("[1]", "[a]"),
    "product": "@{(1:1000)^3}",
    "recursion": "@#define f(x) = f(x)\n@{f(1)}",
    "brackets": "@{" + "[" * 2000 + "]" * 2000 + "}",
    "signs": "@{" + "-" * 2000 + "1}",
    "blocks": "@#if 1\n" * 2000,
    "text": "@#for i in 1:10000\n" + "x" * 10000 + "\n@#endfor",
    "messages": '@#for i in 1:20000\n@#echo "x"\n@#endfor',
}


@pytest.mark.parametrize("name", RUNAWAYS)
def test_runaways_are_refused(name):
    error = fault(RUNAWAYS[name])
    assert error.at.line and ("limit" in error.message or "never ends" in error.message)


@pytest.mark.parametrize(
    "text",
    [
        "@#for i in 1:1000\n" * 3 + "@#endfor\n" * 3,
        "@{[length([j in 1:1000 when 0]) for i in 1:1000]}",
        "@#define f(n) = n == 0 || f(n - 1) && f(n - 1)\n@{f(25)}",
    ],
)
def test_work_that_multiplies_meets_the_step_limit(text, monkeypatch):
    monkeypatch.setattr(limits, "MAX_STEPS", 20_000)
    assert "20,000 steps" in fault(text).message


def test_text_without_macros_does_not_load_lark():
    program = (
        "import sys; from modc.compiler.syntax import macro; from modc.core import decoding;"
        "source, _ = macro.expand(decoding.decode(b'var y;', 'm.mod'), 'm.mod', None, {});"
        "assert source.text == 'var y;' and 'lark' not in sys.modules"
    )
    assert subprocess.run([sys.executable, "-c", program], check=False).returncode == 0


ATOMS = ["0", "1", "2.5", "-1", "1e308", "inf", "nan", "true", '""', '"7"', "s", "v", "[]", "()", "i"]
SIGNS = "+ - * / ^ : | & && || == < in ,"
CALLS = "f sum length round gamma lgamma log sin normpdf defined ! - (real) (bool)"
FORMS = [
    *("({} " + sign + " {})" for sign in SIGNS.split()),
    *(name + "({})" for name in CALLS.split()),
    *["mod({}, {})", "normcdf({}, 0, {})", "v[{}]", "s[{}]", "[{}, {}]", "[{} for i in {}]", "[i in {} when {}]"],
]
SCRAPS = [*'@{}()[]"\\\n,=;é−\x0c', "@{", "@#", "//", "\\\\\n", "\n@#else\n", "\n@#endfor\n", "\n@#include ", "\n@#if "]


def random_expression(rng, depth):
    if depth == 0:
        return rng.choice(ATOMS)
    return rng.choice(FORMS).format(*(random_expression(rng, rng.randrange(depth)) for _ in range(2)))


def test_any_text_gives_a_result_or_a_located_error():
    rng = random.Random(1)
    solved = 0
    for _ in range(1500):
        text = "@#for i in v\n@#if i > 1\nx@{" + random_expression(rng, 3) + "}\n@#endif\n@#endfor\n"
        for _ in range(rng.choice([0, 0, 1, 3])):
            place = rng.randrange(len(text))
            text = text[:place] + rng.choice(SCRAPS) + text[place + rng.randrange(3) :]
        try:
            source, _ = run(PRELUDE + text)
        except SourceError as error:
            assert 1 <= error.at.line <= (PRELUDE + text).count("\n") + 1, text
        else:
            assert len(source.origins) == source.text.count("\n") + 1, text
            solved += 1
    assert solved > 100
