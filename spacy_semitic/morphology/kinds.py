"""Coarse word classes. They differ in the prefixes and the neighbours that they take."""

KINDS = (
    "noun",
    "construct",  # a form that needs a following noun
    "possessed",  # a noun with a pronoun suffix
    "adjective",
    "past",
    "future",  # the prefix conjugation, and imperatives
    "participle",
    "infinitive",
    "function",
    "name",
)
