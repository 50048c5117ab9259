"""Customer messages on a few subjects, and ways to compare their groups."""

import csv
from pathlib import Path

EXAMPLES = Path(__file__).parents[1] / "examples"
METHODS = ["graph", "kotlerman"]


def rows_of(path, **dialect):
    with open(path, encoding="utf-8-sig", newline="") as file:
        return list(csv.reader(file, **dialect))


# In each list the subjects take turns.
EN = [row[2] for row in rows_of(EXAMPLES / "messages.csv")[1:]]
HE = [row[2] for row in rows_of(EXAMPLES / "messages-he.csv")[1:]]
AR = [
    *("نسيت كلمة المرور", "ما هو سعر الصرف اليوم؟", "أريد إلغاء الاشتراك"),
    *("كيف أغير كلمة المرور؟", "سعر الصرف غير صحيح", "كيف يمكن إلغاء اشتراكي؟"),
    *("كلمة المرور لا تعمل", "لماذا تغيرت أسعار الصرف", "طلبت إلغاء الاشتراك أمس"),
    *("مشكلة بكلمة المرور", "بسعر الصرف خطأ", "الرجاء إلغاء اشتراكي فورا"),
]


def groups(labels):
    return {frozenset(i for i, other in enumerate(labels) if other == label) for label in labels}


def turns(count, size):
    return groups([i % count for i in range(size)])
