"""Tantivy with a field for each level, so that a closer match scores higher. Needs `pip install tantivy`."""

from tantivy import Document, Index, Occur, Query, SchemaBuilder

from spacy_semitic import Analyzer

documents = ["الأطفال يكتبون", "اشتريت ثلاث مكتبات", "المكتبة مغلقة اليوم", "حقوق الإنسان", "للإنسان حق"]
analyzers = {level: Analyzer("ar", level) for level in ("base", "lemma", "root")}

builder = SchemaBuilder()
builder.add_text_field("text", stored=True)
for level in analyzers:
    builder.add_text_field(level, tokenizer_name="whitespace")
schema = builder.build()
index = Index(schema)  # with path=, on disk

writer = index.writer()
for text in documents:
    fields = {level: " ".join(analyzer(text)) for level, analyzer in analyzers.items()}
    writer.add_document(Document(text=text, **fields))
writer.commit()
writer.wait_merging_threads()
index.reload()


def search(query: str, phrase: bool = False) -> list[str]:
    """The query is built from terms, so no character of it is an operator."""
    lemmas = analyzers["lemma"](query)
    if phrase and len(lemmas) > 1:
        wanted = Query.phrase_query(schema, "lemma", lemmas)
    else:
        terms = [(level, term) for level, analyzer in analyzers.items() for term in analyzer(query)]
        wanted = Query.boolean_query([(Occur.Should, Query.term_query(schema, *pair)) for pair in terms])
    searcher = index.searcher()
    return [searcher.doc(address)["text"][0] for _, address in searcher.search(wanted, 10).hits]


print(search("مكتبة"))
print(search("حق الإنسان", phrase=True))
