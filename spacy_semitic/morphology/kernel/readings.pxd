cimport cython

cdef int _COLLOQUIAL

@cython.final
cdef class Inflection:
    cdef readonly object tag
    cdef readonly str pos, feats, suffix
    cdef readonly int prefix_class, stem_offset, gender, number, person
    cdef readonly int pos_key, class_key, tag_key, cell_key, suffix_key, voice_key, agreement_key
    cdef readonly bint is_verb, is_finite, is_nominal, is_name, is_construct, is_possessed
    cdef readonly bint takes_article, opens_clause

@cython.final
cdef class Prefixing:
    cdef readonly tuple cut
    cdef readonly int length, letters_key, key, last_key, role_key
    cdef readonly bint hidden_article, is_definite, is_governed, is_conjoined, opens_clause
    cdef readonly bint is_colloquial, is_colloquial_on_verb
    cdef readonly const double[::1] log_shares
    cdef public Prefixing with_article

@cython.final
cdef class Base:
    cdef public str text, pointed, pointed_prefixes
    cdef public Prefixing prefixing
    cdef public int node, share, governed_share, definite_share
    cdef int key, start_key, end_key, long_end_key
    cdef int vowels_key, pointed_start_key, pointed_end_key, pointed_prefixes_key

@cython.final
cdef class Reading:
    cdef public Base base
    cdef public Prefixing prefixing
    cdef public Inflection inflection
    cdef public str lemma, root, norm
    cdef public int origin, vowels, cell
    cdef public double prior, root_share, bias, score, probability
    cdef public bint allowed, taught, has_variants
    cdef int lemma_key, lexeme_key, shape_key
    cpdef bint is_colloquial(self) except -1
    @cython.locals(twin=Reading)
    cpdef Reading with_hidden_article(self, Prefixing prefixing)

@cython.final
cdef class WordType:
    cdef public str form, text
    cdef public list readings
    cdef public tuple likely, analyses, record
    cdef public int share, governed_share
    cdef public double best_prior
    cdef public bint is_pointed, is_space, ends_sentence, is_colloquial
    cdef int key, end_key, ambiguity_key
