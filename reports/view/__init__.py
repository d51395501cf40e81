"""One view of a record, already worded and rounded, which the HTML and the PDF both lay out."""
