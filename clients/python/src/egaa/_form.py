"""Sends a request's data with the request itself, as `multipart/form-data`, so that the service stores nothing."""

from __future__ import annotations

import io
import re
import secrets
from collections.abc import Mapping
from typing import Any
from urllib.parse import quote

import numpy as np

from . import _formats
from ._http import Chunks, Reply, Transport, encode_json

MEDIA_TYPE = "multipart/form-data"


class Form:
    """Gathers the data of one request. An array stays in the caller's memory until it is sent."""

    def __init__(self, transport: Transport) -> None:
        self.transport = transport
        self._parts: dict[str, Chunks] = {}

    def refer(self, data: Any, field: str) -> dict[str, str]:
        """A part is named after its field, since a refusal names the part."""
        name = quote(field)
        self._parts[name] = _formats.encode(data, field)
        return {"part": name}

    def post(self, path: str, request: Mapping[str, Any], accept: str = "application/json",
             patient: bool = False) -> Reply:
        kind = "application/json"
        body: Chunks = [encode_json(request)]
        if self._parts:
            # Nobody can guess it, so the data need not be searched for it. The longer it is, the quicker it is found.
            boundary = secrets.token_hex(32)
            kind, body = f"{MEDIA_TYPE}; boundary={boundary}", _joined({"request": body, **self._parts}, boundary)
        return self.transport.request("POST", path, body, {"Content-Type": kind, "Accept": accept}, patient=patient)


def _joined(parts: Mapping[str, Chunks], boundary: str) -> Chunks:
    body: list[bytes | memoryview] = []
    for name, chunks in parts.items():
        body += [f'--{boundary}\r\nContent-Disposition: form-data; name="{name}"\r\n\r\n'.encode(), *chunks, b"\r\n"]
    return [*body, f"--{boundary}--\r\n".encode()]


def read_answer(reply: Reply, section: str | None) -> Any:
    """The JSON. If it came as a form, the arrays in the other parts join that section of it, or else its top level."""
    boundary = re.search(r'boundary="?([^";]+)', reply.headers.get("Content-Type", ""))
    if not boundary:
        return reply.json()
    parts = {}
    for part in reply.body.split(b"\r\n--" + boundary[1].encode())[:-1]:
        heading, _, content = part.partition(b"\r\n\r\n")
        if name := re.search(rb'\bname="(\w+)"', heading):
            parts[name[1]] = content
    answer = Reply(reply.status, reply.headers, parts.pop(b"answer", b"")).json()
    for field, array in parts.items():
        (answer[section] if section else answer)[field.decode()] = np.load(io.BytesIO(array), allow_pickle=False)
    return answer
