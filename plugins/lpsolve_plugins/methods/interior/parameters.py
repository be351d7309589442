"""The method's parameters, apart from it since a solve that never needs it should not load it."""

from lpsolve.parameters import Parameter

MAX_MEGABYTES = Parameter(
    "interior.max_megabytes",
    float,
    0.0,
    "The most memory for the factors, beyond which the simplex method is used; 0 for what is free",
    least=0.0,
)
