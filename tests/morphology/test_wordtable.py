import numpy as np

from spacy_semitic.morphology.wordtable import WordTable


def test_word_table():
    table = WordTable.of("cp1255", ["בית", "ביתי", "א" * 15, "كتاب"])
    table.set("n", {"בית": 3, "א" * 15: 4, "חסר": 9}, np.uint8)
    assert table["n"][table.rows(["בית", "בי", "א" * 15, "א" * 17, "كتاب", ""])].tolist() == [
        3,
        0,
        4,
        0,
        0,
        0,
    ]
    assert table.count_starting(["בי", "ביתי", "ג"]).tolist() == [2, 1, 0]
    more = table.extended(["אב"])
    assert more["n"][more.rows(["אב", "בית"])].tolist() == [0, 3]
