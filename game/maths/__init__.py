"""Mathematics built on game.quat: directions, transforms, Euler angles, splines, integrators and numpy batches."""
