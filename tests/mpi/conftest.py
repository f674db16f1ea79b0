import pytest

pytest.register_assert_rewrite("launch")


@pytest.fixture
def deck(tmp_path):
    from launch import PLATE

    path = tmp_path / "deck.yaml"
    path.write_text(PLATE)
    return path
