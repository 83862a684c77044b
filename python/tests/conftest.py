import pytest

from hartle import _bridge


@pytest.fixture
def messages(monkeypatch):
    """What each message to Node asks for."""
    asked, exchange = [], _bridge.exchange

    def noting(request, *rest):
        asked.append(request["ask"])
        return exchange(request, *rest)

    monkeypatch.setattr(_bridge, "exchange", noting)
    return asked
