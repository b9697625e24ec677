"""From a path to clean text: the one place that opens input, unpacks it and decodes it.

Clean text is UTF-8 with no byte-order mark and no NUL, and every line of it, the last too, ends in one "\\n".
The scanning kernels rely on that final newline to stop them.
"""

import codecs
import io
import json
import os
import re
import stat
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from importlib import import_module
from typing import Any, BinaryIO

from planarcut.errors import InputError
from planarcut.formats import limits
from planarcut.formats.options import FormatWarning, Options

FilePath = str | os.PathLike[str]

_PIPE_CACHE: ContextVar[dict[str, bytes] | None] = ContextVar("pipes", default=None)
_BLOCK = 1 << 22
_PACKERS = {"gzip": rb"\x1f\x8b\x08", "bz2": rb"BZh[1-9](1AY&SY|\x17rE8P\x90)", "lzma": rb"\xfd7zXZ\0"}
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_UNMARKED = {
    "utf-32-le": rb"([^\0]\0\0\0){2}",
    "utf-32-be": rb"(\0\0\0[^\0]){2}",
    "utf-16-le": rb"(?s)([^\0][\0-\x05]){4}|(..){0,500}?[^\0]\0\n\0",
    "utf-16-be": rb"(?s)([\0-\x05][^\0]){4}|(..){0,500}?\0[^\0]\0\n",
}
_FOREIGN = {
    b"PK\x03\x04": "a zip archive or a spreadsheet: unpack it, or save the sheet as CSV",
    b"\xd0\xcf\x11\xe0": "an Excel workbook: save the sheet as CSV",
    b"\x28\xb5\x2f\xfd": "compressed with zstd: unpack it, or pipe it in with zstdcat",
    b"\x89PNG": "an image: see `planarcut segment`",
    b"\xff\xd8\xff": "an image: see `planarcut segment`",
    b"%PDF-": "a PDF document",
}


def read_text(path: FilePath, encoding: str | None = None) -> str:
    """Return the clean text of a file, which may be compressed; "-" is standard input."""
    options = Options(encoding=encoding)
    with reporting(path, options):
        return clean_text(read_bytes(path), options).decode()


def read_lines(path: FilePath, encoding: str | None = None) -> Iterator[str]:
    """Yield lines of clean text. A pipe is read line by line as it arrives, unless it is compressed or UTF-16/32."""
    if os.fspath(path) != "-" and not stat.S_ISFIFO(os.stat(path).st_mode):
        yield from io.StringIO(read_text(path, encoding))
        return
    with _opened(path) as file:
        warned = False
        for count, data in enumerate(iter(lambda: file.readline(limits.MOST_LINE_BYTES), b"")):
            options = Options(encoding=encoding)
            with naming(f"{file_label(path)}, line {count + 1}"):
                if count == 0 and (b"\0" in data or any(re.match(sign, data) for sign in _PACKERS.values())):
                    data = _unpacked(data + _read_whole(file))
                elif len(data) == limits.MOST_LINE_BYTES:
                    raise InputError(f"it is longer than the limit of {limits.MOST_LINE_BYTES:,} bytes")
                text = clean_text(data, options).decode()
            if options.notes and not warned:
                warned = True
                warnings.warn(
                    f"{file_label(path)}: line {count + 1} is not UTF-8; read as cp1252", FormatWarning, stacklevel=2
                )
            yield from io.StringIO(text)


def file_label(path: FilePath) -> str:
    name = os.fspath(path)
    return "standard input" if name == "-" else name


@contextmanager
def naming(label: str) -> Iterator[None]:
    """Prefix the label to any InputError from the block, keeping its class. A MemoryError becomes an InputError."""
    try:
        yield
    except InputError as error:
        error.add_place(label)
        raise
    except MemoryError:
        raise InputError(f"{label}: there is not enough memory to read it") from None


@contextmanager
def reporting(path: FilePath, options: Options) -> Iterator[None]:
    """Prefix the file's name to any InputError from the block. On success, issue `options.notes` as warnings."""
    with naming(file_label(path)):
        yield
    for note in dict.fromkeys(options.notes):
        warnings.warn(f"{file_label(path)}: {note}", FormatWarning, stacklevel=4)


def line_at(text: bytes, position: int) -> int:
    return text.count(b"\n", 0, min(position, len(text) - 1)) + 1


def read_bytes(path: FilePath) -> bytes:
    """Return a file's content, unpacked if it is gzip, bzip2 or xz."""
    name, pipes = os.fspath(path), _PIPE_CACHE.get()
    if pipes is not None and name in pipes:
        return pipes[name]
    with _opened(path) as file:
        content = _unpacked(_read_whole(file))
    if pipes is not None and (name in ("-", "/dev/stdin") or not os.path.isfile(name)):
        pipes[name] = content
    return content


@contextmanager
def remembering_pipes() -> Iterator[None]:
    """Let `read_bytes` read a pipe more than once inside the block."""
    token = _PIPE_CACHE.set({})
    try:
        yield
    finally:
        _PIPE_CACHE.reset(token)


@contextmanager
def _opened(path: FilePath) -> Iterator[BinaryIO]:
    try:
        if os.fspath(path) != "-":
            with open(path, "rb") as file:
                yield file
        elif sys.stdin is None:
            raise InputError("it is closed")
        else:
            yield sys.stdin.buffer
    except OSError as error:
        raise InputError(f"cannot read it: {error.strerror or error}") from None


def _unpacked(data: bytes) -> bytes:
    for packer, signature in _PACKERS.items():
        if re.match(signature, data):
            return _unpack(data, packer)
    return data


