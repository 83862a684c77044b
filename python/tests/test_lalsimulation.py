"""Call by call beside the real module. The margins are its errors: only its polytropes are not tables."""

import pickle

import numpy as np
import pytest

import hartle
import hartle.lalsimulation as ours

theirs = pytest.importorskip("lalsimulation")
SUN = pytest.importorskip("lal").MSUN_SI
GEOMETRIC = 6.6743e-11 / 299792458**4
TWINS = "hybrid:base=ms1,transitionPressure=40,energyDensityJump=280,soundSpeedSquared=1"

MATTER = [
    ("SimNeutronStarEOSByName", ["sly230a"], 0.01),
    ("SimNeutronStarEOSFromFile", ["LALSimNeutronStarEOS_SLY9.dat"], 0.01),
    ("SimNeutronStarEOSPolytrope", [2.0, 3.6e33, 5e17], 1e-4),
    ("SimNeutronStarEOS4ParameterPiecewisePolytrope", [33.384, 3.005, 2.988, 2.851], 1e-4),
    ("SimNeutronStarEOS4ParameterSpectralDecomposition", [0.8651, 0.1548, -0.0151, -0.0002], 0.006),
    ("SimNeutronStarEOS3PieceDynamicPolytrope", [3.0, 33.5, 2.8, 34.5, 2.5], 0.006),
    ("SimNeutronStarEOS3PieceCausalAnalytic", [-0.8, 33.5, -0.9, 34.5, -1.1], 0.006),
]
OF_ENTHALPY = ["SpeedOfSound"] + [f"{x}OfPseudoEnthalpy" for x in ("Pressure", "EnergyDensity", "RestMassDensity")]
#: LALSimulation sums the enthalpy of its crust by trapezoids, which adds up to this, and 0.4 % to a radius.
CRUST_ENTHALPY = 1e-3


def test_no_name_is_missing():
    assert [name for name in dir(theirs) if "SimNeutronStar" in name and not hasattr(ours, name)] == []
    assert {str(name).upper() for name in theirs.SimNeutronStarEOSNames} <= set(ours.SimNeutronStarEOSNames)
    assert ours.IMRPhenomD == theirs.IMRPhenomD


@pytest.mark.parametrize(("maker", "arguments", "margin"), MATTER)
def test_call_by_call(maker, arguments, margin):
    matter = [getattr(module, maker)(*arguments) for module in (ours, theirs)]
    families = [ours.CreateSimNeutronStarFamily(matter[0]), theirs.CreateSimNeutronStarFamily(matter[1])]

    def compare(name, given, objects, rtol, atol=0):
        found = [getattr(m, f"SimNeutronStar{name}")(*given, x) for m, x in zip((ours, theirs), objects, strict=True)]
        np.testing.assert_allclose(*found, rtol=rtol, atol=atol, err_msg=name)
        return found

    for units, pressure in [("", 1e34), ("Geometerized", 1e34 * GEOMETRIC)]:
        compare(f"EOSMaxPressure{units}", [], matter, 1e-6)
        compare(f"EOSEnergyDensityOfPressure{units}", [pressure], matter, margin)
        compare(f"EOSEnergyDensityDerivOfPressure{units}", [pressure], matter, 3 * margin)
        h = compare(f"EOSPseudoEnthalpyOfPressure{units}", [pressure], matter, margin, CRUST_ENTHALPY)
        for name in (f"SimNeutronStarEOS{each}{units}" for each in OF_ENTHALPY):
            found = [getattr(ours, name)(h[0], matter[0]), getattr(theirs, name)(h[1], matter[1])]
            np.testing.assert_allclose(*found, rtol=margin, err_msg=name)
    compare("EOSMaxPseudoEnthalpy", [], matter, margin)
    compare("EOSMinAcausalPseudoEnthalpy", [], matter, 0.03)
    # For polytropes, LALSimulation's own versions of these two crash.
    if "EOSPolytrope" not in maker and "Piecewise" not in maker:
        compare("EOSPressureOfEnergyDensity", [1e35], matter, margin)
        compare("EOSPressureOfRestMassDensity", [1e18], matter, margin)
    compare("TOVODEIntegrate", [1e34], matter, 3 * margin)
    compare("VirialODEIntegrate", [1e34], matter, 3 * margin)
    compare("MaximumMass", [], families, max(margin, 1e-3))
    compare("FamMinimumMass", [], families, 3 * margin)
    for mass in np.array([0.5, 0.7, 0.85]) * theirs.SimNeutronStarMaximumMass(families[1]):
        compare("Radius", [mass], families, margin)
        compare("LoveNumberK2", [mass], families, 5 * margin)
        compare("CentralPressure", [mass], families, 3 * margin)


