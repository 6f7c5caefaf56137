// The one place where users' files are read and decoded.
#pragma once

#include <cstddef>
#include <string>

#include "eastsim/error.hpp"

namespace eastsim::input {

struct TextFile {
  std::string origin;  ///< The flag and the path, for messages.
  /// UTF-8 with no byte-order mark, with \n line ends and plain spaces.
  std::string text;

  [[nodiscard]] BadInput fault(const std::string& cause) const;
  [[nodiscard]] BadInput fault(std::size_t line, const std::string& cause) const;
};

/// Reads UTF-8, UTF-16 and UTF-32. Anything else is taken as Windows-1252, which is safe for every
/// code page wherever only ASCII carries meaning. Throws BadInput.
TextFile read_text_file(const std::string& flag, const std::string& path);

}  // namespace eastsim::input
