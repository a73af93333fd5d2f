"""Every algorithm. The command line, the picker and the shared tests all follow this list."""

from core.algorithms import haep, mizumoto
from core.algorithms.best import best_of
from core.algorithms.card import CARD
from core.algorithms.ilp import ILP
from core.algorithms.medtoc import MEDTOC
from core.algorithms.request import Algorithm
from core.algorithms.rules import NEAREST, SOONEST
from core.model import InputError
from core.model.errors import quoted
from core.text import msg

_RULES, _PAPERS = (NEAREST, SOONEST), (ILP, *mizumoto.METHODS, MEDTOC, *haep.METHODS)
ALGORITHMS: dict[str, Algorithm] = {
    algorithm.name: algorithm
    for algorithm in (*_RULES, CARD, *_PAPERS, best_of((*_RULES, *_PAPERS)))
}


def find(name: str) -> Algorithm:
    """The method of this name. Raises `InputError`, which lists the names that there are."""
    if name not in ALGORITHMS:
        raise InputError(
            msg(
                "there is no algorithm {name}; choose from {known}",
                name=quoted(name),
                known=[*ALGORITHMS],
            )
        )
    return ALGORITHMS[name]


def prepare_methods(*names: str) -> None:
    """Compile what these methods need, before any clock starts or progress is reported."""
    for name in names:
        if prepare := find(name).prepare:
            prepare()
