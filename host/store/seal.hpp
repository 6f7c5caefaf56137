// A file that proves itself whole. Its first 512 bytes, which HDF5 skips as a user block, are text
// with the name, length and checksum of the rest.
#pragma once

#include <stdexcept>
#include <string>
#include <string_view>

#include "base/files.hpp"

namespace eastsim::store {

class Damaged : public std::runtime_error {
 public:
  Damaged(const fs::path& path, const std::string& cause);
};

void write_sealed(const fs::path& path, std::string_view content);

/// These throw Damaged.
std::string read_sealed(const fs::path& path);
void check_sealed_length(const fs::path& path);

}  // namespace eastsim::store
