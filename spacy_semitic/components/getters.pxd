from .packing cimport fields_of

cdef Py_ssize_t _CHOSEN, _PREFIXES, _ROOT

cdef tuple _prefixes(object token, str text)
