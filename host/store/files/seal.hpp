// A file that proves itself whole, and says whose it is. Its first 512 bytes, which HDF5 skips as a
// user block, are text: the name, length and checksum of the rest, and the run's fingerprint.
#pragma once

#include <stdexcept>
#include <string>
#include <string_view>

#include "base/files.hpp"

namespace eastsim::store {

/// A file that must not be used.
class InvalidFile : public std::runtime_error {
 public:
  static InvalidFile damaged(const fs::path& path, const std::string& cause);
  static InvalidFile from_other_run(const fs::path& path, const std::string& cause);

  /// For its name, once it is set aside.
  [[nodiscard]] const char* suffix() const { return suffix_; }

 private:
  InvalidFile(const std::string& text, const char* suffix)
      : std::runtime_error(text), suffix_(suffix) {}

  const char* suffix_;
};

void write_sealed(const fs::path& path, std::string_view content, const std::string& fingerprint);

struct Unsealed {
  std::string content;
  bool has_fingerprint;  ///< those of format 1 have none, and their content has to be checked
};

/// These throw InvalidFile. The second reads only the seal.
Unsealed read_sealed(const fs::path& path, const std::string& fingerprint);
void check_seal(const fs::path& path, const std::string& fingerprint);

}  // namespace eastsim::store
