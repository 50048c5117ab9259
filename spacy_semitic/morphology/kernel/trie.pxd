cimport cython

@cython.final
cdef class Trie:
    cdef readonly const unsigned short[::1] letter
    cdef readonly const int[::1] first_child, first_row
    cdef int child(self, int node, int letter) noexcept
    cpdef int find(self, str text) except -2

@cython.final
cdef class Strings:
    cdef str text
    cdef const int[::1] starts
    cpdef str get(self, int number)
