"""Tests the values that only Python has, which the vectors cannot express."""

import unittest
from collections import Counter, OrderedDict, defaultdict, namedtuple
from datetime import date, datetime, timedelta, timezone
from decimal import Decimal
from enum import Enum, IntEnum
from fractions import Fraction
from uuid import UUID

from canonkey import BigInt, Date, Map, Set, Tagged, canonicalize

UTC = timezone.utc
MAX_BYTES = 16 * 1024 * 1024


class Level(IntEnum):
    HIGH = 3


class Colour(str, Enum):
    RED = "red"


class Metres(float):
    def __repr__(self):
        return "some metres"


class NativeValues(unittest.TestCase):
    def writes(self, value, text):
        self.assertEqual(canonicalize(value), text)

    def raises(self, code, *values):
        for index, value in enumerate(values):
            with self.subTest(index), self.assertRaisesRegex(ValueError, f"^{code}: "):
                canonicalize(value)

    def test_bool_is_not_int(self):
        self.writes([True, 1, 1.0, False, 0, -0.0], "[true,1,1,false,0,0]")
        self.writes(Set([1, True, 1.0]), '{"$:set":[1,true]}')
        self.raises("UNSUPPORTED_VALUE", BigInt(True), Date(True))

    def test_large_int(self):
        self.writes([2**53 - 1, 1 - 2**53], "[9007199254740991,-9007199254740991]")
        self.writes([2.0**53, BigInt(2**53)], '[9007199254740992,{"$:bigint":"9007199254740992"}]')
        self.raises("UNSAFE_INTEGER", 2**53, -(2**53), 2**53 + 1, 10**400)

    def test_subclass_of_a_scalar(self):
        self.writes({Colour.RED: [Colour.RED, Level.HIGH, Metres(1.5)]}, '{"red":["red",3,1.5]}')

    def test_datetime(self):
        east = timezone(timedelta(hours=2))
        self.writes(
            datetime(2026, 3, 20, 2, 0, 0, 5000, east), '{"$:date":"2026-03-20T00:00:00.005Z"}'
        )
        self.writes(datetime.min.replace(tzinfo=east), '{"$:date":"0000-12-31T22:00:00.000Z"}')
        self.raises(
            "UNSUPPORTED_VALUE",
            datetime(2026, 3, 20),
            datetime(2026, 3, 20, microsecond=1, tzinfo=UTC),
            datetime(2026, 3, 20, tzinfo=timezone(timedelta(microseconds=1))),
            Date(8_640_000_000_000_001),
            Date(-8_640_000_000_000_001),
        )

    def test_two_halves_of_a_surrogate_pair_are_one_character(self):
        self.writes("\ud83d\ude00", '"😀"')
        self.raises("DUPLICATE_NAME", {"\ud83d\ude00": 1, "😀": 2})

    def test_dict_keys(self):
        self.raises("UNSUPPORTED_VALUE", {1: 0}, {None: 0}, {b"a": 0}, {"a": 0, (1,): 0})
        self.writes(Map({"ab": None, 1: 0}), '{"$:map":[["ab",null],[1,0]]}')

    def test_containers(self):
        self.writes((OrderedDict(b=1, a=2), defaultdict(int, c=3)), '[{"a":2,"b":1},{"c":3}]')
        self.writes({9, 10, frozenset("a")}, '{"$:set":[10,9,{"$:set":["a"]}]}')
        self.writes(bytearray([1, 2]), '{"$:bytes":"AQI"}')

    def test_an_iterator_is_not_used_up(self):
        once = [Set(iter([1])), Map(iter([(1, 2)]))]
        self.writes(once * 2, '[{"$:set":[1]},{"$:map":[[1,2]]},{"$:set":[1]},{"$:map":[[1,2]]}]')

    def test_unsupported_types(self):
        self.raises("UNSUPPORTED_VALUE", Decimal("1.5"), Fraction(1, 2), 1j, UUID(int=0))
        self.raises("UNSUPPORTED_VALUE", date(2026, 3, 20), timedelta(1), range(2), iter([]))
        self.raises("UNSUPPORTED_VALUE", namedtuple("Point", "x y")(1, 2), Counter("a"))
        self.raises("UNSUPPORTED_VALUE", memoryview(b"a"), BigInt("01"), Date(0.5), Tagged(1, 2))
        self.raises("INVALID_ARGUMENT", Tagged("$:Number", "NaN"))

    def test_cycle(self):
        items, members, entries = [], {}, Map([])
        items.append(items)
        members["self"] = members
        entries.entries.append((1, entries))
        self.raises("TOO_DEEP", items, members, entries)

    def test_size_counts_bytes(self):
        largest = "é" * (MAX_BYTES // 2 - 1)
        self.assertEqual(len(canonicalize(largest).encode()), MAX_BYTES)
        self.raises("TOO_LARGE", largest + "a")


unittest.main()
