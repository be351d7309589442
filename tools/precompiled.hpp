// The headers that nearly every generated module includes. They are parsed only once.

#define PY_SSIZE_T_CLEAN  // as Cython sets it before Python.h
#include <Python.h>
#include <math.h>

#include <algorithm>
#include <ios>
#include <new>
#include <stdexcept>
#include <string>
#include <typeinfo>
#include <utility>
#include <vector>
