"""Writes a life cycle in the language of households, and once more age by age, for the solvers of any model."""

import re
from dataclasses import dataclass, field

import numpy as np

import modc


@dataclass
class Life:
    """One dimension. An equation is text, or (text, condition, other text)."""

    name: str
    ages: range
    variables: str
    equations: list
    #: In the written-out form: what stands at the last age for an equation with a lead, by its position.
    last: dict
    survival: str = "1"
    growth: str = "0"
    newborn: dict = field(default_factory=dict)

    def in_the_language(self):
        option = f"(heterogeneity = {self.name})"
        brought = "".join(f"{name}(0) = {value};" for name, value in self.newborn.items())
        lines = [
            f"heterogeneity_dimension {self.name}(ages = {self.ages[0]}:{self.ages[-1]}); var{option} {self.variables};",
            f"distribution{option}; survival = {self.survival}; growth = {self.growth}; {brought} end;",
            f"model{option};",
        ]
        for number, equation in enumerate(self.equations):
            if isinstance(equation, tuple):
                usual, condition, other = equation
                lines += [f"[name = 'e{number}'] {usual};", f"[name = 'e{number}', when = '{condition}'] {other};"]
            else:
                lines.append(f"{equation};")
        return "\n".join([*lines, "end;\n"])

    def at(self, text, age):
        def dated(match):
            name, shift = match[1], int(match[2] or 0)
            if age + shift not in self.ages:
                return f"({self.newborn.get(name, 0) if shift < 0 else 0})"
            return f"{name}_{age + shift}({shift})"

        text = re.sub(r"\bsurvival\b", f"({self.survival})" if age < self.ages[-1] else "0", text)
        text = re.sub(rf"\b({'|'.join(self.variables.split())})\b(?:\(([-+]\d)\))?", dated, text)
        return re.sub(r"\bage\b", str(age), text.replace("last_age", str(self.ages[-1])))

    def written_out(self):
        lines = []
        for age in self.ages:
            for number, equation in enumerate(self.equations):
                equation = self.last.get(number, equation) if age == self.ages[-1] else equation
                if isinstance(equation, tuple):
                    usual, other = (f"({text.replace(' = ', ' - (')}))" for text in equation[::2])
                    equation = f"({equation[1]})*{other} + (1 - ({equation[1]}))*{usual} = 0"
                lines.append(self.at(equation, age).replace("(0) >=", " >=").replace("(0) <=", " <=") + ";")
            entering = f"alive_{self.name}_{age - 1}(-1)/(1 + {self.growth})" if age > self.ages[0] else 1
            lines.append(f"{self.name}_{age} = {entering};")
            lines.append(f"alive_{self.name}_{age} = {self.name}_{age}*{self.at('survival', age)};")
        names = [
            f"{name}_{age}" for name in (*self.variables.split(), self.name, f"alive_{self.name}") for age in self.ages
        ]
        return f"var {' '.join(names)};\nmodel;\n" + "\n".join(lines) + "\nend;\n"

    def total(self, text):
        return "(" + " + ".join(f"{self.name}_{age}*({self.at(text, age)})" for age in self.ages) + ")"

    def guesses(self, profiles):
        columns = {name: profiles["mean"][name] for name in self.variables.split()}
        columns |= dict.fromkeys((self.name, f"alive_{self.name}"), profiles["population"][self.name])
        first = profiles["age"][0]
        return "".join(
            f"{name}_{age} = {values[age - first]:.3g};" for name, values in columns.items() for age in self.ages
        )


def both_forms(lives, declarations, model, commands):
    """Each form's first scenario. In the aggregate model a sum reads SUM{x}, or SUM{x, dimension}.

    The written-out form starts from the other's steady state, to three digits.
    """
    by_name = {life.name: life for life in lives}
    text = declarations + "".join(life.in_the_language() for life in lives) + model + commands
    short = next(iter(modc.loads(re.sub(r"SUM\{(.*?)\}", r"SUM(\1)", text)).solve().values()))

    def total(match):
        summed, _, name = match[1].partition(", ")
        return by_name.get(name, lives[0]).total(summed)

    guesses = "".join(life.guesses(short.profiles[0]) for life in lives)
    guesses += "".join(f"{name} = {value:.3g};" for name, value in short.steady_states[0].items())
    commands = re.sub(r"(initval;.*?)end;", rf"\1 {guesses} end;", commands, count=1)
    text = declarations + "".join(life.written_out() for life in lives) + model + commands
    return short, next(iter(modc.loads(re.sub(r"SUM\{(.*?)\}", total, text)).solve().values()))


def assert_same_paths(lives, short, long):
    for name, values in short.path.items():
        np.testing.assert_allclose(values, long.path[name], rtol=1e-8, atol=1e-9, err_msg=name)
    profiles = short.path.profiles
    for life in lives:
        columns = np.array(life.ages) - profiles["age"][0]
        tables = {name: profiles["mean"][name] for name in life.variables.split()}
        for name, table in (tables | {life.name: profiles["population"][life.name]}).items():
            expected = np.column_stack([long.path[f"{name}_{age}"] for age in life.ages])
            np.testing.assert_allclose(table[:, columns], expected, rtol=1e-7, atol=1e-8, err_msg=name)
