"""The VISA link, one small interface per role, and the drivers."""
