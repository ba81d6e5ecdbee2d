"""slerpcam: a third-person game whose quaternion camera slerps behind the explorer."""
