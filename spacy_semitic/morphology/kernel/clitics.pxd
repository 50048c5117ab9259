cimport cython

from .lexicon cimport Lexicon
from .readings cimport Base, Inflection, Reading

@cython.final
cdef class CliticReader:
    cdef Lexicon lexicon
    cdef dict clitics, inflections, negated_classes
    cdef int longest

    @cython.locals(text=str, at=int, host=str)
    cdef add_readings(self, Base base, list into)
    @cython.locals(hosts=list, host=Reading, reading=Reading, inflection=Inflection)
    cdef add_with_host(self, Base base, str spelling, object clitics, list into)
    cdef Inflection inflection_with(self, Inflection host, object clitics)
