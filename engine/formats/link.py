"""A whole scenario as text for a URL's hash: the format version, a dot, and the compressed file."""

import base64
import binascii
import re
import zlib

from engine.errors import InputError
from engine.formats.decoding import check_length, decode
from engine.formats.json_values import expect, parse
from engine.formats.scenario_file import check_version, dumps, read_scenario, version_of
from engine.inputs.checks import check_type
from engine.inputs.limits import MAX_BYTES
from engine.scenario import Scenario

_LINK = re.compile(r"v([0-9]{1,9})\.(.*)", re.DOTALL)
_DAMAGED = "This link is damaged or cut short. Copy all of it again."


def to_link(scenario: Scenario) -> str:
    """The `scenario` as URL-safe text, without the `#`, that `from_link` reads back."""
    packed = zlib.compress(dumps(scenario).encode())
    return f"v{version_of(scenario.problem)}.{base64.urlsafe_b64encode(packed).decode().rstrip('=')}"


def from_link(text: str) -> Scenario:
    """The scenario in a link's `text`, given whole or from its `#` on.

    >>> from_link("#" + to_link(Scenario(title="Empty"))).title
    'Empty'
    """
    check_type(text, str, "A link", "text")
    check_length(len(text))
    # Mail programs wrap long links.
    match = _LINK.fullmatch("".join(text.rpartition("#")[2].split()))
    if not match:
        raise InputError("This link holds no Matchscope scenario.")
    check_version(match[1], "link")
    document = parse(decode(_unpack(match[2].rstrip("=")))[0])
    return read_scenario(expect(document, dict, "A link's scenario")).scenario


def _unpack(payload: str) -> bytes:
    inflater = zlib.decompressobj()
    try:
        packed = base64.b64decode(payload + "=" * (-len(payload) % 4), altchars=b"-_", validate=True)
        data = inflater.decompress(packed, MAX_BYTES + 1)
    except (binascii.Error, ValueError, zlib.error):
        raise InputError(_DAMAGED) from None
    check_length(len(data))
    # The end of the stream is where its checksum is verified.
    if not inflater.eof or inflater.unused_data:
        raise InputError(_DAMAGED)
    return data
