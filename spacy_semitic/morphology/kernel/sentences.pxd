cimport cython

from .disambiguator cimport Disambiguator
from .lattice cimport Lattice
from .readings cimport Inflection, Reading, WordType

cdef double _E, _LISTED_ROOT, _GUESSED_ROOT
cdef int _GUESSES
cdef list _RANKED

@cython.locals(at=Py_ssize_t)
cdef bint repeats(str text) except -1

@cython.final
cdef class SentenceReader:
    cdef str lang
    cdef Lattice lattice
    cdef Disambiguator disambiguator
    cdef object is_plain, is_stretched, is_laughter, has_compound_name, read_other
    cdef readonly dict cache
    cdef Py_ssize_t characters

    @cython.locals(word=WordType)
    cpdef WordType word(self, str text)
    @cython.locals(word=WordType, reading=Reading)
    cdef WordType plain_word(self, str text)
    cpdef list words(self, list tokens)
    @cython.locals(reading=Reading, first=Reading)
    cpdef rank(self, WordType word)
    @cython.locals(guessed=bint, confidence=double)
    cpdef tuple describe(self, Reading reading, tuple prefixes, int base_at)
    cpdef finish(self, WordType word, str text, tuple analyses)
    @cython.locals(reading=Reading)
    cpdef tuple record_alone(self, WordType word)
    @cython.locals(reading=Reading, best=Py_ssize_t, highest=double)
    cdef tuple record(self, WordType word)
    @cython.locals(reading=Reading, best=Reading)
    cdef merge(self, WordType word, int cell)
    @cython.locals(word=WordType, sentence=list, places=list)
    cpdef list records(self, list words)
    @cython.locals(word=WordType, reading=Reading)
    cdef choose(self, list sentence, list places, list records)
