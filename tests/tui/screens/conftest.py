import pytest


@pytest.fixture
def settings(own_folders):
    """With no devices and no call list. Call it to add to them."""

    def write(more=""):
        (own_folders / "settings.toml").write_text(f'[devices]\ngps = "none"\n[files]\ncall_list = []\n{more}')

    write()
    return write
