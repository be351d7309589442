"""Copies between numpy arrays and C++ vectors."""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
import numpy as np
from cython.cimports.cpython.buffer import (
    PyBUF_SIMPLE,
    PyBuffer_Release,
    PyObject_GetBuffer,
)
from cython.cimports.libc.string import memcpy
from cython.cimports.libcpp.vector import vector

if TYPE_CHECKING:
    from numpy.typing import DTypeLike

    from lpsolve.model import Bytes, Floats, Ints


@cython.cfunc
def _flat(source: object, dtype: DTypeLike) -> Floats:
    array = np.ascontiguousarray(source, dtype)
    if array.ndim != 1:
        raise ValueError(f"expected a one-dimensional array, not one of shape {array.shape}")
    return array


@cython.cfunc
def _copy(array: object, data: cython.p_void, into_array: cython.bint) -> None:
    view = cython.declare(cython.Py_buffer)
    PyObject_GetBuffer(array, cython.address(view), PyBUF_SIMPLE)
    if view.len > 0:
        if into_array:
            memcpy(view.buf, data, view.len)
        else:
            memcpy(data, view.buf, view.len)
    PyBuffer_Release(cython.address(view))


def load_doubles(target: vector[cython.double], source: object) -> cython.int:
    array = _flat(source, np.float64)
    target.resize(len(array))
    _copy(array, target.data(), False)
    return 0


def load_ints(target: vector[cython.int], source: object) -> cython.int:
    array = _flat(source, np.int32)
    target.resize(len(array))
    _copy(array, target.data(), False)
    return 0


def load_bytes(target: vector[cython.schar], source: object) -> cython.int:
    array = _flat(source, np.int8)
    target.resize(len(array))
    _copy(array, target.data(), False)
    return 0


def doubles_array(data: cython.p_const_double, size: cython.Py_ssize_t) -> Floats:
    array = np.empty(size, np.float64)
    _copy(array, cython.cast(cython.p_void, data), True)
    return array


def ints_array(data: cython.p_const_int, size: cython.Py_ssize_t) -> Ints:
    array = np.empty(size, np.int32)
    _copy(array, cython.cast(cython.p_void, data), True)
    return array


def bytes_array(data: cython.p_const_schar, size: cython.Py_ssize_t) -> Bytes:
    array = np.empty(size, np.int8)
    _copy(array, cython.cast(cython.p_void, data), True)
    return array
