"""The pages under docs/, as trees of known elements: no HTML of theirs ever reaches the browser."""

import re
from base64 import b64encode
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any

from markdown_it import MarkdownIt
from markdown_it.tree import SyntaxTreeNode

from dashboard.parts.welcome import ManualEntry, ManualPage
from engine.errors import InputError, quoted
from engine.inputs.resources import ASSETS

# A wheel has them among its assets.
DOCS = ASSETS / "docs" if (ASSETS / "docs").is_dir() else ASSETS.parent / "docs"
# Not from `mimetypes`, which on Windows repeats whatever other programs wrote in the registry.
_PICTURE_TYPES = {".png": "image/png", ".svg": "image/svg+xml", ".jpg": "image/jpeg"}
# The tutorial, tasks, the reference, then methods. Developers' pages follow by name.
_ORDER = (
    *(
        "tutorial",
        "logs",
        "gestures",
        "recommend",
        "impatience",
        "clock",
        "own-policy",
        "teaching",
        "serving",
        "notebooks",
    ),
    *("dashboard", "policies", "files", "commands", "api"),
    *("model", "estimates", "exact", "frontier", "bound"),
)
_PAGE_LINK = re.compile(r"(?:([\w-]+)\.md)?(?:#(.*))?")

# Text, or `[tag, attributes, *children]`.
Node = str | list[Any]


@cache
def _pages() -> dict[str, Path]:
    found = {path.stem: path for path in sorted(DOCS.glob("*.md"))}
    return {name: found[name] for name in (*_ORDER, *found) if name in found}


def manual_page(name: str) -> ManualPage:
    if name not in _pages():
        raise InputError(f"The manual has no page {quoted(name)}.")
    contents: list[ManualEntry] = [
        {"name": other, "title": path.read_text(encoding="utf-8").partition("\n")[0].lstrip("# ")}
        for other, path in _pages().items()
    ]
    return {
        "name": name,
        "contents": contents,
        "body": render(_pages()[name].read_text(encoding="utf-8"), name),
    }


def render(markdown: str, page: str) -> list[Node]:
    tokens = MarkdownIt("commonmark", {"html": False}).enable("table").parse(markdown)
    return list(_children(SyntaxTreeNode(tokens), page))


def _children(parent: SyntaxTreeNode, page: str) -> Iterator[Node]:
    for node in parent.children:
        inside = list(_children(node, page))
        match node.type:
            case "text":
                yield node.content
            case "softbreak":
                yield " "
            case "code_inline":
                yield ["code", {}, node.content]
            case "fence" | "code_block":
                yield ["pre", {}, node.content]
            case "heading":
                yield [node.tag, {"data-anchor": anchor(node.children[0].content)}, *inside]
            case "image":
                yield _picture(str(node.attrs["src"]), node.content)
            case "link" if target := _target(str(node.attrs["href"]), page):
                yield ["a", target, *inside]
            case "inline" | "link":
                yield from inside
            case _:
                yield from inside if node.hidden else [[node.tag, {}, *inside]]


def anchor(heading: str) -> str:
    """As on GitHub, where the same links must work."""
    return re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-")


def _target(address: str, page: str) -> dict[str, str] | None:
    """None for a file of the repository, which an installed Matchscope does not have."""
    if address.startswith("https://"):
        return {"href": address, "target": "_blank", "rel": "noreferrer"}
    link = _PAGE_LINK.fullmatch(address)
    if link and (link[1] or page) in _pages():
        return {"page": link[1] or page, "anchor": link[2] or ""}
    return None


def _picture(source: str, description: str) -> Node:
    kind = _PICTURE_TYPES.get(Path(source).suffix)
    if not kind or source not in {path.name for path in DOCS.iterdir()}:
        return description
    data = b64encode((DOCS / source).read_bytes()).decode()
    return ["img", {"src": f"data:{kind};base64,{data}", "alt": description}]
