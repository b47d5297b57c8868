"""The interpreter gives what Octave 7.3 gave, in class, size and value, and fails where Octave failed.

The cases are programs that each leave a value in `r`: some drawn from a seed, and the lines of library_cases.txt.
Octave's values for them are in octave_values.json. After a change to either, record them again:

    python tests/matlab/test_against_octave.py script > cases.m
    octave-cli -q cases.m | python tests/matlab/test_against_octave.py store
"""

import json
import random
import sys
import zlib
from functools import cache
from pathlib import Path

import numpy as np
import pytest

from modc.compiler.syntax.matlab.tables import parse_tables
from modc.matlab import values
from modc.matlab.environment import Host
from modc.matlab.interpreter import Interpreter
from modc.matlab.program import Program
from modc.matlab.syntax.blocks import parse_program

HERE = Path(__file__).parent
RECORDED = HERE / "octave_values.json"
SETUP = (
    "a = 2; b = -1.5; z = 0; v = [3 1 4]; w = [0.5; -2; 7]; A = [2 1 0; -1 3 2; 4 0 1]; B = [1 2 3; 6 5 4]; e = []; "
    "m = [true false true]; t = 'abc'; c = {1, 'two', [3 4]}; s = struct('x', 5, 'y', [1 2 3]); "
    "T = reshape(1:12, 2, 3, 2); f = @(x) x.^2 - a; "
)
_LEAVES = "a b z v w A B m v w A 1 2 3 0.25 1e1 .5 true pi s.x s.y c{1} c{3} e".split()
_OPERATORS = "+ - .* ./ * + - .* * == ~= < >= & |".split()
_FUNCTIONS = """abs floor ceil round fix sign cos sum prod cumsum max min numel size length isempty any all sort find
    fliplr flipud transpose f double""".split()
_INDICES = "1 2 3 end end-1 : 1:2 2:end end:-1:1 [2,1] [1;1] [] m ceil(end/2) 4".split()


def _index(draw):
    return ", ".join(draw.choice(_INDICES) for _ in range(draw.choice((1, 1, 2))))


def _expression(draw, depth):
    if depth <= 0:
        return draw.choice(_LEAVES)
    x, y, gap = _expression(draw, depth - 1), _expression(draw, draw.randrange(depth)), draw.choice(("", " "))
    forms = [
        *[f"{x} {draw.choice(_OPERATORS)} {y}"] * 3,
        f"({x}{gap}{draw.choice('*<>')}{gap}{y})",
        f"({x}) / {draw.choice('a b 4'.split())}",
        f"{draw.choice('-~')}({x})",
        f"({x})'",
        f"({x}){draw.choice(('.^2', '.^-1', '.^3'))}",
        f"(-{draw.choice(_LEAVES)}.^2)",
        f"[{x}{draw.choice((', ', '; ', ' ', ' -'))}{y}]",
        *[f"{draw.choice(_FUNCTIONS)}({x})"] * 2,
        *[f"{draw.choice('v w A B T s.y'.split())}({_index(draw)})"] * 2,
        f"{draw.choice(('max', 'min', 'mod'))}({x} + 0, {draw.choice('a v w'.split())})",
        f"({draw.choice('1 z b'.split())}:{draw.choice(('', '0.5:', '-1:'))}{draw.choice('a 3 b'.split())})",
    ]
    return draw.choice(forms)


def _statement(draw, depth):
    x, name = _expression(draw, draw.randrange(2)), draw.choice("v w A B e".split())
    forms = [
        f"{name} = {x};",
        *[f"{name}({_index(draw)}) = {draw.choice((x, 'a', '9', 'b'))};"] * 3,
        f"{name}({draw.choice(('1', 'end', '1:2', ':, 1', '1, :', 'end, :'))}) = [];",
        f"{name}(end + 1{draw.choice(('', ', :', ', 2'))}) = a;",
        f"{name}({name} > 1) = z;",
        f"s.{draw.choice('xyq')} = {x};",
        f"s.y({draw.choice('1 5 end+1'.split())}) = b;",
        f"c{{{draw.choice('1 3 end+1 6'.split())}}} = {x};",
        f"[a, z] = {draw.choice(('size', 'max', 'min'))}({draw.choice('vw')}(:));",
        "a = a + 1;",
    ]
    if depth:
        first, second = _statement(draw, depth - 1), _statement(draw, depth - 1)
        forms += [
            f"if {x}, {first} else, {second} end;",
            f"for k = {draw.choice(('1:2', 'B', '3:-1:2', '1:0'))}, {first} z = z + k(1); end;",
            f"for k = 1:4, if k == 2, continue; elseif k > 3, break; end; {first} end;",
            f"n = 0; while n < 2, n = n + 1; {first} end;",
            f"switch numel({x}), case 1, {first} case {{2, 3}}, {second} otherwise, a = 0; end;",
            f"try, {first} catch, b = 99; end;",
        ]
    return draw.choice(forms)


