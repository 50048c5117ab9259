"""The plain form of words, tokens, sentences and the cuts that a word allows."""
