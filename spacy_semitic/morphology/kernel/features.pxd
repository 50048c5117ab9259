cimport cython

from .readings cimport Base, Inflection, Prefixing, Reading, WordType

cdef long long _FIRST_MULTIPLIER, _SECOND_MULTIPLIER, _KEY_MASK
cdef int _TEMPLATE_SPREAD, _RATIO_STEP, _FIRST_LETTER, _PLAINLY_COLLOQUIAL
cdef double _PRIOR_WEIGHT, _PRIOR_SCALE

cdef int mix(long long first, long long second) noexcept
@cython.locals(key=int)
cdef int text_key(str text, Py_ssize_t start, Py_ssize_t end) except -1
cdef int ratio(int share, int other) noexcept
@cython.locals(gender=int, number=int)
cdef int agreement(Reading first, Reading second) noexcept

@cython.final
cdef class Clause:
    cdef Reading nothing, verb, subject, noun, head, previous
    cdef bint has_verb, has_subject
    cdef int colloquial_words
    @cython.locals(word=WordType)
    cdef reset(self, list words)
    @cython.locals(continues=bint)
    cdef advance(self, Reading reading)

@cython.final
cdef class Features:
    cdef float[::1] weights
    cdef public float[::1] squares
    cdef public int dropout_seed
    cdef int[::1] slots
    cdef int mask, count
    cdef double first_value

    cdef void start(self, double first_value) noexcept
    cdef void add(self, int template, int first, int second) noexcept
    @cython.locals(total=double)
    cdef double total(self) noexcept
    @cython.locals(step=double, square=double)
    cdef void update(self, double gradient, double rate) noexcept
    @cython.locals(reading=Reading, lemma=str)
    cpdef prepare(self, WordType word)
    cdef prepare_base(self, Base base)
    cdef double fixed_score(self, WordType word, Reading reading) noexcept
    @cython.locals(origin=int)
    cdef of_reading(self, WordType word, Reading reading)
    @cython.locals(
        word=WordType, before=WordType, after=WordType, far_before=WordType, far_after=WordType,
        left=Reading, right=Reading, far_left=Reading, far_right=Reading, state=int, dialect=int,
    )
    cdef of_context(self, list words, int at, Clause clause, Reading reading)
    @cython.locals(definite=int)
    cdef void of_pair(self, Reading left, Reading right, bint pointed) noexcept
    @cython.locals(best=Reading, reading=Reading)
    cdef int ambiguity(self, list readings) except -1
