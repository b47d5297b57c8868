"""A stationary life cycle to first order, and the Jacobians of its sums.

The unknowns x_j at age j are the household's variables, the age's mass, and the part of that mass that survives.
A channel u is an aggregate at one date, such as r(+1). In distances from the stationary state,

    L_j x_(j-1)(t - 1) + D_j x_j(t) + U_j x_(j+1)(t + 1) + G_j u(t) = 0
    S(t) = sum over j and d of W_j^d x_(j+d)(t + d), plus H u(t),   for d = -1, 0, 1
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from modc.numerics.arrays import Array
from modc.numerics.chains import Chains, FactoredChains, SingularLink
from modc.solvers.households.life_cycle.choices import Choices, equilibrated, off_zero, sizes_of
from modc.solvers.households.life_cycle.failures import NoPlan, Trouble
from modc.solvers.households.life_cycle.lives import Sheet
from modc.solvers.households.life_cycle.population import GROWTH, SURVIVAL


class LinearLife:
    def __init__(self, system: Choices, setting: Sheet, summed: Sheet, choices: Array, mass: Array) -> None:
        self._system = system
        given = [each for sheet in (system.sheet, setting, summed) for each in sheet.functions.given.values()]
        #: Each a symbol with its date. That is None for a parameter, and for steady_state(x).
        self.channels = list(dict.fromkeys(given))
        ages, count = len(mass), len(choices)
        self._mass, self._survivors = count, count + 1
        known = setting.values()[:, :, 0]
        #: The stationary value of each unknown, of shape (ages, unknowns).
        self.values = np.column_stack([*choices[:, :, 0], mass[:, 0], mass[:, 0] * known[SURVIVAL]])
        lagged, leading = np.append(system.lagged, self._survivors), system.leading
        lower, middle, upper = (
            np.zeros((ages, count + 2, width, 1)) for width in (len(lagged), count + 2, len(leading))
        )
        self.chains = Chains(lower, middle, upper, lagged, leading)
        #: G, of shape (ages, unknowns, channels).
        self.loads = np.zeros((ages, count + 2, len(self.channels)))
        sum_count = len(system.functions.sum_rows)
        #: W for each d, of shape (ages, sums, unknowns), and H, of shape (sums, channels).
        self.weights = {0: np.zeros((ages, sum_count, count + 2))}
        self.direct = np.zeros((sum_count, len(self.channels)))
        self._add_choices(choices)
        self._add_population(setting, known)
        self._add_sums(summed, choices)
        sizes = np.append(sizes_of(choices), [1.0, 1.0])
        self.chains, terms = equilibrated(self.chains, sizes)
        self.loads /= terms

    def _channel(self, sheet: Sheet, position: int) -> int:
        return self.channels.index(sheet.functions.given[position])

    def _add_choices(self, choices: Array) -> None:
        system, count = self._system, len(choices)
        slopes = system.slopes(choices)
        weights = system.weights(choices, system.sheet.values(choices), smoothing=None)
        own = system.jacobian(slopes, weights)
        self.chains.lower[:, :count, :-1] = own.lower
        self.chains.middle[:, :count, :count] = own.middle
        self.chains.upper[:, :count] = own.upper
        for group, position, slope in system.weighted_slopes(slopes, weights, by_own=False):
            self.loads[:, group, self._channel(system.sheet, position)] += slope[:, 0]

    def _add_population(self, setting: Sheet, known: Array) -> None:
        """mass = survivors(-1)/(1 + growth), and survivors = survival*mass."""
        mass, survivors, middle = self._mass, self._survivors, self.chains.middle[..., 0]
        shrinking = 1 / (1 + known[GROWTH, 0])
        middle[:, mass, mass] = middle[:, survivors, survivors] = 1.0
        middle[:, survivors, mass] = -known[SURVIVAL]
        self.chains.lower[1:, mass, -1] = -shrinking
        for (row, position), slope in zip(setting.functions.entries, setting.slopes()[:, :, 0], strict=True):
            if row == SURVIVAL:
                self.loads[:, survivors, self._channel(setting, position)] -= self.values[:, mass] * slope
            elif row == GROWTH:
                self.loads[1:, mass, self._channel(setting, position)] += self.values[1:, mass] * shrinking * slope[0]

    def _add_sums(self, summed: Sheet, choices: Array) -> None:
        functions, lives, mass = summed.functions, summed.lives, self.values[:, self._mass]
        values, slopes = summed.values(choices)[:, :, 0], summed.slopes(off_zero(choices))[:, :, 0]
        for number, rows in enumerate(self._system.functions.sum_rows):
            row_at = lives.rows_by_age(rows)[:, 0]
            self.weights[0][:, number, self._mass] = values[row_at, np.arange(len(mass))]
            for (row, position), slope in zip(functions.entries, slopes, strict=True):
                if row not in rows:
                    continue
                weighted = np.where(row_at == row, mass * slope, 0.0)
                if position in functions.given:
                    self.direct[number, self._channel(summed, position)] += weighted.sum()
                    continue
                variable, shift = functions.own[position]
                weights = self.weights.setdefault(shift, np.zeros_like(self.weights[0]))
                weights[:, number, variable] += weighted * (lives.has_neighbour(shift)[:, 0] if shift else 1.0)

    @cached_property
    def _factors(self) -> FactoredChains:
        try:
            return FactoredChains(self.chains)
        except SingularLink as link:
            row = int(self._system.rows[min(link.row, self._mass - 1), link.link, 0])
            raise NoPlan(self._system.sheet, row, link.link, 0, Trouble.SINGULAR) from None

    def _weights_by_own_age(self, shift: int) -> Array:
        """What x_j adds to the sums, through the expression of the age j - d."""
        return np.roll(self.weights[shift], shift, axis=0)

    def stationary_slopes(self, symbols: Sequence[int]) -> Array:
        moves = np.array([[symbol == wanted for wanted in symbols] for symbol, _ in self.channels], dtype=float)
        moves = moves.reshape(len(self.channels), len(symbols))
        changes = self._factors.solve(-self.loads @ moves)
        weights = sum(self._weights_by_own_age(shift) for shift in self.weights)
        return np.einsum("jik,jks->is", weights, changes) + self.direct @ moves

    def jacobians(self, periods: int, symbols: Sequence[int]) -> Array:
        """As Block.jacobians says.

        It is the fake-news algorithm for life cycles (Bardóczy and Velásquez-Giraldo, "HANK comes of age"). News of
        u(t + s) moves each age at once by q_j^s, and what it has done is then carried from age to age.
        """
        dated = [
            (number, *each) for number, each in enumerate(self.channels) if each[0] in symbols and each[1] is not None
        ]
        jacobians = np.zeros((len(self.direct), len(symbols), periods, periods))
        # One more period, since a sum may hold a lead.
        news = self._impacts([number for number, *_ in dated], min(len(self.values), periods + 1))
        for lead in self.weights:
            responses = _accumulated(self._fake_news(lead, news), periods + 1)
            # The sum in period t holds x of period t + d.
            responses = responses[:, :, max(lead, 0) : periods + lead, :periods]
            for column, (_, symbol, shift) in enumerate(dated):
                _add_shifted(jacobians[:, symbols.index(symbol), max(-lead, 0) :], responses[:, column], shift)
        for number, symbol, shift in dated:
            jacobians[:, symbols.index(symbol)] += self.direct[:, number, None, None] * np.eye(periods, k=shift or 0)
        return jacobians

    def _impacts(self, channels: list[int], reach: int) -> Array:
        """q, of shape (ages, unknowns, channels, s)."""
        factors, (ages, count) = self._factors, self.values.shape
        impacts = np.zeros((ages, count, len(channels), reach))
        impacts[..., 0] = -factors.inverse[..., 0] @ self.loads[:, :, channels]
        for age in reversed(range(ages - 1)):
            later = impacts[age + 1, factors.leading, :, :-1]
            impacts[age, :, :, 1:] = np.tensordot(factors.by_leading[age, :, :, 0], later, 1)
        return impacts

    def _fake_news(self, lead: int, impacts: Array) -> Array:
        """The effect t periods later of those impacts alone, of shape (sums, channels, t, s)."""
        factors, weights, reach = self._factors, self._weights_by_own_age(lead), impacts.shape[-1]
        lagged = factors.lagged
        # After the first period, only the states carry anything on.
        carried = np.zeros((reach, *weights.shape[:2], len(lagged)))
        effects, carriers = weights, factors.by_lagged[1:, :, :, 0]
        for period in range(1, reach):
            carried[period, :-1] = effects[1:] @ carriers
            effects, carriers = carried[period], factors.by_lagged[1:, lagged][..., 0]
        news = np.tensordot(carried, impacts[:, lagged], ([1, 3], [0, 1]))
        news[0] = np.tensordot(weights, impacts, ([0, 2], [0, 1]))
        return news.transpose(1, 2, 0, 3)


def _accumulated(news: Array, periods: int) -> Array:
    """J(t, s) = F(t, s) + J(t - 1, s - 1)."""
    reach = news.shape[-1]
    responses = np.zeros((*news.shape[:2], periods, periods))
    responses[:, :, :reach, :reach] = news
    for period in range(1, periods):
        responses[:, :, period, 1:] += responses[:, :, period - 1, :-1]
    return responses


def _add_shifted(by_input: Array, by_channel: Array, shift: int | None) -> None:
    """The channel x(shift) in period s reads the input in period s + shift."""
    shift, periods = shift or 0, by_input.shape[-1]
    if abs(shift) < periods:
        by_input[..., max(shift, 0) : periods + min(shift, 0)] += by_channel[
            ..., max(-shift, 0) : periods - max(shift, 0)
        ]
