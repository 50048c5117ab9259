"""Recovering text from a PDF file, which only says where each glyph is drawn.

``glyphs`` asks pdfminer for those, ``layout`` gathers them into lines and paragraphs, and ``direction`` puts each
line back in the order in which it is read.
"""
