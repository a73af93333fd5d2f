"""What a tab holds and saves: the open incident, its logs and its attempts."""
