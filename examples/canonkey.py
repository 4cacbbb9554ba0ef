"""Writes canonkey's format 1, so that Python computes the same keys as JavaScript.

Copy this file into your project. It needs Python 3.10, and for the two digests the xxhash package.
docs/guides/python.md is the guide, and docs/format/keys.md is the specification.

A value that cannot be written exactly raises ValueError. The message starts with an error code.
"""

import base64
import hashlib
import json
import math
import re
from collections import OrderedDict, defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import datetime, timedelta, timezone
from decimal import Decimal
from typing import Any
from uuid import UUID

_MAX_LEVELS = 128
_MAX_BYTES = 16 * 1024 * 1024
_MAX_SAFE_INTEGER = 2**53 - 1
_MAX_MILLISECONDS = 8_640_000_000_000_000
_EPOCH = datetime(1970, 1, 1, tzinfo=timezone.utc)
_MILLISECOND = timedelta(milliseconds=1)
_FOUR_CENTURIES = timedelta(days=146_097)
_SURROGATE = re.compile(r"[\ud800-\udfff]")
_LOOKS_LIKE_A_TAG = re.compile(r'"\$+:')


@dataclass(frozen=True)
class BigInt:
    """A JavaScript bigint. BigInt(5) and 5 are different keys."""

    value: int


@dataclass(frozen=True)
class Date:
    """A JavaScript Date, in milliseconds since 1970. It also holds years that datetime cannot."""

    milliseconds: int


@dataclass(frozen=True)
class Tagged:
    """What tagged(type, value) returns in JavaScript."""

    type: str
    value: object


class Set:
    """A JavaScript Set. Unlike set, it can hold lists and dicts, and both 1 and True."""

    def __init__(self, members: Iterable[object]) -> None:
        self.members = list(members)


class Map:
    """A JavaScript Map, from a mapping or from pairs. Its keys can be any values."""

    def __init__(self, entries: Mapping[Any, object] | Iterable[tuple[object, object]]) -> None:
        self.entries = list(entries.items() if isinstance(entries, Mapping) else entries)


def canonicalize(value: object) -> str:
    """The canonical text. Two values are one key exactly when their texts are equal."""
    return _write(value, 0)


def encode(value: object) -> str:
    """The token: the canonical text as base64url."""
    return _base64url(canonicalize(value).encode())


def digest(value: object) -> str:
    """The XXH64 digest, as 16 hex digits."""
    import xxhash  # Imported here, so that the other forms need no package.

    return xxhash.xxh64(canonicalize(value).encode()).hexdigest()


def digest_int64(value: object) -> int:
    """The XXH64 digest as a signed integer, as a BIGINT column holds it."""
    return int.from_bytes(bytes.fromhex(digest(value)), "big", signed=True)


def sha256(value: object) -> str:
    """The SHA-256 hash, as 64 hex digits."""
    return hashlib.sha256(canonicalize(value).encode()).hexdigest()


def uuid(value: object) -> str:
    """A UUID of version 8, made from the SHA-256 hash."""
    data = bytearray.fromhex(sha256(value))[:16]
    data[6] = data[6] & 0x0F | 0x80
    data[8] = data[8] & 0x3F | 0x80
    return str(UUID(bytes=bytes(data)))


def _write(value: object, level: int) -> str:
    """Writes a value that stands inside `level` brackets."""
    # Containers must have these exact types. A subclass, such as a named tuple or the multi-dict
    # of a web framework, can hold more than its items show.
    match value:
        case None:
            text = "null"
        case bool():  # A bool is also an int, so it comes first.
            text = "true" if value else "false"
        case int() if abs(value) > _MAX_SAFE_INTEGER:
            raise ValueError("UNSAFE_INTEGER: an int is beyond 2**53 - 1; use BigInt or a str")
        case int() | float():
            text = _number(float(value))
        case str():
            text = _string(value)
        case list() | tuple() if type(value) in (list, tuple):
            inside = _enter(level)
            text = _array(_write(item, inside) for item in value)
        case dict() if type(value) in (dict, OrderedDict, defaultdict):
            text = _object(value, _enter(level))
        case _:
            name, content = _tag(value, _enter(level))
            text = f'{{"$:{name}":{content}}}'
    if len(text.encode()) > _MAX_BYTES:
        raise ValueError("TOO_LARGE: the canonical text is longer than 16 MiB")
    return text


