"""The certificate as HTML and as PDF, and the list of those that were issued."""
