"""What a page has found, by topic."""

from collections.abc import Hashable
from typing import Any, Generic, TypeVar

K = TypeVar("K", bound=Hashable)
V = TypeVar("V")


class Topic(Generic[K, V]):
    """One kind of finding, with the types of its keys and its values.

    The module that works such things out declares the topic. Topics are equal only to themselves, so the keys of two
    topics cannot collide.
    """


Findings = dict[Topic[Any, Any], dict[Any, Any]]


class Memory:
    """What a page has worked out, for later steps to cite. ``memory[topic]`` has the findings on that topic."""

    def __init__(self) -> None:
        self._findings: Findings = {}

    def __getitem__(self, topic: Topic[K, V]) -> dict[K, V]:
        return self._findings.setdefault(topic, {})

    def is_first(self, topic: Topic[K, bool], key: K) -> bool:
        """Record that the key has come up, and return whether it had not before."""
        is_new = key not in self[topic]
        self[topic][key] = True
        return is_new

    def snapshot(self) -> Findings:
        return {topic: dict(found) for topic, found in self._findings.items()}

    def restore(self, snapshot: Findings) -> None:
        """Go back to the snapshot in place, so that a dictionary which a caller holds stays valid."""
        for topic, found in self._findings.items():
            found.clear()
            found.update(snapshot.get(topic, {}))
