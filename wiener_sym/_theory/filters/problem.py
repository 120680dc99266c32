"""The statistics of an estimation problem."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property, partial
from uuid import uuid4

import sympy as sp

from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._algebra.scalars.tower import substitute
from wiener_sym._errors import ModelError, UnsupportedError
from wiener_sym._limits import SHIFTED_DIGITS
from wiener_sym._symbols import Time
from wiener_sym._theory.spectra.correlation import NOTHING, Correlation
from wiener_sym._theory.spectra.mixture import Mixture, Source
from wiener_sym._theory.spectra.model_lines import ModelLine
from wiener_sym._theory.transforms.domain import Domain, domain_of, poles_on_boundary


@dataclass(frozen=True)
class Channel:
    """An observed process x: its correlations with each channel in turn, R_dx, and its mean as a ``Mixture`` has it."""

    name: str
    correlations: tuple[Correlation, ...]
    cross: Correlation
    mean: RationalFunction = NOTHING

    def substituted(self, values: Mapping[sp.Symbol, sp.Expr]) -> Channel:
        correlations = tuple(correlation.substituted(values) for correlation in self.correlations)
        mean = self.mean.substituted(partial(substitute, values))
        return Channel(self.name, correlations, self.cross.substituted(values), mean)


@dataclass(frozen=True)
class Problem:
    """The channels, and R_d. With ``power_only``, just R_d(0) is known, and ``desired`` is white with that power.

    ``model`` holds equations that say where the statistics came from, and ``mixtures`` are the desired and the
    observed processes. No solver reads either. If the user gave a list of channels, the problem ``is_listed``.
    """

    channels: tuple[Channel, ...]
    desired: Correlation | None
    conditions: Conditions
    power_only: bool = False
    desired_name: str = "d"
    model: tuple[ModelLine, ...] = ()
    mixtures: tuple[Mixture, ...] = ()
    desired_mean: RationalFunction = NOTHING
    is_listed: bool = False

    @property
    def time(self) -> Time:
        return self.correlation(0, 0).time

    @property
    def domain(self) -> Domain:
        return domain_of(self.time)

    @property
    def has_one_channel(self) -> bool:
        return len(self.channels) == 1

    @property
    def only_channel(self) -> Channel:
        """The one channel. This fails with several, so that code for one cannot take the first for all of them."""
        (channel,) = self.channels
        return channel

    @property
    def observed(self) -> Correlation:
        return self.only_channel.correlations[0]

    @property
    def cross(self) -> Correlation:
        return self.only_channel.cross

    @property
    def S_x(self) -> RationalFunction:
        return self.observed.spectrum

    @property
    def S_dx(self) -> RationalFunction:
        """The cross-spectrum, without the factor of the horizon."""
        return self.cross.spectrum

    @property
    def observed_names(self) -> tuple[str, ...]:
        return tuple(channel.name for channel in self.channels)

    @property
    def crosses(self) -> list[Correlation]:
        return [channel.cross for channel in self.channels]

    @property
    def between_channels(self) -> list[Correlation]:
        return [correlation for channel in self.channels for correlation in channel.correlations]

    def correlation(self, a: int, b: int) -> Correlation:
        return self.channels[a].correlations[b]

    @property
    def horizon(self) -> sp.Expr:
        """The shift that the cross-correlations leave out. One that is zero has none."""
        return next((cross.horizon for cross in self.crosses if cross.horizon != 0), sp.S.Zero)

    @property
    def means(self) -> tuple[RationalFunction, ...]:
        """The mean of the desired process, and then that of each channel."""
        return self.desired_mean, *(channel.mean for channel in self.channels)

    @property
    def _parts(self) -> list[Correlation | RationalFunction]:
        return [*self.between_channels, *self.crosses, self.desired or Correlation(), *self.means]

    @property
    def parameters(self) -> set[sp.Symbol]:
        return set().union(*(part.parameters for part in self._parts))

    @cached_property
    def has_complex_values(self) -> bool:
        return any(part.is_complex for part in self._parts) or any(each.is_complex for each in self.mixtures)

    @property
    def is_complex(self) -> bool:
        return self.has_complex_values or self.conditions.has_complex_noise

    @cached_property
    def processes(self) -> tuple[Mixture, ...]:
        """The desired process and the channels. Where only statistics were given, each is a source of its own."""
        if self.mixtures:
            return self.mixtures
        d, names, places = self.desired_name, self.observed_names, range(1, len(self.channels) + 1)
        table = {(0, 0): self.desired or Correlation()}
        if self.power_only and not self.time.is_continuous:
            table[0, 0] = Correlation(table=(table[0, 0].at_zero(self.conditions.copy()),)).without_table(
                d, is_even=True
            )
        for a, channel in zip(places, self.channels, strict=True):
            table[0, a] = channel.cross.without_table(f"{d},{names[a - 1]}", is_even=False)
            table[a, 0] = table[0, a].swapped()
            table |= {(a, b): channel.correlations[b - 1].without_table(names[a - 1], is_even=True) for b in places}
        identities = [uuid4().hex for _ in self.means]
        links = [tuple((other, table[a, b]) for b, other in enumerate(identities) if a != b) for a in (0, *places)]
        sources = (Source(table[a, a], identities[a], links[a]) for a in (0, *places))
        return tuple(replace(Mixture.of(source), mean=mean) for source, mean in zip(sources, self.means, strict=True))

    def alone(self, place: int) -> Problem:
        """Return the problem with that channel as the only one."""
        return self if self.has_one_channel else self.with_channels([place])

    def with_channels(self, places: Sequence[int]) -> Problem:
        kept = (replace(self.channels[a], correlations=tuple(self.correlation(a, b) for b in places)) for a in places)
        mixtures = self.mixtures and (self.mixtures[0], *(self.mixtures[place + 1] for place in places))
        return replace(self, channels=tuple(kept), mixtures=mixtures)

    def with_crosses(self, change: Callable[[Correlation], Correlation]) -> Problem:
        return replace(self, channels=tuple(replace(each, cross=change(each.cross)) for each in self.channels))

    @cached_property
    def unexplained(self) -> RationalFunction:
        """S_d - |S_dx|^2 / S_x for one channel, from their rational parts. No filter's error has a lower spectrum."""
        S_x, S_dx = self.observed.rational, self.cross.rational
        return self.known_desired.rational - (S_dx * S_dx.mirrored() / S_x if S_dx else S_dx)

    @cached_property
    def wandering(self) -> tuple[str, ...]:
        """The names of the processes that are not stationary."""
        own = {self.desired_name: self.desired or Correlation()}
        own |= {name: self.correlation(place, place) for place, name in enumerate(self.observed_names)}
        return tuple(name for name, R in own.items() if poles_on_boundary(R.rational, self.conditions))

    @property
    def is_stationary(self) -> bool:
        return not self.wandering

    @property
    def known_desired(self) -> Correlation:
        if self.desired is None:
            raise ModelError(
                "The MSE needs the power of the desired process, which was not given. "
                "Pass desired= with its spectrum, its autocorrelation or just R_d(0)."
            )
        return self.desired

    @property
    def has_rational_spectra(self) -> bool:
        parts = (*self.between_channels, *self.crosses, self.desired)
        return all(part is not None and part.is_rational for part in parts)

    @property
    def may_contradict_itself(self) -> bool:
        """Tell whether R_x, R_dx and R_d could not be checked against each other on entry."""
        if self.desired is None or any(cross.is_partly_known for cross in self.crosses):
            return self.desired is not None
        return not self.model and (self.power_only or not self.has_rational_spectra)

    @property
    def is_signal_in_white_noise(self) -> bool:
        if not self.has_one_channel or self.horizon != 0 or not self.has_rational_spectra:
            return False
        noise = self.observed.rational - self.cross.rational
        if noise.delay or self.cross.has_impulses:
            return False
        return noise.top.degree == 0 and not noise.poles and self.cross.rational == self.known_desired.rational

    @property
    def is_desired_in_noise(self) -> bool:
        """Tell whether the first channel is d plus noise, so that taking it as it is makes a fair estimate."""
        if self.desired is None or self.horizon != 0:
            return False
        cross = self.crosses[0]
        if self.mixtures:
            paths = ({x.identity: (gain, own.lead_of(x)) for x, gain in own.terms} for own in self.mixtures[:2])
            desired, observed = paths
            return bool(desired) and all(observed.get(source) == path for source, path in desired.items())
        if self.power_only or cross.is_partly_known:
            with suppress(ModelError):
                return cross.at_zero(self.conditions.copy()) == self.desired.at_zero(self.conditions.copy())
            return False
        return (cross.rational, cross.sinusoids) == (self.desired.rational, self.desired.sinusoids)

    @property
    def is_determined(self) -> bool:
        """Tell whether some noncausal filter makes no error."""
        if self.power_only or not self.has_rational_spectra:
            return False
        return self.known_desired.rational * self.S_x == self.S_dx * self.S_dx.mirrored()

    def require_stationary(self, what: str) -> None:
        if self.is_stationary:
            return
        if self.time.is_continuous:
            raise UnsupportedError(f"{what} needs correlations, and {self.wandering[-1]} is not stationary.")
        raise ModelError(
            f"{what} needs correlations, and {self.wandering[-1]} has none: a pole on the unit circle makes it "
            "not stationary. The causal and the noncausal filter do work. So does an FIR filter on the "
            'differenced processes, such as x.filter("1 - L") for a random walk.'
        )

    def check_shift(self) -> None:
        """Refuse a shift that would make numbers too long, since it raises each pole to its power."""
        for cross in self.crosses:
            bits = max((factor.height / factor.degree for factor, _ in cross.rational.poles), default=0)
            SHIFTED_DIGITS.check(int(abs(cross.rational.lag) * bits * 0.3))

    def substituted(self, values: Mapping[sp.Symbol, sp.Expr], conditions: Conditions) -> Problem:
        desired_mean = self.desired_mean.substituted(partial(substitute, values))
        if (steps := self.domain.steps_in(self.horizon.xreplace(values))).is_Integer:
            desired_mean = desired_mean.delayed(-int(steps))
        return replace(
            self,
            channels=tuple(channel.substituted(values) for channel in self.channels),
            desired=None if self.desired is None else self.desired.substituted(values),
            desired_mean=desired_mean,
            conditions=conditions,
            model=tuple(line.substituted(values) for line in self.model),
            mixtures=tuple(mixture.substituted(values) for mixture in self.mixtures),
        )
