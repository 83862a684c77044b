import multiprocessing
import pickle

import numpy as np
import pytest

import hartle

TWINS = "hybrid:base=ms1,transitionPressure=40,energyDensityJump=280,soundSpeedSquared=1"


def test_a_family_has_the_stars_of_the_command():
    masses = np.array([[1.0, 1.4], [1.8, 2.0]])
    family = hartle.family("h4")
    stars = hartle.stars("h4", mass=masses.ravel(), observables=["radius", "lambda", "momentOfInertia"])
    assert family.maximum_mass == stars.maximum_mass
    for ours, theirs in [
        (family.radius(masses), stars.radius),
        (family.lambda_(masses), stars.lambda_),
        (family.central_pressure(masses), stars.central_pressure),
        (family.observable("moment_of_inertia", masses), stars.moment_of_inertia),
    ]:
        np.testing.assert_allclose(ours, theirs.reshape(2, 2), rtol=1e-5)
    assert isinstance(family.radius(1.4), float)
    assert np.isnan(family.radius([3, 0, -1, np.nan])).all()
    assert family.radius([]).shape == (0,)
    density = family.central_baryon_density(1.4)
    assert family.pressure(density) == pytest.approx(family.central_pressure(1.4), rel=1e-5)
    assert family.sound_speed_squared(density) == pytest.approx(family.central_sound_speed_squared(1.4), rel=1e-5)


def test_lambda_tilde():
    family = hartle.family("sly")
    assert family.lambda_tilde(1.4 / 2**0.2, 1) == pytest.approx(family.lambda_(1.4), rel=1e-9)
    a, b = 1.6, 1.2
    chirp_mass = (a * b) ** 0.6 / (a + b) ** 0.2
    weighted = (a + 12 * b) * a**4 * family.lambda_(a) + (b + 12 * a) * b**4 * family.lambda_(b)
    np.testing.assert_allclose(family.lambda_tilde(chirp_mass, [b / a, a / b]), 16 / 13 * weighted / (a + b) ** 5)


def test_twins_are_kept_apart():
    family = hartle.family(TWINS)
    (_, top), (bottom, _) = family.branches
    mass = (top + bottom) / 2
    twins = hartle.stars(TWINS, mass=mass).radius
    np.testing.assert_allclose([family.radius(mass, 0), family.radius(mass, branch=1)], twins, rtol=1e-5)
    assert family.radius(mass) == family.radius(mass, 0)
    assert np.isnan([family.radius(top + 0.01, 0), family.radius(bottom - 0.01, 1)]).all()
    assert family.radius(top + 0.001) < twins[1]
    mixed = family.lambda_tilde(mass / 2**0.2, 1, (1, 0))
    assert mixed == pytest.approx((family.lambda_(mass, 0) + family.lambda_(mass, 1)) / 2, rel=1e-6)
    with pytest.raises(hartle.InputError, match="has 2"):
        family.radius(mass, 2)
    found = hartle.families([TWINS, "sly"], mass=[mass, 5], branch=1)
    assert found.radius[0, 0] == pytest.approx(twins[1], rel=1e-5)
    assert found.branch.tolist() == [[1, -1], [-1, -1]]


def test_families_at_masses():
    found = hartle.families("bag:B=50..90", [[60], [-1], [80]], mass=[0.1, 1.4, 1.9], observables=["k2", "redshift"])
    family = hartle.family("bag:B=60")
    np.testing.assert_allclose(found.k2[0], family.k2([0.1, 1.4, 1.9]), rtol=2e-5)
    assert np.isnan(found.redshift).tolist() == [[False] * 3, [True] * 3, [False, False, True]]
    assert hartle.families("sly", observables="inertia_bar", count=7).inertia_bar.shape == (1, 7)
    with pytest.raises(hartle.InputError, match="colour"):
        hartle.families("sly", observables="colour")


def test_a_family_outlives_its_process(tmp_path):
    pressure = np.append(0, np.geomspace(1e-3, 1500, 200))
    family = hartle.family(energy_density=3 * pressure + 240, pressure=pressure)
    radius = family.radius(1.4)
    hartle.close()
    assert pickle.loads(pickle.dumps(family)).radius(1.4) == radius
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.map(family.radius, [1.4]) == [radius]

    path = tmp_path / "table.csv"
    hartle.eos_convert("sly", out=path)
    family = hartle.family(path)
    hartle.eos_convert("h4", out=path)
    hartle.close()
    with pytest.raises(hartle.HartleError, match="have changed"):
        family.radius(1.4)


@pytest.mark.parametrize("eos", ["sly", TWINS, "bag:B=60"])
def test_no_answer_depends_on_those_before(eos):
    questions = [
        lambda family: family.radius(1.4),
        lambda family: family.lambda_(1.4),
        lambda family: family.k2([1.4]),
        lambda family: family.radius(1.4, branch=len(family.branches) - 1),
        lambda family: family.radius([0.15, 0.3]),
        lambda family: family.radius(0.1),
        lambda family: family.lambda_tilde(0.2, 0.2),
        lambda family: family.minimum_mass,
    ]
    alone = [ask(hartle.family(eos)) for ask in questions]
    for step in (1, -1):
        family = hartle.family(eos)
        np.testing.assert_equal([ask(family) for ask in questions[::step]], alone[::step])
    lightest = 1.001 * max(family.minimum_mass, 0.01)
    assert hartle.family(eos).radius(lightest) == pytest.approx(hartle.stars(eos, mass=lightest).radius[0], rel=1e-5)


def test_an_answer_is_the_caller_s_own():
    family, masses = hartle.family("sly"), np.array([1.2, 1.6])
    expected = family.radius(masses).tolist()
    family.radius(masses)[:] = 0
    assert family.radius(masses).tolist() == expected
    masses[0] = 1.6
    assert family.radius(masses).tolist() == [expected[1]] * 2
    np.testing.assert_allclose(family.radius(np.full(20_000, 1.6)), expected[1], rtol=1e-5)


def test_a_family_and_its_usual_answers_take_two_messages(messages):
    family = hartle.family("h4")
    assert family.radius(1.4) * family.lambda_(1.4) * family.k2(1.4) * family.maximum_mass > 0
    copy = pickle.loads(pickle.dumps(family))
    assert len(messages) == 2
    # Node forgets the matter with the original, and makes it again for the copy.
    radius = family.radius(1.5)
    del family
    assert copy.radius(1.5) == radius
    assert messages[2:] == ["call", "call", "make", "call"]


def test_theories_of_stars():
    stars = hartle.stars("sly", scalar_tensor=-6, mass=1.4)
    family = hartle.family("sly", scalar_tensor=-6)
    assert family.observable("scalar_charge", 1.4) == pytest.approx(stars.scalar_charge[0], rel=1e-4)
    with pytest.raises(hartle.InputError, match="lambda is not known"):
        family.lambda_(1.4)
    with pytest.raises(TypeError, match="scalar"):
        hartle.family("sly", scalar=-6)
    many = hartle.families("sly", [[0.0], [0.1]], dark="fermion-gas:mass=500", dark_fraction="0..0.5", mass=1.4)
    one = hartle.family("sly", dark="fermion-gas:mass=500", dark_fraction=0.1)
    assert many.radius[:, 0] == pytest.approx([hartle.family("sly").radius(1.4), one.radius(1.4)], rel=1e-5)
    likelihood = hartle.likelihood("J0740", model="h4", anisotropy="horvat:-1..1")
    assert likelihood.names == ["anisotropy"]
    assert likelihood([0.5]) == pytest.approx(likelihood.of("h4", anisotropy="horvat:0.5"), abs=1e-2)
