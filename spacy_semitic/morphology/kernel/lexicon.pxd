cimport cython

from .readings cimport Base, Inflection, Reading
from .trie cimport Strings, Trie

cdef double _STEP, _FLOOR

@cython.final
cdef class Lexicon:
    cdef readonly Trie trie
    cdef readonly Strings lemmas, roots, norms, vowel_strings
    cdef readonly frozenset sin_words, sin_or_shin_words
    cdef readonly list inflections
    cdef const unsigned int[::1] lexeme, norm, vowels
    cdef const unsigned short[::1] inflection
    cdef const unsigned char[::1] weight, origin, share, governed_share, definite_share

    cpdef locate(self, Base base)
    cpdef add_readings(self, Base base, int node, list into)
    @cython.locals(inflection=Inflection, reading=Reading, lexeme=long, lemma=str, root=str)
    cdef double add_likely(self, Base base, int node, double best, double margin, list into) except? 1
    @cython.locals(inflection=Inflection)
    cdef int lemma_row(self, str lemma, Inflection like) except -2
    cpdef double log_probability(self, int byte) noexcept
