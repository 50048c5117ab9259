cimport cython

from .packing cimport hold

cdef Py_ssize_t _CHOSEN, _LEMMA, _POS, _FEATS, _NORM

@cython.final
cdef class TextReader:
    cdef dict known
    cpdef list texts(self, list hashes, object strings)

cpdef write_records(dict user_data, str name, list starts, list records)

@cython.final
cdef class AttributeWriter:
    cdef readonly object vocab
    cdef object strings
    cdef dict hashes, morphs
    cdef object add_string(self, str text, dict hashes)
    @cython.locals(hashes=dict)
    cpdef write(self, object doc, list records, bint lemma, bint pos, bint morph, bint norm)
