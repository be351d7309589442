# Just enough of Cython's pure Python mode for mypy: C numbers are Python numbers.
import builtins
from collections.abc import Callable
from contextlib import AbstractContextManager
from typing import Any, Generic, TypeAlias, TypeVar, overload

_T = TypeVar("_T")

class pointer(Generic[_T]):
    def __getitem__(self, index: builtins.int) -> _T: ...
    def __setitem__(self, index: builtins.int, value: _T) -> None: ...
    def __add__(self, offset: builtins.int) -> pointer[_T]: ...
    @overload
    def __sub__(self, other: builtins.int) -> pointer[_T]: ...
    @overload
    def __sub__(self, other: pointer[_T]) -> builtins.int: ...

bint: TypeAlias = bool
char: TypeAlias = builtins.int
schar: TypeAlias = builtins.int
uchar: TypeAlias = builtins.int
short: TypeAlias = builtins.int
int: TypeAlias = builtins.int
uint: TypeAlias = builtins.int
long: TypeAlias = builtins.int
longlong: TypeAlias = builtins.int
ulonglong: TypeAlias = builtins.int
size_t: TypeAlias = builtins.int
Py_ssize_t: TypeAlias = builtins.int
double: TypeAlias = builtins.float
longdouble: TypeAlias = builtins.float
void: TypeAlias = None

p_void: TypeAlias = pointer[Any]
p_char: TypeAlias = pointer[builtins.int]
p_schar: TypeAlias = pointer[builtins.int]
p_uchar: TypeAlias = pointer[builtins.int]
p_int: TypeAlias = pointer[builtins.int]
p_longlong: TypeAlias = pointer[builtins.int]
p_ulonglong: TypeAlias = pointer[builtins.int]
p_double: TypeAlias = pointer[builtins.float]
p_const_char: TypeAlias = pointer[builtins.int]
p_const_schar: TypeAlias = pointer[builtins.int]
p_const_uchar: TypeAlias = pointer[builtins.int]
p_const_int: TypeAlias = pointer[builtins.int]
p_const_double: TypeAlias = pointer[builtins.float]

NULL: Any
nogil: AbstractContextManager[None]

def cclass(target: _T) -> _T: ...
def cfunc(target: _T) -> _T: ...
def ccall(target: _T) -> _T: ...
def inline(target: _T) -> _T: ...
def final(target: _T) -> _T: ...
def no_gc(target: _T) -> _T: ...
def exceptval(value: object = ..., *, check: bool = ...) -> Callable[[_T], _T]: ...
def declare(kind: type[_T], value: object = ..., *, visibility: str = ...) -> _T: ...
def cast(kind: type[_T], value: object) -> _T: ...
def address(value: _T) -> pointer[_T]: ...
def sizeof(kind: object) -> builtins.int: ...
def struct(**fields: object) -> Any: ...

class Py_buffer:
    buf: p_void
    len: builtins.int
