import builtins
import re
from pathlib import Path

import pytest

import grasp

LINES = [line for line in Path(__file__).with_name("cases.txt").read_text().splitlines() if " => " in line]


@pytest.mark.parametrize("line", [line for line in LINES if not line.startswith("#")])
def test_case(line, names):
    code, wanted = line.split(" => ")
    if error := re.fullmatch(r"(\w*Error): (.*)", wanted):
        with pytest.raises(getattr(grasp, error[1], None) or getattr(builtins, error[1]), match=re.escape(error[2])):
            eval(code, names)
    else:
        assert repr(eval(code, names)) == wanted
