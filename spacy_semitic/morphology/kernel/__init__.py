"""The inner loops of the analyser: look-up, guessing, scoring and decoding.

Each module is plain Python, and the ``.pxd`` file beside it gives Cython the C types. Compiled or not, the results
are the same: integers stay under 2**63, and all real arithmetic is in double precision, in one order.
"""
