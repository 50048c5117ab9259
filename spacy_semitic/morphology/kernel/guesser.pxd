cimport cython

from .lexicon cimport Lexicon
from .readings cimport Base, Inflection, Reading
from .trie cimport Strings, Trie

cdef double _E, _IMPOSSIBLE, _NAMES, _LOANS, _NATIVE, _NEW_ROOT, _NEW_LONG_ROOT, _UNSEEN_FORM, _COMMONEST_LEMMA, _MARGIN
cdef int _SLOT, _DIGIT_ONE, _DIGIT_FIVE, _CODE_POINTS, _SHORTEST_LEMMA
cdef int _INFLECTED, _GUESSED, _GUESSED_NAME, _POINTED_PATTERN, _BIBLICAL_PATTERN

@cython.final
cdef class Guesser:
    cdef Lexicon lexicon
    cdef Trie endings, patterns, known_roots
    cdef const unsigned short[::1] ending_inflection, pattern_inflection
    cdef const unsigned char[::1] ending_weight, pattern_weight, root_weight
    cdef Strings ending_lemma, pattern_lemma, pattern_root
    cdef const double[::1] radical_logs
    cdef const float[::1] trigram_logs
    cdef const int[::1] place, radical, inner, final
    cdef int[::1] slots
    cdef int alphabet_size
    cdef readonly Inflection name
    cdef list abbreviations
    cdef dict root_ends
    cdef double best, margin

    cpdef add_name(self, Base base, list into)
    @cython.locals(inflection=Inflection)
    cpdef add_abbreviations(self, Base base, list into)
    cpdef add_guesses(self, Base base, list into)
    cpdef list inflections(self, Base base, bint with_patterns)
    @cython.locals(inflection=Inflection, lemma=str, replacement=str, node=int)
    cdef match_endings(self, Base base, list into)
    @cython.locals(letter=int)
    cdef match_patterns(self, Base base, str text, int at, int node, int filled, list into)
    @cython.locals(inflection=Inflection, root=str)
    cdef apply_pattern(self, Base base, int row, str text, list into)
    @cython.locals(letter=int, text=str)
    cdef str fill(self, str recipe, bint as_root)
    @cython.locals(other=Reading)
    cdef offer(
        self, Base base, Inflection inflection, str lemma, str root, int origin, double weight, double rule, list into
    )
    @cython.locals(share=double)
    cdef merge(self, Reading guess, Inflection inflection, str root, double prior)
    cdef double root_probability(self, str radicals) except 1
    @cython.locals(first=int, second=int, third=int)
    cdef double spelling(self, str text) except 1
