"""A result with any member replaced is proved, refuted or refused, and never crashes the checker."""

import copy
import json
import random

import pytest

from commands import BRIDGES, EXAMPLES, run

STRANGERS = [None, True, -1, 0, 0.5, 10**30, 1e308, "inf", "mill", "", [], {}, [[]], ["mill"], [0, 0]]
QUESTIONS = {
    "junctions": (["maxflow", BRIDGES, "--junctions", "--sides", "--paths"], ["--junctions"]),
    "cut": (["mincut", BRIDGES, "--sides"], []),
    "replay": (["dynamic-replay", BRIDGES, EXAMPLES / "flood.ops"], ["--operations", EXAMPLES / "flood.ops"]),
}


def places(value):
    """Yield each list or object inside a value, with each of its keys."""
    for key in range(len(value)) if isinstance(value, list) else value if isinstance(value, dict) else ():
        yield value, key
        yield from places(value[key])


@pytest.mark.parametrize("name", QUESTIONS)
def test_any_member_replaced(name):
    (question, options), rng = QUESTIONS[name], random.Random(name)
    text, statuses = run(*question).out, []
    original = list(map(json.loads, text.splitlines() if name == "replay" else [text]))
    for _ in range(60):
        results = copy.deepcopy(original)
        holder, key = rng.choice(list(places(results)))
        holder[key] = rng.choice(STRANGERS)
        outcome = run("verify", BRIDGES, "-", *options, stdin="\n".join(map(json.dumps, results)))
        assert outcome.status in (0, 1, 2), (results, outcome.err)
        statuses.append(outcome.status)
    assert statuses.count(1) > 30