def test_the_checks_agree():
    random = np.random.default_rng(1)
    for gammas in random.uniform([-0.6, -0.2, -0.03, -0.002], [1.5, 0.3, 0.03, 0.002], (30, 4)):
        assert ours.SimNeutronStarEOS4ParamSDGammaCheck(*gammas) == theirs.SimNeutronStarEOS4ParamSDGammaCheck(*gammas)
    for first in (-0.5, 1.0):
        for name, given in [("4ParamSD", [first, 0, 0, 0]), ("3PD", [np.exp(first), 33.5, 3, 34.5, 3, 0])]:
            check = f"SimNeutronStarEOS{name}ViableFamilyCheck"
            assert getattr(ours, check)(*given) == getattr(theirs, check)(*given)


def test_a_family_is_as_good_as_its_stars():
    matter = ours.SimNeutronStarEOSByName("H4")
    family = ours.CreateSimNeutronStarFamily(matter)
    radius, mass, k2 = np.transpose([ours.SimNeutronStarTOVODEIntegrate(p, matter) for p in np.geomspace(1e33, 3e34)])
    np.testing.assert_allclose(ours.SimNeutronStarRadius(mass, family), radius, rtol=5e-5)
    np.testing.assert_allclose(ours.SimNeutronStarLoveNumberK2(mass, family), k2, rtol=3e-4)
    _, _, *terms, _ = ours.SimNeutronStarVirialODEIntegrate(1e34, matter)
    np.testing.assert_allclose([terms[0], terms[3]], [terms[1] + terms[2], terms[4] + terms[5]], rtol=1e-4)


def test_twins_are_the_least_dense():
    exact, family = hartle.family(TWINS), ours.CreateSimNeutronStarFamily(ours.SimNeutronStarEOS(TWINS, "twins"))
    (_, top), (bottom, heaviest) = exact.branches
    masses = np.array([0.5, bottom + 1e-3, top - 1e-3, top + 1e-3, heaviest - 0.01])
    radii = [ours.SimNeutronStarRadius(mass * SUN, family) for mass in masses]
    np.testing.assert_allclose(radii, 1e3 * exact.radius(masses), rtol=2e-5)
    np.testing.assert_allclose(ours.SimNeutronStarRadius(masses * SUN, family), radii, rtol=1e-14)
    for end in (ours.SimNeutronStarFamMinimumMass(family), ours.SimNeutronStarMaximumMass(family)):
        assert ours.SimNeutronStarRadius(end, family) == pytest.approx(ours.SimNeutronStarRadius([end], family)[0])


@pytest.mark.parametrize("eos", ["sly", "polytrope:K=100,gamma=2", "bag:B=60", TWINS])
def test_one_value_is_that_of_an_array(eos):
    matter = ours.SimNeutronStarEOS(eos, eos)
    h = np.append(0, np.geomspace(1e-8, ours.SimNeutronStarEOSMaxPseudoEnthalpy(matter), 60))
    p = np.append(ours.SimNeutronStarEOSPressureOfPseudoEnthalpy(h, matter), 40 * 1.602176634e32 * np.array([0.999, 1]))
    e = np.linspace(0, ours.SimNeutronStarEOSEnergyDensityOfPseudoEnthalpy(1.0, matter), 200)
    of_pressure = [f"{x}OfPressure" for x in ("EnergyDensity", "PseudoEnthalpy")]
    for names, values in [
        (OF_ENTHALPY, h),
        ([*of_pressure, "EnergyDensityDerivOfPressure"], p[1:]),
        ([f"{name}Geometerized" for name in of_pressure], p * GEOMETRIC),
        (["PressureOfEnergyDensity"], e),
    ]:
        for name in names:
            function = getattr(ours, f"SimNeutronStarEOS{name}")
            each = [function(value, matter) for value in values]
            np.testing.assert_allclose(each, function(values, matter), rtol=1e-10, err_msg=name)


