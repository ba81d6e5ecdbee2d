"""What the follow camera leans on."""
