"""The visitors' game, as it is seen and steered. Its levels and scores are in `scenes.training.game`."""
