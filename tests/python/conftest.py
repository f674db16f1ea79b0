import installation


def pytest_configure(config):
    """The test modules import pdbond, so it is installed before they are collected."""
    config.add_cleanup(installation.SCRATCH.cleanup)
    config.addinivalue_line("filterwarnings", "error")
    installation.install()