def test_a_sample_of_bilby_takes_three_messages(messages):
    def sample(*gammas):
        matter = ours.SimNeutronStarEOS4ParameterSpectralDecomposition(*gammas)
        check = ours.SimNeutronStarEOS4ParamSDViableFamilyCheck(*gammas)
        family = ours.CreateSimNeutronStarFamily(matter)
        speed = ours.SimNeutronStarEOSSpeedOfSoundGeometerized(ours.SimNeutronStarEOSMaxPseudoEnthalpy(matter), matter)
        functions = (ours.SimNeutronStarRadius, ours.SimNeutronStarLoveNumberK2)
        stars = [function(mass * SUN, family) for mass in (1.6, 1.1) for function in functions]
        return check, speed, ours.SimNeutronStarFamMinimumMass(family), ours.SimNeutronStarMaximumMass(family), stars

    # After matter of which nothing was asked, no call is expected.
    matter = ours.SimNeutronStarEOSPolytrope(2.0, 3.6e33, 5e17)
    first = sample(0.8651, 0.1548, -0.0151, -0.0002)
    messages.clear()
    assert sample(0.8651, 0.1548, -0.0151, -0.0002) == first
    assert len(messages) == 3
    # An expected call that fails does not keep the matter from being made.
    unstable = ours.SimNeutronStarEOSPolytrope(1.3, 3.6e33, 5e17)
    with pytest.raises(RuntimeError):
        ours.CreateSimNeutronStarFamily(unstable)
    ours.SimNeutronStarEOSPressureOfPseudoEnthalpy(0.2, matter)
    messages.clear()
    assert ours.SimNeutronStarEOSPressureOfPseudoEnthalpy(0.199, matter) > 0
    assert messages == []


def test_a_table_that_changes_is_read_again(tmp_path, monkeypatch):
    tables = [ours._lal_tables.find(name).read_text() for name in ("SLY", "H4")]
    expected = [ours.SimNeutronStarEOSMaxPressure(ours.SimNeutronStarEOSByName(name)) for name in ("SLY", "H4")]
    monkeypatch.setenv("LAL_DATA_PATH", str(tmp_path))
    for table, pressure in zip(tables[::-1], expected[::-1], strict=True):
        (tmp_path / "LALSimNeutronStarEOS_SLY.dat").write_text(table)
        assert ours.SimNeutronStarEOSMaxPressure(ours.SimNeutronStarEOSByName("SLY")) == pressure


def test_a_family_outlives_its_file(tmp_path, monkeypatch):
    path = tmp_path / "LALSimNeutronStarEOS_MINE.dat"
    path.write_text(ours._lal_tables.find("SLY").read_text())
    monkeypatch.setenv("LAL_DATA_PATH", str(tmp_path))
    of_file = ours.CreateSimNeutronStarFamily(ours.SimNeutronStarEOSFromFile(path))
    pickled = pickle.dumps(ours.CreateSimNeutronStarFamily(ours.SimNeutronStarEOSByName("MINE")))
    path.unlink()
    hartle.close()
    radii = [ours.SimNeutronStarRadius(1.4 * SUN, family) for family in (of_file, pickle.loads(pickled))]
    assert radii[0] == radii[1] == pytest.approx(11.7e3, rel=0.01)


def test_failures_are_runtime_errors():
    matter = ours.SimNeutronStarEOSByName("SLY")
    family = ours.CreateSimNeutronStarFamily(matter)
    assert ours.SimNeutronStarEOSName(matter) == "SLY"
    assert ours.SimNeutronStarEOSEnergyDensityOfPressure(0.0, matter) == 0
    for call in (
        lambda: ours.SimNeutronStarEOSByName("nothing"),
        lambda: ours.SimNeutronStarRadius(3 * SUN, family),
        lambda: ours.SimNeutronStarRadius(1.4, family),
        lambda: ours.SimNeutronStarRadius(np.nan, family),
        lambda: ours.SimNeutronStarEOSEnergyDensityOfPressure(np.nan, matter),
        lambda: ours.SimNeutronStarEOSEnergyDensityOfPressure(1e40, matter),
        lambda: ours.SimNeutronStarEOS4ParameterPiecewisePolytrope(20, 3, 3, 3),
    ):
        with pytest.raises(RuntimeError):
            call()
