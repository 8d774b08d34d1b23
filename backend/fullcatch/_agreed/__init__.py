"""The reference points that a group has agreed for a stock, with who set them and why."""
