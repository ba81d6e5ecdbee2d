"""What is written over the game: hints, keys, the quaternion panel and the menus."""
