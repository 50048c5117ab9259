# This file has the module compiled, with no C types: the reading of vowel marks.
