from ..morphology.stop_words cimport is_letters
