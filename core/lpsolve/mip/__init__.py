"""The tree search for models with integer, semi-continuous or SOS columns."""