def _tag(value: object, level: int) -> tuple[str, str]:
    """The name of a value's tag, and the text of its content."""
    match value:
        case BigInt(number) if type(number) is int:
            return "bigint", f'"{number}"'
        case Date(milliseconds) if type(milliseconds) is int:
            return "date", _date(milliseconds)
        case datetime():
            return "date", _date(_milliseconds(value))
        case bytes() | bytearray():
            return "bytes", f'"{_base64url(value)}"'
        case Tagged(str(name), content):
            if name.startswith("$:"):
                raise ValueError("INVALID_ARGUMENT: types that start with $: are reserved")
            return "tagged", _write([name, content], level)
        case set() | frozenset() if type(value) in (set, frozenset):
            return _tag(Set(value), level)
        case Set():
            inside = _enter(level)
            texts = {_write(member, inside) for member in value.members}
            return "set", _array(sorted(texts, key=_utf16))
        case Map():
            inside = _enter(level)
            pairs = _sorted((_write(k, _enter(inside)), v) for k, v in value.entries)
            return "map", _array(_array([k, _write(v, _enter(inside))]) for k, v in pairs)
    raise ValueError(
        f"UNSUPPORTED_VALUE: this {type(value).__name__} has no canonical text; "
        "convert it to the value that the JavaScript side uses"
    )


def _enter(level: int) -> int:
    """The level inside one more bracket."""
    if level == _MAX_LEVELS:
        raise ValueError("TOO_DEEP: the value has more than 128 levels, or contains itself")
    return level + 1


def _array(texts: Iterable[str]) -> str:
    return "[" + ",".join(texts) + "]"


def _object(members: Mapping[Any, object], level: int) -> str:
    if not all(isinstance(name, str) for name in members):
        raise ValueError("UNSUPPORTED_VALUE: a dict's key is not a str; convert it, or use Map")
    texts = [f"{_string(name)}:{_write(item, level)}" for name, item in _sorted(members.items())]
    if len(texts) == 1 and _LOOKS_LIKE_A_TAG.match(texts[0]):
        texts[0] = '"$' + texts[0][1:]
    return "{" + ",".join(texts) + "}"


def _sorted(pairs: Iterable[tuple[str, object]]) -> list[tuple[str, object]]:
    """Sorts pairs by their names, which must all differ."""
    by_name = {}
    for name, item in pairs:
        units = _utf16(name)
        if units in by_name:
            raise ValueError(f"DUPLICATE_NAME: {name!r} occurs twice")
        by_name[units] = (name, item)
    return [by_name[units] for units in sorted(by_name)]


def _utf16(text: str) -> bytes:
    """The format sorts by UTF-16 code unit, while Python sorts a str by code point."""
    return text.encode("utf-16-be", "surrogatepass")


def _string(text: str) -> str:
    # A str can hold the two halves of a pair as two characters. The round trip joins them, so
    # that only lone surrogates are left to escape.
    joined = _utf16(text).decode("utf-16-be", "surrogatepass")
    quoted = json.dumps(joined, ensure_ascii=False)
    return _SURROGATE.sub(lambda lone: f"\\u{ord(lone[0]):04x}", quoted)


def _number(number: float) -> str:
    if not math.isfinite(number):
        raise ValueError(f"UNSUPPORTED_VALUE: {number} is not a finite number")
    if number == 0:
        return "0"
    if number < 0:
        return "-" + _number(-number)
    # repr has the right digits, but not the right notation. The number is 0.digits * 10**point.
    shortest = Decimal(repr(number))
    digits = "".join(map(str, shortest.as_tuple().digits)).rstrip("0")
    point = shortest.adjusted() + 1
    if len(digits) <= point <= 21:
        return digits.ljust(point, "0")
    if 0 < point < len(digits):
        return f"{digits[:point]}.{digits[point:]}"
    if -6 < point <= 0:
        return "0." + "0" * -point + digits
    return f"{digits[0]}.{digits[1:]}".rstrip(".") + f"e{point - 1:+}"


def _milliseconds(moment: datetime) -> int:
    if moment.utcoffset() is None:
        raise ValueError("UNSUPPORTED_VALUE: a datetime has no time zone; set its tzinfo")
    milliseconds, rest = divmod(moment - _EPOCH, _MILLISECOND)
    if rest:
        raise ValueError("UNSUPPORTED_VALUE: a datetime is finer than a millisecond; truncate it")
    return milliseconds


def _date(milliseconds: int) -> str:
    if abs(milliseconds) > _MAX_MILLISECONDS:
        raise ValueError("UNSUPPORTED_VALUE: a Date is more than 8.64e15 milliseconds from 1970")
    # The calendar repeats every 400 years, so datetime can do the work for any year.
    cycles, rest = divmod(milliseconds * _MILLISECOND, _FOUR_CENTURIES)
    moment = _EPOCH + rest
    year = moment.year + 400 * cycles
    year_text = f"{year:04}" if 0 <= year <= 9999 else f"{year:+07}"
    return f'"{year_text}-{moment:%m-%dT%H:%M:%S}.{moment.microsecond // 1000:03}Z"'


def _base64url(data: bytes | bytearray) -> str:
    return base64.urlsafe_b64encode(data).decode().rstrip("=")
