"""The page's modules and styles, read once, and packed as one file that is named after its content."""

import gzip
import hashlib
import json
from dataclasses import dataclass
from functools import cache

from engine.inputs.resources import ASSETS

SCRIPTS = ASSETS / "js"


@dataclass(frozen=True)
class Bundle:
    name: str
    packed: bytes  # JSON, in gzip.


@cache
def modules() -> dict[str, str]:
    """Each module's source, by the name under which it is imported."""
    paths = [SCRIPTS / "main.js", *sorted(SCRIPTS.glob("*/*.js"))]
    return {
        f"matchscope/{path.relative_to(SCRIPTS).with_suffix('').as_posix()}": path.read_text(encoding="utf-8")
        for path in paths
    }


@cache
def style() -> str:
    return "\n".join(path.read_text(encoding="utf-8") for path in sorted(ASSETS.glob("css/*.css")))


@cache
def bundle() -> Bundle:
    content = json.dumps({"modules": modules(), "style": style()}).encode()
    return Bundle(f"matchscope-{hashlib.sha256(content).hexdigest()[:16]}.json.gz", gzip.compress(content, 6))
