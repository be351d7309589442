"""Reads the network files of the first DIMACS implementation challenge."""

from __future__ import annotations

import math
import re
from array import array

import numpy as np

from lpsolve.errors import ParseError
from lpsolve.files.messages import error_at, quoted
from lpsolve.files.numbers import INFINITE, spell, with_infinities
from lpsolve.interfaces.format import FormatContext, Source
from lpsolve_plugins.xli.dimacs_network import Network

NODE_FIELDS = {"min": "ID SUPPLY", "max": "ID s|t", "asn": "ID"}
ARC_FIELDS = {"min": "FROM TO LOW CAPACITY COST", "max": "FROM TO CAPACITY", "asn": "FROM TO COST"}
# Each node costs memory even if no line names it, so a short file may not claim very many.
MAX_UNUSED_NODES = 1_000_000
MAX_COUNT_DIGITS = 18
BALANCE_TOLERANCE = 1e-12  # fractional supplies need not add up to exactly zero
_NUMBER = re.compile(rb"[-+]?(\d+(\.\d*)?|\.\d+)([eE][-+]?\d+)?")


class NetworkReader:
    def __init__(self, source: Source, context: FormatContext) -> None:
        self._source = source
        self._context = context
        self._offset = 0  # of the present line
        self._problem = ""
        self._problem_offset = self._num_nodes = self._num_arcs = 0
        self._supply: dict[int, float] = {}
        self._ends = array("i")
        self._arc_numbers = array("d")

    def read(self) -> Network:
        readers = {b"a": self._read_arc, b"n": self._read_node, b"p": self._read_problem}
        for line in self._source.data.split(b"\n"):
            words = line.lower().split()
            if words and not words[0].startswith(b"c"):
                if words[0] not in readers:
                    raise self._error(f"a line starts with c, p, n or a, not {_shown(words[0])}")
                if not self._problem and words[0] != b"p":
                    raise self._error("the problem line, such as 'p min 4 5', must come first")
                readers[words[0]](words[1:])
            self._offset += len(line) + 1
        self._check_whole()
        return self._network()

    def _error(self, cause: str, hint: str = "") -> ParseError:
        return error_at(self._source, self._offset, cause, hint)

    def _read_problem(self, words: list[bytes]) -> None:
        if self._problem:
            raise self._error("there is a problem line already")
        if len(words) != 3 or words[0].decode() not in ARC_FIELDS:
            raise self._error("expected 'p min', 'p max' or 'p asn', then NODES and ARCS")
        self._problem, self._problem_offset = words[0].decode(), self._offset
        self._num_nodes, self._num_arcs = map(self._count, words[1:])
        if self._num_nodes > MAX_UNUSED_NODES + 2 * self._source.data.count(b"\n"):
            raise self._error(f"over {MAX_UNUSED_NODES} of the nodes would be on no arc")

    def _read_node(self, words: list[bytes]) -> None:
        self._expect_fields("n", NODE_FIELDS, words)
        node = self._node(words[0])
        if node in self._supply:
            raise self._error(f"node {node + 1} is described twice")
        if self._ends and self._problem == "asn":
            raise self._error("the node lines must come before the arcs")
        if self._problem == "max":
            supply = {b"s": 1.0, b"t": -1.0}.get(words[1])
            if supply is None or supply in self._supply.values():
                raise self._error("expected one source, 'n ID s', and one sink, 'n ID t'")
        else:
            supply = self._number(words[1]) if self._problem == "min" else 1.0
        self._supply[node] = supply

    def _read_arc(self, words: list[bytes]) -> None:
        self._expect_fields("a", ARC_FIELDS, words)
        tail, head = self._node(words[0]), self._node(words[1])
        if tail == head:
            raise self._error(f"this arc leads from node {tail + 1} to itself")
        if self._problem == "asn" and (tail not in self._supply or head in self._supply):
            raise self._error("an arc must lead from a node with an 'n' line to one without")
        numbers = [self._number(word) for word in words[2:]]
        if self._problem != "asn":
            low, capacity = numbers[:2] if self._problem == "min" else (0.0, numbers[0])
            if capacity < low:
                raise self._error(f"the capacity is below the least flow, {spell(low)}")
            if low >= INFINITE or capacity <= -INFINITE:
                raise self._error("this arc's flow would have to be infinite")
        self._ends.extend((tail, head))
        self._arc_numbers.extend(numbers)

    def _expect_fields(self, letter: str, fields: dict[str, str], words: list[bytes]) -> None:
        if len(words) != fields[self._problem].count(" ") + 1:
            raise self._error(f"expected '{letter} {fields[self._problem]}'")

    def _count(self, word: bytes) -> int:
        if not word.isdigit() or len(word) > MAX_COUNT_DIGITS:
            raise self._error(f"expected a whole number, not {_shown(word)}")
        return int(word)

    def _node(self, word: bytes) -> int:
        node = self._count(word)
        if not 1 <= node <= self._num_nodes:
            raise self._error(f"node {node} is not among the nodes 1 to {self._num_nodes}")
        return node - 1

    def _number(self, word: bytes) -> float:
        if (word.isdigit() or _NUMBER.fullmatch(word)) and math.isfinite(value := float(word)):
            return value
        hint = "write a decimal point, and no thousands separator" if b"," in word else ""
        raise self._error(f"expected a finite number, not {_shown(word)}", hint)

    def _check_whole(self) -> None:
        self._offset = self._problem_offset
        if not self._problem:
            raise self._error("there is no problem line, such as 'p min 4 5'")
        if len(self._ends) != 2 * self._num_arcs:
            found = len(self._ends) // 2
            raise self._error(f"this line announces {self._num_arcs} arcs, but there are {found}")
        if self._problem == "max" and len(self._supply) != 2:
            raise self._error("a maximum flow needs a source, 'n ID s', and a sink, 'n ID t'")

    def _network(self) -> Network:
        supply = np.full(self._num_nodes, -1.0 if self._problem == "asn" else 0.0)
        supply[list(self._supply)] = list(self._supply.values())
        with np.errstate(over="ignore", invalid="ignore"):
            surplus = supply.sum()
            if abs(surplus) > BALANCE_TOLERANCE * abs(supply).sum():
                message = f"supply less demand is {spell(surplus)}, not 0, so no flow is feasible"
                self._context.warn(message, 0)
        tail, head = np.array(self._ends, np.int32).reshape(-1, 2).T
        numbers, zeros = np.array(self._arc_numbers), np.zeros(self._num_arcs)
        lower, capacity, cost = zeros, zeros + 1, zeros.copy()
        if self._problem == "min":
            lower, capacity, cost = numbers.reshape(-1, 3).T.copy()
        elif self._problem == "max":
            capacity = numbers
        else:
            cost = numbers
        lower, capacity = with_infinities(lower), with_infinities(capacity)
        return Network(self._problem, supply, tail, head, lower, capacity, cost)


def _shown(word: bytes) -> str:
    return quoted(word.decode())
