# This file has the module compiled, with no C types: it looks at every token.
