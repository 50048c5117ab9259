"""Index terms, the search index, the concordance and word counts."""
