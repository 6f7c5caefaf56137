// The eigenvector of the largest eigenvalue, by Spectra's restarted Lanczos method.
#pragma once

#include <optional>

#include "theory/activity/exact/matrix.hpp"

namespace eastsim::activity {

/// Returns a normalised vector with a residual of about 1e-10. Returns nothing if that would take
/// more than about `most_products` products with the matrix.
std::optional<VectorXd> leading_vector(const BiasedMatrix& matrix, double most_products);

/// The memory that leading_vector() needs at its peak.
double leading_vector_bytes(double states);

}  // namespace eastsim::activity
