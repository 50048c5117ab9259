cimport cython

from ..morphology.stop_words cimport StopWords, is_letters

@cython.final
cdef class StopFlag:
    cdef readonly StopWords words
    cdef readonly object shared
