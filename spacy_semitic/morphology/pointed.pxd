# This file has the module compiled, with no C types: the lattices of tokens that are not plain words.
