// Logarithms and exponentials of long power series, by FFT. Element d is the coefficient of z^d.
#pragma once

#include <cstddef>
#include <vector>

namespace eastsim::theory {

using Series = std::vector<long double>;

/// The first `size` terms of z d/dz of -ln(1 - g). The series g must have no constant term.
Series log_derivative(const Series& g, std::size_t size);

/// Returns exp(-f), where f has no constant term and z df/dz is `derivative`. The result has as
/// many terms as the argument.
Series exp_of_minus(const Series& derivative);

}  // namespace eastsim::theory
