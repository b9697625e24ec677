"""Every public function and method documents its parameters, and has an example that runs."""

import doctest
import inspect
import re
import sys
from functools import cached_property
from pathlib import Path

import pytest

import planarcut
from planarcut import families, formats, verify

NAMED = [getattr(module, name) for module in (planarcut, formats, verify) for name in module.__all__]
NAMED += [*families.FAMILIES.values(), families.Instance]
CLASSES = [item for item in NAMED if inspect.isclass(item) and not getattr(item, "_is_protocol", False)]
MEMBERS = [
    (owner, name, member)
    for owner in CLASSES
    for base in owner.__mro__
    if base.__module__.startswith("planarcut")
    for name, member in vars(base).items()
    if not name.startswith("_")
]
CALLED = (*NAMED, *(getattr(member, "__func__", member) for *_, member in MEMBERS))
FUNCTIONS = list(dict.fromkeys(filter(inspect.isfunction, CALLED)))


def mentions(text, word):
    return re.search(rf"\b{word}\b", text) is not None


@pytest.mark.parametrize("function", FUNCTIONS, ids=lambda function: function.__qualname__)
def test_parameters_and_an_example_are_given(function):
    text = inspect.getdoc(function)
    assert ">>>" in text
    if borrowed := re.search(r"parameters\b.* are those of `(\w+)`", text):
        text += inspect.getdoc(function.__globals__[borrowed[1]])
    assert not [name for name in inspect.signature(function).parameters if not mentions(text + " self cls", name)]


def test_every_property_is_explained():
    properties = [entry for entry in MEMBERS if isinstance(entry[2], property | cached_property)]
    assert properties
    assert not [
        (owner, name) for owner, name, member in properties if not (member.__doc__ or mentions(owner.__doc__, name))
    ]


@pytest.mark.parametrize("item", [*CLASSES, *FUNCTIONS], ids=lambda item: item.__qualname__)
def test_the_example_runs(item, monkeypatch):
    monkeypatch.chdir(Path(__file__).parents[1])
    assert item.__doc__
    names = dict(vars(sys.modules[item.__module__]))
    example = doctest.DocTestParser().get_doctest(inspect.getdoc(item), names, item.__qualname__, None, 0)
    assert not doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(example).failed
