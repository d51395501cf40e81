"""From a record to a verdict. A pass needs evidence."""
