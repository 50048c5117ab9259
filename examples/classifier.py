"""A scikit-learn classifier that recognises words by their roots, in forms that it never saw."""

from sklearn.feature_extraction.text import TfidfVectorizer
from sklearn.linear_model import LogisticRegression
from sklearn.pipeline import make_pipeline

from spacy_semitic import Analyzer

texts = ["فاز الفريق في المباراة", "سجل اللاعب هدفين", "ارتفعت أسعار النفط", "تراجعت أرباح البنوك"]
labels = ["sport", "sport", "economy", "economy"]
model = make_pipeline(TfidfVectorizer(analyzer=Analyzer("ar")), LogisticRegression()).fit(texts, labels)
print(*model.predict(["سيلعبون للفوز", "بارتفاع السعر"]))
