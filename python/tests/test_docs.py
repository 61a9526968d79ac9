import doctest
import inspect
from pathlib import Path

import pytest

import grasp

PROJECT = Path(__file__).parents[2]


def public_items():
    for name in grasp.__all__:
        item = getattr(grasp, name)
        if callable(item):
            yield name, item
        if inspect.isclass(item):
            own = [member for member in vars(item) if not member.startswith("_")]
            described = [
                member
                for member in own
                if inspect.isroutine(getattr(item, member)) or inspect.isdatadescriptor(getattr(item, member))
            ]
            yield from ((f"{name}.{member}", getattr(item, member)) for member in described)


def run(name, text):
    test = doctest.DocTestParser().get_doctest(text, {"grasp": grasp}, name, None, 0)
    return doctest.DocTestRunner().run(test)


@pytest.mark.parametrize(("name", "item"), [("grasp", grasp), *public_items()])
def test_each_item_has_a_docstring_whose_examples_hold(name, item):
    assert item.__doc__
    assert run(name, item.__doc__).failed == 0


@pytest.mark.parametrize("page", ["README.md", "docs/python.md", "python/README.md"])
def test_the_manual(page):
    outcome = run(page, (PROJECT / page).read_text().replace("```", "\n"))
    assert outcome.attempted > 0
    assert outcome.failed == 0
