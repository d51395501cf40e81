"""The certificate as HTML and as PDF: rendering, signing and issuing."""
