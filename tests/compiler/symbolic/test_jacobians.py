"""Generated Jacobians against central differences of the generated residuals."""

import numpy as np
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import modc
from modc.core.evaluator import evaluator_of

LEAVES = st.sampled_from(["x@", "y@", "x@(-1)", "y@(+2)", "steady_state(x@)", "e", "a", "2", "0.5", "l@"])
FORMS = [
    *("({} + {})", "({} - {})", "({}*{})", "({}/(2 + {}^2))", "((1 + {}^2)^{})", "(-{} + {}^3)", "max({}, {})"),
    *("min({}, {})", "(sin({})*cos({}))", "(exp(atan({})) + tanh({}))", "(log(1 + {}^2) + log10(3 + erf({})))"),
    *("(sqrt(1 + {}^2) + cbrt(2 + abs({})))", "normcdf({}, {}, 1 + y@)", "normpdf({}, {}, 1 + x@)", "(({} > 1)*{})"),
    *("(asin(tanh({})/2) + acos(sin({})/2))", "(tan(sin({})) + asinh({}))", "(acosh(2 + {}^2) + atanh(erfc({})/3))"),
    *("(sinh(cos({})) + cosh(sin({})))", "({}" + " + x@*y@ - 2*x@(-1)" * 9 + " - {})", "({}" + "*x@/y@" * 9 + "*{})"),
]
EXPRESSIONS = st.recursive(
    LEAVES,
    lambda parts: st.builds(str.format, st.sampled_from(FORMS), parts.map("({})".format), parts.map("({})".format)),
    max_leaves=6,
)


@settings(max_examples=80)
@given(EXPRESSIONS, EXPRESSIONS, st.sampled_from([1, 4]))
def test_jacobian_matches_differences(first, second, copies):
    def looped(text):
        return "".join(text.replace("@", str(copy)) for copy in range(copies))

    equations = looped(f"# l@ = x@*y@(-1) + a; x@ = {first}; y@ = {second};")
    model = modc.loads(f"var {looped('x@ y@ ')}; varexo e; parameters a; model; {equations} end;")
    evaluator = evaluator_of(model._model)
    random = np.random.default_rng(0)
    level = random.uniform(0.5, 1.5, len(evaluator.names))
    z = evaluator.inputs_at(level, 3) * random.uniform(0.8, 1.2, (1, 3))
    z *= random.uniform(0.9, 1.1, z.shape)
    with np.errstate(all="ignore"):
        exact = evaluator.derivatives(z, level)
        assume(np.abs(evaluator.residuals(z, level)).max() < 1e4)
    for row in np.flatnonzero(evaluator.input_symbols < evaluator.size):
        step = np.zeros_like(z)
        step[row] = 1e-6
        numerical = (evaluator.residuals(z + step, level) - evaluator.residuals(z - step, level)) / 2e-6
        own = (evaluator.symbols == evaluator.input_symbols[row]) & (evaluator.shifts == evaluator.input_shifts[row])
        own &= evaluator.dated == evaluator.input_dated[row]
        generated = np.zeros_like(numerical)
        np.add.at(generated, evaluator.rows[own], exact[own])
        np.testing.assert_allclose(generated, numerical, rtol=1e-5, atol=1e-5)


def test_the_slope_of_a_power_is_finite_at_zero():
    for exponent, slope in ((2, 0), (1, 1), (0, 0)):
        evaluator = evaluator_of(modc.loads("var x; parameters a; model; x^a; end;")._model)
        level = np.array([0.0, exponent])
        assert evaluator.derivatives(evaluator.inputs_at(level), level).item() == slope


def test_code_for_a_loop_does_not_grow_with_its_length():
    text = "@#for j in 1:N\nvar x@{j};\nmodel; x@{j} = exp(x@{j}(-1)/@{j}); end;\n@#endfor"
    sources = [modc.loads(text, {"N": count})._compiled.source for count in (20, 200)]
    assert [source.count("np.exp") for source in sources] == [2, 2]
