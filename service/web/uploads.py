"""Reading a form that carries files."""

from pathlib import PureWindowsPath

from aiohttp import BodyPartReader, web
from aiohttp.http_exceptions import HttpProcessingError
from multidict import MultiDict

MAX_UPLOAD = 64 * 2**20
MAX_PARTS = 40


async def read_multipart(request: web.Request) -> tuple[MultiDict[str], dict[str, bytes]]:
    """The fields, and the files by name. Reading stops as soon as a limit is passed."""
    fields: MultiDict[str] = MultiDict()
    files, size, parts = dict[str, bytes](), request.content_length or 0, 0
    if request.content_type != "multipart/form-data":
        raise web.HTTPBadRequest
    if size > MAX_UPLOAD:
        raise web.HTTPRequestEntityTooLarge(MAX_UPLOAD, size)
    size = 0
    try:
        async for part in await request.multipart():
            if not isinstance(part, BodyPartReader):
                raise web.HTTPBadRequest
            data, parts = bytearray(), parts + 1
            while chunk := await part.read_chunk(2**18):
                data += chunk
                if (size := size + len(chunk)) > MAX_UPLOAD:
                    raise web.HTTPRequestEntityTooLarge(MAX_UPLOAD, size)
            if parts > MAX_PARTS:
                raise web.HTTPRequestEntityTooLarge(MAX_PARTS, parts)
            if part.filename:
                files[PureWindowsPath(part.filename).name[-200:].encode(errors="replace").decode()] = bytes(data)
            elif part.filename is None:
                fields.add(part.name or "", data.decode())
    except (ValueError, AssertionError, RuntimeError, LookupError, HttpProcessingError) as error:
        raise web.HTTPBadRequest from error
    return fields, files
