from tests.instruments.fixtures import keep

__all__ = ["keep"]
