"""The science and the data: no instrument I/O and no templates."""
