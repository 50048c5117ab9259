"""BM25 search that finds other forms of a word. Needs `pip install rank-bm25`."""

from rank_bm25 import BM25Okapi

from spacy_semitic import Analyzer

documents = [
    "הממשלה אישרה את התקציב",
    "וכשהילדים התכתבו, המורה שמחה",
    "מחר יירד גשם בצפון",
    "הרכבת לחיפה איחרה",
]
analyzer = Analyzer("he")
index = BM25Okapi([analyzer(document) for document in documents])
print(index.get_top_n(analyzer("מכתב של ילד"), documents, n=1)[0])
