import pytest

from accessible_tree import Tree
from window import Window


@pytest.fixture
def launch(desktop, tmp_path):
    """Opens one window, which must quit well. A sandbox hides its process from AT-SPI, and passes
    no signal on to it."""
    windows = []

    def start(command, variables):
        windows.append(Window(command, variables, tmp_path / "stderr.txt"))
        windows[0].tree = Tree(None)
        return windows[0]

    yield start
    for window in windows:
        try:
            window.quit()
        finally:
            window.end()
