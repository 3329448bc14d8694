"""Streams XML in little memory, with entities forbidden and namespaces dropped."""

from collections.abc import Container, Iterator
from functools import lru_cache
from typing import IO, Any
from xml.etree.ElementTree import Element, TreeBuilder

from defusedxml.ElementTree import XMLParser

_MAX_DEPTH, _MAX_PARTS = 100, 100_000  # of a document, and of one element that is built whole
_CHUNK, _MAX_TAG = 2**16, 2**22  # bytes


def elements(source: IO[bytes] | IO[str], *whole: str) -> Iterator[Element]:
    """In document order. An element named in `whole` comes with all it holds; any other with its attributes only."""
    stream = _Stream(whole)
    expat: Any = XMLParser().parser  # driven directly, which is several times quicker
    expat.ordered_attributes, expat.DefaultHandlerExpand = False, None
    expat.StartElementHandler, expat.EndElementHandler = stream.start, stream.end
    expat.CharacterDataHandler = stream.data
    fed = 0
    while chunk := source.read(_CHUNK):
        expat.Parse(chunk, False)
        fed += len(chunk)
        if fed - expat.CurrentByteIndex > _MAX_TAG:
            raise ValueError("a tag is too long")
        yield from stream.ready
        stream.ready.clear()
    expat.Parse(b"", True)
    yield from stream.ready


class _Stream:
    def __init__(self, whole: Container[str]) -> None:
        self.whole = whole
        self.ready: list[Element] = []
        self.builder: TreeBuilder | None = None
        self.depth = self.built_at = self.parts = 0

    def start(self, name: str, attributes: dict[str, str]) -> None:
        tag, attributes = _local(name), {_local(key): value for key, value in attributes.items()}
        self.depth += 1
        if self.builder is None and tag in self.whole:
            self.builder, self.built_at, self.parts = TreeBuilder(), self.depth, 0
        if self.builder is None:
            self.ready.append(Element(tag, attributes))
        else:
            self.builder.start(tag, attributes)
            self.parts += 1
        if self.depth > _MAX_DEPTH or self.parts > _MAX_PARTS:
            raise ValueError("an element holds too much")

    def data(self, text: str) -> None:
        if self.builder is not None:
            self.builder.data(text)

    def end(self, name: str) -> None:
        if self.builder is not None:
            element = self.builder.end(_local(name))
            if self.depth == self.built_at:
                self.ready.append(element)
                self.builder = None
        self.depth -= 1


@lru_cache(maxsize=1024)
def _local(name: str) -> str:
    return name.rpartition("}")[2]
