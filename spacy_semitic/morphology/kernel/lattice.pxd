cimport cython

from .clitics cimport CliticReader
from .guesser cimport Guesser
from .lexicon cimport Lexicon
from .readings cimport Base, Prefixing, Reading, WordType

cdef double _COMMON, _SHORTFALL, _UNCOUNTED, _DAMPING, _MARGIN, _IMPOSSIBLE
cdef int _SHORTEST_BASE

@cython.final
cdef class Lattice:
    cdef readonly Lexicon lexicon
    cdef readonly Guesser guesser
    cdef CliticReader clitics
    cdef readonly dict prefixings
    cdef dict spelt
    cdef set openings
    cdef readonly Prefixing no_prefixes
    cdef double damping_offset

    @cython.locals(prefixing=Prefixing)
    cpdef list bases(self, str form)
    @cython.locals(base=Base)
    cpdef Base base(self, str text, Prefixing prefixing)
    @cython.locals(base=Base)
    cpdef WordType word(self, str form)
    @cython.locals(base=Base, unexplained=bint)
    cpdef add_guesses(self, list bases, list readings)
    @cython.locals(reading=Reading, word=WordType)
    cpdef WordType join(self, str form, Base whole, list readings)
    @cython.locals(reading=Reading, best=double)
    cpdef double best_prior(self, list readings) except? 1
    @cython.locals(reading=Reading)
    cdef bint has_name(self, Base base, list readings) except -1
