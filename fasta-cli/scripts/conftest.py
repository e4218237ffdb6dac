import pytest
from workloads import FASTA, run


@pytest.fixture(scope="session")
def links(tmp_path_factory):
    """A folder with our programs under the FASTA package's names."""
    folder = tmp_path_factory.mktemp("links")
    run(FASTA, "link", folder)
    return folder
