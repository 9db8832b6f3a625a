import pytest

from acoustics.design.design import Design
from acoustics.ifc import reimport
from acoustics.ifc.compose import Choices, Composition
from tests.ifc_models import reading_of


@pytest.fixture
def read(tmp_path):
    return lambda model: reading_of(model, tmp_path)


@pytest.fixture
def imported(read):
    """The design of a model with all confirmed that can be. It has no errors, whatever the model."""

    def make(model, start=None):
        reading = read(model)
        confirmed = Composition(reading, Composition(reading, Choices()).all_confirmed())
        design = reimport.merged(start or Design(), confirmed, None)
        assert design.found.errors == []
        return design

    return make
