"""Writing results.

For each command, ``NAME_tables.py`` writes rows, with a function for each format in its ``WRITERS``.
``NAME_page.py`` prepares the values of an HTML page, and ``templates/NAME.html`` lays them out. They share
``tables.py``, ``page.py``, ``escaping.py`` and ``output.py``.
"""
