cimport cython

from .features cimport Clause, Features
from .readings cimport Reading, WordType

cdef double _E, _IMPOSSIBLE, _MARGIN, _SMALL_GRADIENT, _WORD_LOSS, _MAX_SCORE
cdef int _WIDTH, _PADDING

cdef double potential(double score) noexcept

@cython.final
cdef class Disambiguator:
    cdef readonly Features features
    cdef WordType boundary
    cdef public double margin
    cdef Clause clause
    cdef double[::1] nodes, pairs, forward, backward, marginals, pair_marginals, gradients, pair_gradients

    @cython.locals(reading=Reading, best=double)
    cpdef rank(self, WordType word)
    @cython.locals(other=Reading)
    cdef insert(self, Reading reading, list ranked)
    cdef list padded(self, list sentence)
    cpdef decode(self, list sentence)
    cpdef double probability(self, int place, int reading) noexcept
    @cython.locals(word=WordType, before=WordType, reading=Reading, at=int)
    cdef score(self, list words)
    @cython.locals(word=WordType, before=WordType)
    cdef infer(self, list words, bint with_pairs)
    cdef void normalise_forward(self, int first, int size) noexcept
    @cython.locals(word=WordType, reading=Reading, flags=bytes)
    cpdef learn(self, list sentence, list allowed, double weight, double rate, bint only_context)
    @cython.locals(reading=Reading, whole=double, right=double)
    cdef learn_word(self, WordType word, double weight, double rate)
    @cython.locals(reading=Reading, best=Reading)
    cdef keep_allowed(self, WordType word)
    @cython.locals(word=WordType, before=WordType)
    cdef add_expectations(self, list words, double weight)
    @cython.locals(word=WordType, before=WordType, reading=Reading, at=int)
    cdef descend(self, list words, double rate, bint only_context)
