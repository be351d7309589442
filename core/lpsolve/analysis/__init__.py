"""Services on top of a solve: sensitivity, explanations, repair and several objectives."""
