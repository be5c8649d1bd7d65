"""The vector operations that LLVM does badly by itself, written out for each instruction set.

All forms give the same bits. They take and return LLVM values.
"""

from collections.abc import Sequence
from functools import reduce
from typing import Any

from llvmlite import ir
from numba.core import cgutils
from numba.core.registry import cpu_target

_I8, _I32 = ir.IntType(8), ir.IntType(32)
_ROW = 16  # the bytes that one shuffle chooses from


def call(builder: Any, name: str, result: Any, *args: Any) -> Any:
    function_type = ir.FunctionType(result, [arg.type for arg in args])
    return builder.call(cgutils.get_or_insert_function(builder.module, function_type, name), args)


class Portable:
    """What any processor can do."""

    set_words = 4  # of a set, taken at a time; more would spill from narrow registers
    has_look_up = False

    def __init__(self, builder: Any) -> None:
        self._builder = builder

    def look_up(self, low: Any, high: Any, indices: Any, entries: int) -> Any:
        """The values at 32 indices under `entries`, 48 or 64, of a table given in halves."""
        raise NotImplementedError

    def count_bits(self, sets: Sequence[Any]) -> Any:
        """For each word, its set bits in all of the sets, which are 31 at most."""
        name = f"llvm.ctpop.v{self.set_words}i64"
        return reduce(self._builder.add, [call(self._builder, name, s.type, s) for s in sets])

    def any_set(self, members: Any) -> Any:
        flags = self._builder.icmp_unsigned("!=", members, members.type(None))
        bits = self._builder.bitcast(flags, ir.IntType(self.set_words))
        return self._builder.icmp_unsigned("!=", bits, bits.type(0))

    def _count_by_byte(self, sets: Sequence[Any]) -> Any:
        lanes = ir.VectorType(_I8, 8 * self.set_words)
        name, builder = f"llvm.ctpop.v{lanes.count}i8", self._builder
        counts = [call(builder, name, lanes, builder.bitcast(members, lanes)) for members in sets]
        return reduce(builder.add, counts)

    def _planes(self, low: Any, high: Any) -> list[Any]:
        """The 64 low bytes of a table's entries, and the 64 high ones."""
        halves = [self._builder.bitcast(half, ir.VectorType(_I8, 64)) for half in (low, high)]
        return [self._lanes(range(byte, 128, 2), *halves) for byte in (0, 1)]

    def _interleaved(self, lanes: Sequence[int], low_bytes: Any, high_bytes: Any) -> Any:
        order = [lane + plane for lane in lanes for plane in (0, len(lanes))]
        numbers = ir.VectorType(ir.IntType(16), len(lanes))
        return self._builder.bitcast(self._lanes(order, low_bytes, high_bytes), numbers)

    def _halves(self, vector: Any) -> list[Any]:
        half = vector.type.count // 2
        return [self._lanes(range(start, start + half), vector, vector) for start in (0, half)]

    def _joined(self, first: Any, second: Any) -> Any:
        return self._lanes(range(2 * first.type.count), first, second)

    def _lanes(self, order: Sequence[int], first: Any, second: Any) -> Any:
        mask = ir.VectorType(_I32, len(order))(list(order))
        return self._builder.shuffle_vector(first, second, mask)


class Avx512(Portable):
    set_words = 8
    has_look_up = True

    def look_up(self, low: Any, high: Any, indices: Any, entries: int) -> Any:
        name = "llvm.x86.avx512.vpermi2var.hi.512"
        return call(self._builder, name, indices.type, low, indices, high)


class Avx2(Portable):
    has_look_up = True

    def look_up(self, low: Any, high: Any, indices: Any, entries: int) -> Any:
        packed = self._call("avx2.packuswb", ir.VectorType(_I8, 32), *self._halves(indices))
        found = [self._look_up_bytes(plane, packed, entries) for plane in self._planes(low, high)]
        # Packing works within 128 bits, and so does the interleaving that undoes its order.
        order = [start + lane for start in (0, 16, 8, 24) for lane in range(8)]
        return self._interleaved(order, *found)

    def _look_up_bytes(self, plane: Any, indices: Any, entries: int) -> Any:
        """A shuffle reads one row, and gives 0 for a negative index.

        So each row holds its XOR with the one before, and the rows up to an index add up to it.
        """
        builder, lanes = self._builder, indices.type
        found = before = lanes(None)
        for start in range(0, entries, _ROW):
            row = self._lanes([*range(start, start + _ROW)] * 2, plane, plane)
            from_start = builder.sub(indices, lanes([start] * lanes.count))
            step = self._call("avx2.pshuf.b", lanes, builder.xor(row, before), from_start)
            found, before = builder.xor(found, step), row
        return found

    def count_bits(self, sets: Sequence[Any]) -> Any:
        counts = self._count_by_byte(sets)
        return self._call("avx2.psad.bw", sets[0].type, counts, counts.type(None))

    def any_set(self, members: Any) -> Any:
        is_empty = self._call("avx.ptestz.256", _I32, members, members)
        return self._builder.icmp_unsigned("==", is_empty, _I32(0))

    def _call(self, name: str, result: Any, *args: Any) -> Any:
        return call(self._builder, f"llvm.x86.{name}", result, *args)


class Neon(Portable):
    has_look_up = True

    def look_up(self, low: Any, high: Any, indices: Any, entries: int) -> Any:
        packed = self._builder.trunc(indices, ir.VectorType(_I8, 32))
        found = [self._look_up_bytes(plane, packed, entries) for plane in self._planes(low, high)]
        return self._interleaved(range(32), *found)

    def _look_up_bytes(self, plane: Any, indices: Any, entries: int) -> Any:
        rows = [self._lanes(range(at, at + _ROW), plane, plane) for at in range(0, entries, _ROW)]
        name, halves = f"tbl{len(rows)}.v16i8", self._halves(indices)
        return self._joined(*(self._call(name, half.type, *rows, half) for half in halves))

    def count_bits(self, sets: Sequence[Any]) -> Any:
        return self._joined(*map(self._add_up_words, self._halves(self._count_by_byte(sets))))

    def _add_up_words(self, counts: Any) -> Any:
        for width in (16, 32, 64):
            pairs = ir.VectorType(ir.IntType(width), 128 // width)
            name = f"uaddlp.v{pairs.count}i{width}.v{2 * pairs.count}i{width // 2}"
            counts = self._call(name, pairs, counts)
        return counts

    def _call(self, name: str, result: Any, *args: Any) -> Any:
        return call(self._builder, f"llvm.aarch64.neon.{name}", result, *args)


def instruction_set(triple: str, features: str) -> type[Portable]:
    """The best for a target, as LLVM describes it."""
    flags = features.split(",")
    if triple.startswith(("aarch64-", "arm64-")):  # NEON is part of these, and often not listed
        return Portable if "-neon" in flags else Neon
    if "+avx512bw" in flags:
        return Avx512
    return Avx2 if "+avx2" in flags else Portable


def _of_numba() -> type[Portable]:
    triple, _, features = cpu_target.target_context.codegen().magic_tuple()
    return instruction_set(triple, features)


Native = _of_numba()
