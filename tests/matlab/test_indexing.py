"""Random indexing and assignment, against a reference that goes through the elements one by one."""

import itertools
import math
import random
from functools import cache

import pytest

from modc.compiler.syntax.matlab.tables import parse_tables
from modc.matlab import indexing, values
from modc.matlab.environment import Host
from modc.matlab.interpreter import Interpreter
from modc.matlab.program import Program
from modc.matlab.syntax.blocks import parse_program


class Refused(Exception):
    pass


def places(lengths):
    """In MATLAB's order: the first index runs fastest."""
    return [place[::-1] for place in itertools.product(*reversed(lengths))]


def trimmed(shape):
    shape = [*shape, 1]
    while len(shape) > 2 and shape[-1] == 1:
        shape.pop()
    return tuple(shape)


class Plain:
    """A shape, and the elements in MATLAB's order. An index is ":" or a list of numbers from 1."""

    def __init__(self, shape, elements):
        self.shape, self.elements = trimmed(shape), list(elements)

    def seen_by(self, indices):
        count = len(indices)
        lengths = [*(*self.shape, 1, 1, 1, 1)[: count - 1], math.prod(self.shape[count - 1 :])]
        chosen = [list(range(1, n + 1)) if index == ":" else index for index, n in zip(indices, lengths, strict=True)]
        return lengths, chosen, dict(zip(places([range(1, n + 1) for n in lengths]), self.elements, strict=True))

    def read(self, indices):
        _, chosen, table = self.seen_by(indices)
        if any(place not in table for place in places(chosen)):
            raise Refused
        shape = list(map(len, chosen))
        if len(indices) == 1 and indices != [":"]:
            is_vector = sum(n != 1 for n in self.shape) == 1
            shape = [1 if n == 1 else shape[0] for n in self.shape] if is_vector else [1, shape[0]]
        return Plain(shape, [table[place] for place in places(chosen)])

    def assigned(self, indices, new):
        """`new` has an element for each place."""
        lengths, chosen, table = self.seen_by(indices)
        needed = [max(n, *index) for n, index in zip(lengths, chosen, strict=True)]
        if needed == lengths:
            shape = self.shape
        elif len(indices) >= len(self.shape):
            shape = needed
        elif len(self.shape) == 2 and 1 in self.shape:
            shape = (1, *needed) if self.shape[0] == 1 else (*needed, 1)
        else:
            raise Refused
        table.update(zip(places(chosen), new, strict=True))
        return Plain(shape, [table.get(place, 0.0) for place in places([range(1, n + 1) for n in needed])])

    def without(self, axis, gone):
        indices = [[k for k in range(1, n + 1) if k != gone] if a == axis else ":" for a, n in enumerate(self.shape)]
        return self.read(indices)


@cache
def parse(text):
    return parse_program(text, parse_tables())


def execute(run, text):
    with run.entered():
        run.block(parse(f"refused = false; try, {text}; catch, refused = true; end"))
    return not run.variable("refused")


def is_same(value, plain):
    return values.shape_of(value) == plain.shape and values.flat(value).tolist() == plain.elements


def drawn_index(draw, length):
    """As MATLAB writes it, and as the reference takes it."""
    some = [draw.randint(1, length + (draw.random() < 0.2)) for _ in range(draw.randint(1, 3))]
    mask = [draw.random() < 0.5 for _ in range(length - 1)] + [True]
    return draw.choice(
        [
            (":", ":"),
            (":", ":"),
            ("end", [length]),
            ("end + 1", [length + 1]),
            ("end:-1:1", list(range(length, 0, -1))),
            (str(some[0]), some[:1]),
            (str(some), some),
            (str(mask).lower(), [k for k, is_in in enumerate(mask, 1) if is_in]),
        ]
    )


def follow_program(draw, name):
    """Copies are taken on the way, since none may change when the array is later changed in place."""
    run, shape = Interpreter(Program(), Host(), "case.m"), [draw.randint(1, 3) for _ in range(draw.randint(2, 4))]
    plain, copies, done = Plain(shape, range(1, math.prod(shape) + 1)), {}, []
    assert execute(run, f"{name} = reshape(1:{math.prod(shape)}, {shape})")
    for turn in range(12):
        count = draw.randint(1, 5)
        lengths = plain.seen_by([":"] * count)[0]
        written, indices = map(list, zip(*(drawn_index(draw, length) for length in lengths), strict=True))
        part, action, read = f"{name}({', '.join(written)})", draw.random(), None
        counts = list(map(len, plain.seen_by(indices)[1]))
        new = [100.0 * turn + k for k in range(math.prod(counts))]
        try:
            if action < 0.25:
                text = f"r = {part}"
                read = plain.read(indices)
            elif action < 0.5:
                text = f"{part} = {-turn}"
                plain = plain.assigned(indices, [-turn] * len(new))
            elif action < 0.8:
                text = f"{part} = reshape({new[0]}:{new[-1]}, {[*counts, 1]})"
                plain = plain.assigned(indices, new)
            elif action < 0.9 and max(plain.shape) > 1:
                axis = plain.shape.index(max(plain.shape))
                text = f"{name}({', '.join('2' if a == axis else ':' for a in range(len(plain.shape)))}) = []"
                plain = plain.without(axis, 2)
            else:
                whole, _, fields = name.partition(".")
                source, rest = draw.choice([(name, ""), (whole, f".{fields}" if fields else "")])
                text, copies[f"copy{turn}{rest}"] = f"copy{turn} = {source}", plain
            succeeds = True
        except Refused:
            succeeds = False
        done.append(text)
        assert execute(run, text) == succeeds, (shape, done)
        assert read is None or is_same(run.variable("r"), read), (shape, done)
        if len(plain.elements) > 500:
            break
    for source, expected in {name: plain, **copies}.items():
        assert execute(run, f"r = {source}") and is_same(run.variable("r"), expected), (shape, done, source)


@pytest.mark.parametrize("name", ["x", "s.inner.x"])
def test_random_programs(name, monkeypatch, count=150):
    monkeypatch.setattr(indexing, "_ROOM_FROM", 2)
    draw = random.Random(name)
    for _ in range(count):
        follow_program(draw, name)


@pytest.mark.parametrize(
    ("start", "step", "last"),
    [
        ("x = []", "x(end + 1) = k", "x(end)"),
        ("x = []", "x(numel(x) + 1) = k", "x(end)"),
        ("x = []", "x(end + 1, :) = [0 k]", "x(end)"),
        ("x = {}", "x{end + 1} = k", "x{end}"),
        ("x = struct('a', {})", "x(end + 1).a = k", "x(end).a"),
        ("x.a = []; x.b = []", "x.a(end + 1) = k; x.b(k) = x.a(k)", "x.b(end)"),
    ],
)
def test_an_array_that_grows_is_seldom_copied(start, step, last, monkeypatch):
    made, blank_like = [], indexing.blank_like
    monkeypatch.setattr(
        indexing, "blank_like", lambda old, shape: made.append(math.prod(shape)) or blank_like(old, shape)
    )
    run = Interpreter(Program(), Host(), "case.m")
    assert execute(run, f"{start}; for k = 1:1000, {step}; end; r = {last}")
    assert run.variable("r") == 1000 and sum(made) < 10 * 1000
