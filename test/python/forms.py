"""Reads a JSON list of values in the notation of the vectors, and prints the forms of each."""

import json
import struct
import sys
from datetime import datetime, timedelta, timezone

import canonkey

# Python has no undefined. A member that has it is left out, and anywhere else it is a value that
# has no key.
UNDEFINED = object()
EPOCH = datetime(1970, 1, 1, tzinfo=timezone.utc)
NOT_UTC = timezone(timedelta(hours=5, minutes=45))


def build(notation):
    match notation:
        case ["array", *items]:
            return [build(item) for item in items]
        case ["set", *members]:
            return canonkey.Set(map(build, members))
        case ["object" | "bare-object" | "key", *pairs]:
            return dict(build_pairs(pairs))
        case ["map", *pairs]:
            return canonkey.Map(build_pairs(pairs))
        case ["double", bits]:
            return struct.unpack(">d", bytes.fromhex(bits))[0]
        case ["utf16", *units]:
            return "".join(map(chr, units))
        case ["bigint", digits]:
            return canonkey.BigInt(int(digits))
        case ["bytes", digits]:
            return bytes.fromhex(digits)
        case ["date", milliseconds]:
            try:
                return (EPOCH + timedelta(milliseconds=milliseconds)).astimezone(NOT_UTC)
            except (OverflowError, TypeError):
                return canonkey.Date(milliseconds)
        case ["tagged", name, value]:
            return canonkey.Tagged(build(name), build(value))
        case ["toJSON", value]:
            return build(value)
        case ["nested", count, value]:
            return [build(["nested", count - 1, value])] if count else build(value)
        case ["undefined"]:
            return UNDEFINED
        case list():
            raise NotImplementedError(notation)
    return notation


def build_pairs(pairs):
    built = [(build(name), build(value)) for name, value in pairs]
    return [(name, value) for name, value in built if value is not UNDEFINED]


def forms(value):
    try:
        return {
            "canonical": canonkey.canonicalize(value),
            "token": canonkey.encode(value),
            "digest": canonkey.digest(value),
            "int64": str(canonkey.digest_int64(value)),
            "sha256": canonkey.sha256(value),
            "uuid": canonkey.uuid(value),
        }
    except ValueError as error:
        return {"code": str(error).partition(":")[0]}


json.dump([forms(build(notation)) for notation in json.load(sys.stdin.buffer)], sys.stdout)