def drawn_cases():
    draw = random.Random(20260114)
    expressions = [f"r = {_expression(draw, draw.randint(1, 3))};" for _ in range(1200)]
    programs = [" ".join(_statement(draw, 2) for _ in range(draw.randint(1, 3))) for _ in range(500)]
    return expressions + [f"{program} r = {{a, b, z, v, w, A, B, e, s, c}};" for program in programs]


def library_cases():
    lines = (HERE / "library_cases.txt").read_text(encoding="utf-8").splitlines()
    return [line if "r = " in line else f"r = {line};" for line in lines if line and not line.startswith("%")]


def key(case):
    return f"{zlib.crc32(case.encode()):08x}"


@pytest.fixture(scope="module")
def octave():
    return json.loads(RECORDED.read_text(encoding="utf-8"))


@cache
def parse(text):
    return parse_program(text, parse_tables(), numbered=False)


def written(value):
    if values.is_struct(value):
        fields, structs = values.fields_of(value), values.items(value)
        table = values.cell((struct[name] for struct in structs for name in fields), (len(fields), len(structs)))
        parts = [written(values.cell_column(fields)), written(table)]
    elif values.is_cell(value):
        parts = [written(item) for item in values.items(value)]
    else:
        numbers = values.flat(value)
        parts = [*numbers.real, *(numbers.imag if numbers.dtype.kind == "c" else ())]
    return [values.class_of(value)[:2], values.size_text(value), parts]


def result_of(case):
    run = Interpreter(Program(parse=parse), Host(), "case.m")
    with run.entered():
        run.block(parse(SETUP) + parse(f"try, {case} catch, clear r; end"))
    return written(run.variable("r")) if "r" in run.base.variables else None


def difference(got, want):
    """The first parts that differ, if any do."""
    if got is None or want is None or got[:2] != want[:2] or len(got[2]) != len(want[2]):
        return None if got is want else (got, want)
    if got[0] in ("ce", "st"):
        return next(filter(None, map(difference, got[2], want[2])), None)
    return None if np.allclose(got[2], want[2], 1e-9, 1e-11, equal_nan=True) else (got, want)


@pytest.mark.parametrize("case", library_cases(), ids=key)
def test_the_library(case, octave):
    assert octave[key(case)] and not difference(result_of(case), octave[key(case)])


def test_random_expressions_and_statements(octave):
    cases = drawn_cases()
    assert sum(octave[key(case)] is not None for case in cases) > 0.7 * len(cases)
    assert not {case: found for case in cases if (found := difference(result_of(case), octave[key(case)]))}


# A value is written as its class, its size and its elements; a struct as its field names and then its fields.
_RECORDER = r"""1;
function out = written(x)
  if isstruct(x), parts = cellfun(@written, {fieldnames(x), struct2cell(x(:))}, 'UniformOutput', false);
  elseif iscell(x), parts = cellfun(@written, x(:)', 'UniformOutput', false);
  else
    y = double(full(x(:).'));
    if ~isreal(y), y = [real(y), imag(y)]; end
    parts = arrayfun(@(n) strrep(sprintf('%.12g', n), 'Inf', 'Infinity'), y, 'UniformOutput', false);
  end
  out = sprintf('["%s","%s",[%s]]', class(x)(1:2), regexprep(num2str(size(x)), ' +', 'x'), strjoin(parts, ','));
end
function print_result(key__, code__)
  try, evalc(code__); printf('"%s":%s\n', key__, strrep(written(r), 'NA', 'NaN')); catch, printf('"%s":null\n', key__); end
end
warning('off', 'all');
try, pkg load statistics; end
"""

if __name__ == "__main__":
    if sys.argv[1] == "script":
        print(_RECORDER)
        for case in dict.fromkeys(drawn_cases() + library_cases()):
            quoted = (SETUP + case).replace("'", "''")
            print(f"print_result('{key(case)}', '{quoted}');")
    else:
        entries = [line.strip() for line in sys.stdin if line.startswith('"')]
        RECORDED.write_text("{\n" + ",\n".join(entries) + "\n}\n", encoding="utf-8")
        print(len(json.loads(RECORDED.read_text(encoding="utf-8"))), "values")
