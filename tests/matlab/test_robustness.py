"""Whatever the text and whatever the arguments, the answer is a value or a message, and never a traceback."""

import random
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import cache
from pathlib import Path

import numpy as np
import pytest

import modc
from modc.compiler.syntax.matlab.tables import parse_tables
from modc.matlab.environment import Host
from modc.matlab.faults import Exhausted, Fault
from modc.matlab.interpreter import Interpreter
from modc.matlab.library.catalogue import shelves
from modc.matlab.program import Program
from modc.matlab.syntax.blocks import parse_program

SETUP = "a = 2; v = [3 1 4]; A = [2 1; 0 3]; e = []; t = 'abc'; c = {1, 'two'}; s.x = 5; f = @(x) x - 1; p(2).x = 1;"
PIECES = (
    """a v A e t c s f p magic x 1 0 -1 2.5 1e9 NaN 1i end : : , , ; ; ( ) ( ) [ ] { } ' .' " . .x .( = = == + - * / \\ ^ .^ ~
    & || @ @(x) += ++ ... % %{ %} if else elseif for while switch case try catch function break return global do until
    eval( size( 'a' "b" # ! é""".split()
    + [" ", " ", "\n", "\n", "end\n", "x = ", "for k = ", "x(", ") = "]
)
VALUES = "a v v' A e t c s f p {} '' -1 0 0.5 1e9 NaN Inf 1i true ones(2,2,2) zeros(0,3) ['ab';'cd'] {'a','b'} struct('x',{})".split()
VALUES += ['"q"', '["a","b"]']
SAMPLES = [line for line in Path(__file__).with_name("library_cases.txt").read_text().splitlines() if line[0] != "%"]


@cache
def parse(text):
    return parse_program(text, parse_tables())


def run_quietly(text):
    run = Interpreter(Program(parse=parse), Host(), "case.m")
    run.clock.seconds = 0.05
    try:
        with suppress(Fault), run.entered():
            run.block(parse(SETUP) + parse(text))
    except Exception as fault:
        raise AssertionError(text) from fault


def garbled(draw):
    if draw.random() < 0.5:
        return "".join(draw.choice(PIECES) + draw.choice(("", " ")) for _ in range(draw.randint(1, 12)))
    letters = list(draw.choice(SAMPLES[:16]))
    for _ in range(draw.randint(1, 3)):
        place = draw.randrange(len(letters))
        letters[place : place + draw.randint(0, 3)] = draw.choice(PIECES)
    return "".join(letters)


def test_garbled_text(count=1500):
    draw = random.Random(1)
    for _ in range(count):
        run_quietly(garbled(draw))


def test_garbled_lines_in_a_model_file(solve, count=100):
    draw = random.Random(2)
    frames = (
        "{}\n",
        "b = {};\n",
        "initval; y = {}; end;\n",
        "shocks; var u; periods 1; values ({}); end;\n",
        "welfare{}\n",
    )
    for _ in range(count):
        text = draw.choice(frames).format(
            garbled(draw).replace("while", "if").replace("until", "if").replace("1e9", "9")
        )
        try:
            with suppress(modc.ModcError):
                solve(
                    f"var y; varexo u; parameters b; b = 1;\nmodel; y = b + u; end;\n{SETUP}\n{text}simul(periods = 2);"
                )
        except Exception as fault:
            raise AssertionError(text) from fault


def test_indices_and_operators_on_every_kind_of_value(count=2000):
    draw = random.Random(3)
    forms = "x({y}) x({y},{z}) x{{{y}}} x({y})={z} x({y},:)={z} x{{{y}}}={z} x({y})=[] x({y},{z})=[] x({y}).x={z} x.({y})={z}".split()
    forms += [
        *(f"x{sign}{{y}}" for sign in "+ * / \\ ^ .^ == < & : &&".split()),
        "[x,{y}]",
        "[x;{y};{z}]",
        "x:{y}:{z}",
        "-x'",
    ]
    forms += [
        "for k=x,k,end",
        "switch x,case {y},end",
        "[x.x,k]=deal({y})",
        "[x{{{y}:2}}]=deal({z})",
        "if x,end",
        "x",
        "x()=[]",
    ]
    for _ in range(count):
        run_quietly(
            f"x = {draw.choice(VALUES)}; " + draw.choice(forms).format(y=draw.choice(VALUES), z=draw.choice(VALUES))
        )


@pytest.mark.parametrize("shelf", list(shelves()), ids=lambda shelf: next(iter(shelf)))
def test_every_function_with_any_arguments(shelf, count=4):
    draw = random.Random(4)
    for name in shelf:
        for _ in range(count):
            call = f"{name}({', '.join(draw.choices(VALUES, k=draw.choice((0, 1, 1, 2, 2, 3, 4))))})"
            run_quietly(draw.choice(("", "x = ", "x = ", "[x, y] = ")) + call + "\nx(:)', [x, x]")


@pytest.mark.parametrize(
    "text",
    [
        "regexp(repmat('a', 1, 3000), 'a*a*a*a*[bc]')",
        "regexprep([repmat('a', 1, 60) '!'], '^(a|aa)+$', '')",
    ],
)
def test_the_time_limit_stops_one_long_call_in_any_thread(text):
    run = Interpreter(Program(), Host(), "case.m")
    run.clock.seconds = 0.05

    def call():
        with run.entered():
            run.block(parse(f"x = {text};"))

    with ThreadPoolExecutor() as pool, pytest.raises(Exhausted, match="limit of 0.05 seconds"):
        pool.submit(call).result()


@pytest.mark.parametrize(("text", "name"), [("eig(rand(400))", "eig"), ("rand(400)^2", "matrix_power")])
def test_it_does_not_wait_for_a_long_call_of_lapack(text, name, monkeypatch):
    released = threading.Event()
    monkeypatch.setattr(np.linalg, name, lambda *_: released.wait(30))
    run = Interpreter(Program(), Host(), "case.m")
    run.clock.seconds = 0.2
    with pytest.raises(Exhausted), run.entered():
        run.block(parse(f"x = {text};"))
    released.set()
