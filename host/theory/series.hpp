// Logarithms and exponentials of long power series, by FFT. Element d is the coefficient of z^d.
#pragma once

#include <cstddef>
#include <vector>

namespace eastsim::theory {

using Series = std::vector<long double>;

/// z d/dz of -ln(1 - g), to `size` terms. g has no constant term.
Series log_derivative(const Series& g, std::size_t size);

/// exp(-f) for the f with no constant term whose z d/dz is `derivative`, to as many terms.
Series exp_of_minus(const Series& derivative);

}  // namespace eastsim::theory
