// The eigenvector of the largest eigenvalue, by Spectra's restarted Lanczos method.
#pragma once

#include "theory/activity/exact/matrix.hpp"

namespace eastsim::activity {

/// Returns a normalised vector. Its residual is about 1e-10, unless Lanczos's method converges
/// slowly, and it is then only rough. Among eigenvalues that are closer than that, it may belong to
/// any.
VectorXd leading_vector(const BiasedMatrix& matrix);

/// The memory that leading_vector() needs at its peak.
double leading_vector_bytes(double states);

}  // namespace eastsim::activity
