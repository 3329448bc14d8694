"""Large values that are only ever read whole, as compressed JSON."""

import json
import zlib
from typing import Any


def pack(value: object) -> bytes:
    return zlib.compress(json.dumps(value, separators=(",", ":"), default=_fields).encode(), 3)


def unpack(packed: bytes) -> Any:
    return json.loads(zlib.decompress(packed))


def mentions(packed: bytes, text: str) -> bool:
    """Whether any string in it may contain this text. It is much quicker than unpacking."""
    return json.dumps(text)[1:-1].encode() in zlib.decompress(packed)


def _fields(record: Any) -> list[Any]:
    return [getattr(record, name) for name in record.__dataclass_fields__]