def _read_whole(file: BinaryIO) -> bytes:
    try:
        status = os.fstat(file.fileno())
    except io.UnsupportedOperation:
        status = None
    if status is None or not stat.S_ISREG(status.st_mode):
        return _read_stream(file, limits.MOST_STREAM_BYTES, "for a pipe; save it as a file")
    if status.st_size > limits.MOST_FILE_BYTES:
        raise InputError(f"it is larger than the limit of {limits.MOST_FILE_BYTES >> 30} GiB")
    return file.read()


def _read_stream(stream: BinaryIO, most: int, advice: str) -> bytes:
    whole = io.BytesIO()
    while block := stream.read(_BLOCK):
        if whole.tell() + len(block) > most:
            raise InputError(f"it holds more than {most >> 20:,} MiB, the limit {advice}")
        whole.write(block)
    return whole.getvalue()


def _unpack(data: bytes, packer: str) -> bytes:
    import lzma
    import zlib

    most = min(limits.MOST_STREAM_BYTES, max(limits.FREE_EXPANSION, limits.MOST_EXPANSION * len(data)))
    try:
        with import_module(packer).open(io.BytesIO(data)) as stream:
            return _read_stream(stream, most, "for a compressed file of its size; unpack it first")
    except EOFError:
        raise InputError("the compressed file is cut short; copy it again") from None
    except (OSError, zlib.error, lzma.LZMAError) as error:
        raise InputError(f"the compressed file is damaged ({error}); copy it again") from None


def clean_text(data: bytes, options: Options) -> bytes:
    """Decode by the byte-order mark, else `options.encoding`, else an XML declaration, else as UTF-8."""
    for signature, what in _FOREIGN.items():
        if data.startswith(signature):
            raise InputError(f"it is {what}")
    if data[257:263] in (b"ustar\0", b"ustar "):
        raise InputError("it is a tar archive: unpack it")
    data = _as_utf8(data, options)
    while data.startswith(codecs.BOM_UTF8):
        data = data[3:]
    if b"\r" in data:
        data = _with_newlines(data)
    if b"\xef" in data:  # concatenated files may have byte-order marks in the middle
        data = data.replace(b"\n" + codecs.BOM_UTF8, b"\n")
    data = data.removesuffix(b"\x1a")  # the end-of-file mark of DOS
    if (at := data.find(b"\0")) >= 0:
        raise InputError(
            f"line {line_at(data, at)} holds a NUL byte, so this is not text, or is damaged. "
            "If it is UTF-16, give --encoding"
        )
    return data if data.endswith(b"\n") else data + b"\n"


def _with_newlines(data: bytes) -> bytes:
    """Convert all line endings to LF. If every CR is followed by LF, as from Windows, one replacement suffices."""
    import numpy as np

    letters, step = np.frombuffer(data, np.uint8), 1 << 17
    blocks = (letters[at : at + step + 1] for at in range(0, len(data), step))
    if data.endswith(b"\r") or any(((b[:-1] == ord("\r")) & (b[1:] != ord("\n"))).any() for b in blocks):
        return data.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    return data.replace(b"\r", b"")


def _as_utf8(data: bytes, options: Options) -> bytes:
    encoding = next((name for mark, name in _BYTE_ORDER_MARKS.items() if data.startswith(mark)), options.encoding)
    if encoding is None and b"\0" in data[:1024]:
        encoding = next((name for name, pattern in _UNMARKED.items() if re.match(pattern, data)), None)
    if encoding is None:
        if data.isascii():
            return data
        declared = re.match(rb"<\?xml[^>]{0,80}encoding\s*=\s*[\"']([\w.-]+)", data)
        if declared and not declared[1].lower().startswith(b"utf"):
            encoding = declared[1].decode()
    try:
        text = data.decode(encoding or "utf-8")
        return text.encode() if encoding else data
    except LookupError:
        raise InputError(f"{encoding!r} is not a known encoding; try utf-8, utf-16 or cp1252") from None
    except ValueError as error:
        line = line_at(data, getattr(error, "start", 0))
        if encoding is not None:
            raise InputError(f"line {line} is not valid {encoding}; give the right --encoding") from None
    # Any one-byte code page gives the same graph, and only the spelling of names is in doubt, so guess cp1252. But
    # refuse a file that is partly UTF-8, where one name could be decoded in two ways and become two vertices.
    if not data.decode(errors="ignore").isascii() and _spells_two_ways(data):
        raise InputError(f"line {line} is not UTF-8, though other lines are; save it again, or give --encoding")
    options.notes.append(f"line {line} is not UTF-8; read as cp1252. If names look wrong, give --encoding")
    return codecs.charmap_decode(data, "strict", _windows_table())[0].encode()


def _spells_two_ways(data: bytes) -> bool:
    """Whether some letter occurs both in UTF-8 and as its byte in cp1252."""
    letters = set(data.decode(errors="surrogateescape"))
    table = _windows_table()
    return any(table[byte] in letters for byte in range(128, 256) if chr(0xDC00 + byte) in letters)


def _windows_table() -> dict[int, str]:
    """cp1252 with its five gaps filled, so that different bytes always stay different."""
    return {byte: bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(256)}


def parse_json(text: bytes, start: int, end: int) -> Any:
    """Parse a JSON value whose depth has been checked. Numbers stay text, so that none is rounded."""
    try:
        return json.loads(text[start:end].decode(), parse_int=str, parse_float=str, parse_constant=str, strict=False)
    except json.JSONDecodeError as error:
        line = line_at(text, start) + error.lineno - 1
        raise InputError(f"line {line}, column {error.colno}: not valid JSON: {error.msg}") from None
