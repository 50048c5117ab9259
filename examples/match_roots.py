"""A Matcher pattern on roots: any word of writing, then any word of a book or a story."""

from spacy.matcher import Matcher

import spacy_semitic

nlp = spacy_semitic.load("he")
matcher = Matcher(nlp.vocab)
# root_ is the root as a string, since the Matcher fails on a root of None.
matcher.add("writing", [[{"_": {"root_": "כתב"}}, {"_": {"root_": "ספר"}}]])
for span in matcher(nlp("היא כתבה ספר, ובכתיבת הסיפורים מצאה נחמה."), as_spans=True):
    print(span.text)
