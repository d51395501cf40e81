"""Tables in text files and workbooks, whatever their separator and decimal mark."""
