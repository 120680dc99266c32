"""Finds the ``Domain`` of a kind of time."""

from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.scalars.factoring import Powers
from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._symbols import Time
from wiener_sym._theory.transforms.abstract_domain import Domain
from wiener_sym._theory.transforms.s_domain import SDomain
from wiener_sym._theory.transforms.z_domain import ZDomain

Z_DOMAIN, S_DOMAIN = ZDomain(), SDomain()
_BY_NAME = {domain.time.name: domain for domain in (Z_DOMAIN, S_DOMAIN)}


def domain_of(time: Time) -> Domain:
    return _BY_NAME[time.name]


def poles_on_boundary(function: RationalFunction, conditions: Conditions) -> Powers:
    return domain_of(function.time).poles_on_boundary(function, conditions)
