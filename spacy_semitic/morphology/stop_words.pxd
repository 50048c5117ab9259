cimport cython

@cython.locals(letter=Py_UCS4)
cpdef bint is_letters(str text)

@cython.final
cdef class StopWords:
    cdef readonly str lang
    cdef readonly object editable
    cdef readonly frozenset shipped
    cdef frozenset own, nominal
    cdef dict prefixes
    cpdef bint lists(self, str word)
    @cython.locals(form=str, end=Py_ssize_t)
    cpdef bint may_hold(self, str text)
