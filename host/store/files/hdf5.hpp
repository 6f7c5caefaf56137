// HDF5's C interface, with its errors as exceptions and its handles closed.
#pragma once

#include <hdf5.h>

#include <mutex>
#include <stdexcept>

#include "base/fork_safe_mutex.hpp"

namespace eastsim::store {

/// HDF5 is not always built to be thread-safe.
inline std::recursive_mutex& hdf5_mutex() { return fork_safe_mutex<struct Hdf5>(); }

class Hdf5Error : public std::runtime_error {
 public:
  Hdf5Error() : std::runtime_error("the HDF5 library failed") {}
};

template <class Status>
Status checked(Status status) {
  if (status < 0) throw Hdf5Error();
  return status;
}

class Handle {
 public:
  explicit Handle(hid_t id) : id_(checked(id)) {}
  Handle(const Handle&) = delete;
  Handle& operator=(const Handle&) = delete;
  ~Handle() { H5Idec_ref(id_); }
  operator hid_t() const { return id_; }

 private:
  hid_t id_;
};

inline void keep_in_memory(hid_t access) {
  H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
  checked(H5Pset_fapl_core(access, 1 << 16, false));
}

}  // namespace eastsim::store
