// The eigenvector of the largest eigenvalue, by Spectra's restarted Lanczos method.
#pragma once

#include <optional>

#include "theory/activity/exact/matrix.hpp"

namespace eastsim::activity {

/// Normalised, with a residual of about 1e-10. None if it takes more than about so many
/// products with the matrix.
std::optional<VectorXd> leading_vector(const BiasedMatrix& matrix, double most_products);

/// Of all that leading_vector() holds at once.
double leading_vector_bytes(double states);

}  // namespace eastsim::activity
