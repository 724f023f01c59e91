"""The true spacecraft. Flight software never imports this package."""
