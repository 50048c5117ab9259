cimport cython

cdef Py_ssize_t _RECORD_SIZE
cdef dict _packed, _unpacked

@cython.final
cdef class Held:
    cdef readonly object fields

@cython.locals(held=Held)
cpdef Held hold(object fields)
cpdef object fields_of(object stored)
cdef object _pack(object fields)
@cython.locals(at=Py_ssize_t, cells=list)
cdef object _write_analyses(object analyses)
