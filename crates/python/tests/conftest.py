import numpy as np
import pandas as pd
import pytest

import wayweave


@pytest.fixture(scope="session")
def town():
    return wayweave.demo()


@pytest.fixture
def points():
    random = np.random.default_rng(7)
    return pd.DataFrame(
        {
            "id": [f"p{nth}" for nth in range(40)],
            "lat": random.uniform(47.987, 48.013, 40),
            "lon": random.uniform(-20.025, -19.975, 40),
        }
    )
