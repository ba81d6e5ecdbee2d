"""Boots, cloth and hands on sandstone."""

from tools.sounds.synthesis import Signal, dice, echo, grit, mix, noise, strike, swell, thud, wander


def step(seed: int) -> Signal:
    """The heel knocks, then the sole comes down on a little sand."""
    pitch, pace, sand = dice(seed).uniform(0.8, 1.25, 3)
    heel = strike(noise(0.1, 300 * pitch, 1500 * pitch, seed), 0.011)
    sole = strike(noise(0.12, 400 * pitch, 2200 * pitch, seed + 10), 0.016, 0.006)
    crunch = strike(grit(0.16, 1500, 1500, 4500, seed + 20), 0.035, 0.01)
    parts = (0, heel), (0, 1.2 * thud(120 * pitch, 0.016)), (0.042 * pace, 0.45 * sole), (0.02, 0.14 * sand * crunch)
    return echo(mix(0.22, *parts), 0.04, 0.2)


def jump() -> Signal:
    scuff = strike(grit(0.14, 2500, 600, 3200, seed=30), 0.03, 0.008)
    cloth = swell(noise(0.26, 350, 1300, seed=31), 0.3)
    return mix(0.28, (0, 0.7 * scuff), (0, thud(140, 0.02)), (0.02, 0.4 * cloth))


def land() -> Signal:
    dust = strike(grit(0.3, 900, 1200, 4000, seed=32), 0.07, 0.01)
    return mix(0.36, (0, step(33)), (0.035, 0.8 * step(34)), (0, 2 * thud(75, 0.05)), (0.03, 0.15 * dust))


def grab() -> Signal:
    first, second = (strike(noise(0.1, 500, 2000, seed), 0.012) for seed in (35, 36))
    crumbs = strike(grit(0.2, 400, 1500, 4500, seed=37), 0.06, 0.01)
    return mix(0.28, (0, first), (0.05, 0.8 * second), (0, 0.8 * thud(170, 0.018)), (0.07, 0.12 * crumbs))


def roll() -> Signal:
    cloth = swell(noise(0.5, 200, 1100, seed=38) * (0.4 + wander(0.5, 18, seed=39)), 0.35)
    sand = swell(grit(0.45, 1200, 1200, 3800, seed=40), 0.5)
    shoulder, hip = thud(95, 0.035), thud(80, 0.035)
    return mix(0.58, (0, 0.5 * cloth), (0.05, 0.12 * sand), (0.08, 1.5 * shoulder), (0.24, hip), (0.36, 0.6 * step(41)))


def splash() -> Signal:
    """A slap, the gulp of the hole closing, and drops coming down."""
    slap, wash = strike(noise(0.3, 500, 3500, seed=46), 0.05, 0.004), swell(noise(0.7, 300, 2400, seed=47), 0.15)
    drops = swell(grit(0.6, 160, 1400, 4200, seed=48), 0.3)
    return mix(0.9, (0, slap), (0.02, 0.6 * wash), (0.08, 1.4 * thud(110, 0.06)), (0.28, 0.25 * drops))


def slide() -> Signal:
    """A loop."""
    scrape = noise(1.2, 250, 1500, seed=42) * (0.7 + 0.4 * wander(1.2, 25, seed=43))
    return scrape + 0.4 * grit(1.2, 1200, 1200, 3800, seed=44) + 0.5 * noise(1.2, 70, 200, seed=45)
