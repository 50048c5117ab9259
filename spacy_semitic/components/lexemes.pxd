# This file has the module compiled, with no C types: spaCy's attributes of each new word.
