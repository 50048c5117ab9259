cimport cython

@cython.locals(at=Py_ssize_t, following=Py_ssize_t, token=str)
cpdef list sentence_starts(list tokens, object spaces, object marks=*)
