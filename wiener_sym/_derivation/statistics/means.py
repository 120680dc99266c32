"""The means of a model's processes."""

from collections.abc import Sequence

import sympy as sp

from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._derivation.page import CannotWork, Page
from wiener_sym._derivation.transforms.products import Product
from wiener_sym._printing.labels import mean_label
from wiener_sym._printing.notation import factors, terms
from wiener_sym._theory.spectra.means import constant_mean, drift_order


def mean_on_page(page: Page, name: str) -> sp.Expr:
    """Work out the mean of a process unless the page has it, and return its label, or 0."""
    label, model = mean_label(name), page.model
    if page.is_defined(label):
        return label
    paths = [(path.gain, mean_on_page(page, path.source)) for path in model.inputs.get(name, ())]
    paths.append((model.constants.get(name, sp.S.Zero), sp.S.One))
    inputs = [(Product.read(gain, page.conditions), mean) for gain, mean in paths if 0 not in (gain, mean)]
    if not inputs:
        return sp.S.Zero
    if any(drift_order(gain.exact) for gain, _ in inputs):
        raise CannotWork
    page.say_once(
        f"A mean is constant in time, so it passes each filter of the model with the gain at {page.time.steady}."
    )
    page.say(page.by(model.lines[name, name][0]))
    page.define(label, terms(*(factors(gain.at_rest(), mean) for gain, mean in inputs)))
    return label


def worked_means(page: Page, names: Sequence[str], means: Sequence[RationalFunction]) -> list[sp.Expr]:
    """Return the labels of these processes' means. Where the working does not reach, state the solver's values."""
    found = page.attempt(lambda: [mean_on_page(page, name) for name in names])
    if found is None:
        page.say("The constant terms of the model give")
        for name, mean in dict(zip(names, means, strict=True)).items():
            if not page.is_defined(mean_label(name)):
                page.show(mean_label(name), page.write(constant_mean(mean)), joins=True)
    return found or list(map(mean_label, names))
