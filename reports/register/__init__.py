"""The list of the certificates that were issued from a record, with their amendments."""
