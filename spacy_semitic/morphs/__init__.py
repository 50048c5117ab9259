"""Learning morphs from a word list, by minimum description length."""
