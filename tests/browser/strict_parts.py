"""The script that makes reading an undeclared field of a part an error, in every browser test."""

import json
from dataclasses import asdict
from pathlib import Path

from tests.dashboard.conformity import ANSWER

_SHAPE = json.dumps(asdict(ANSWER), default=sorted)
_SCRIPT = Path(__file__).with_suffix(".js").read_text(encoding="utf-8")

STRICT_PARTS = f"(() => {{ window.answerShape = {_SHAPE}\n{_SCRIPT} }})()"
