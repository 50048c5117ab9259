"""A Matcher pattern on roots: any word of writing, then any word of a book or a story."""

from spacy.matcher import Matcher

import spacy_semitic

nlp = spacy_semitic.load("he")
matcher = Matcher(nlp.vocab)
# Write IN even for one root: the Matcher's plain comparison fails on words whose root is None.
matcher.add("writing", [[{"_": {"root": {"IN": ["כתב"]}}}, {"_": {"root": {"IN": ["ספר"]}}}]])
for span in matcher(nlp("היא כתבה ספר, ובכתיבת הסיפורים מצאה נחמה."), as_spans=True):
    print(span.text)
