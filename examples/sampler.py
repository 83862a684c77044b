"""A step of a sampler: which speeds of sound in a quark core allow a star of two solar masses?"""

import numpy as np

import hartle

random = np.random.default_rng(1)
draws = random.uniform([30, 0.3], [150, 1.0], size=(500, 2))
model = "hybrid:base=mpa1,transitionPressure=30..150,energyDensityJump=200,soundSpeedSquared=0.3..1"
found = hartle.families(model, draws)
allowed = found.ok & (found.maximum_mass > 2)
print(f"{allowed.sum()} of {len(found)} reach 2 solar masses")

# Matter from arrays, in MeV/fm3: quarks with a bag constant of 60.
pressure = np.linspace(0, 1500, 200)
stars = hartle.stars(energy_density=3 * pressure + 240, pressure=pressure)
print(f"the bag model reaches {stars.maximum_mass:.3f} solar masses, and {stars.radius.max():.2f} km")
