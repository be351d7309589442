"""The LP of the present node, what it proves, and the view that plugins get."""
