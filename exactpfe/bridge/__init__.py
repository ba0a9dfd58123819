"""The floating-point side: residuez, its MATLAB-named family, and validation."""
