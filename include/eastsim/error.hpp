// Errors that callers may want to tell apart. Any other failure is a std::exception.
#pragma once

#include <stdexcept>

namespace eastsim {

/// The request is at fault, and nothing has been written. The message is one line, and names the
/// flag or the file.
class BadInput : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A solver did not converge, or cannot resolve its answer in double precision.
class Unresolved : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace eastsim
