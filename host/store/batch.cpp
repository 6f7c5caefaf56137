// HDF5 only ever sees a file image in memory. It takes no locks, and cannot leave half a file.
#include "store/batch.hpp"

#include <hdf5.h>

#include <algorithm>
#include <mutex>
#include <stdexcept>

#include "store/seal.hpp"

namespace eastsim::store {
namespace {

/// HDF5 is not always built to be thread-safe.
std::mutex library_mutex;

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

void keep_in_memory(hid_t access) {
  H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
  checked(H5Pset_fapl_core(access, 1 << 16, false));
}

hid_t narrowest_type(const std::vector<std::int64_t>& values) {
  std::int64_t bits = 0;
  for (const std::int64_t value : values) bits |= value < 0 ? ~value : value;
  if (bits < 0x80) return H5T_STD_I8LE;
  if (bits < 0x8000) return H5T_STD_I16LE;
  return bits < 0x80000000 ? H5T_STD_I32LE : H5T_STD_I64LE;
}

void write_dataset(hid_t file, const std::string& name, const std::vector<hsize_t>& shape,
                   hid_t stored_type, hid_t memory_type, const void* values) {
  const auto rank = static_cast<int>(shape.size());
  const Handle space(H5Screate_simple(rank, shape.data(), nullptr));
  const Handle creation(H5Pcreate(H5P_DATASET_CREATE));
  checked(H5Pset_obj_track_times(creation, false));
  // A chunk's index takes 2 kB, which a small dataset would not win back.
  if (H5Sget_simple_extent_npoints(space) * H5Tget_size(stored_type) > 4096) {
    checked(H5Pset_chunk(creation, rank, shape.data()));
    checked(H5Pset_shuffle(creation));
    checked(H5Pset_deflate(creation, 1));
  }
  const Handle dataset(
      H5Dcreate2(file, name.c_str(), stored_type, space, H5P_DEFAULT, creation, H5P_DEFAULT));
  checked(H5Dwrite(dataset, memory_type, H5S_ALL, H5S_ALL, H5P_DEFAULT, values));
}

std::string file_image(std::span<const Replica> replicas) {
  const Setup& setup = *replicas.front().setup;
  const std::lock_guard lock(library_mutex);
  const Handle access(H5Pcreate(H5P_FILE_ACCESS));
  keep_in_memory(access);
  const Handle file(H5Fcreate("/dev/null/batch", H5F_ACC_TRUNC, H5P_DEFAULT, access));
  write_dataset(file, "samples", {setup.samples()}, H5T_IEEE_F64LE, H5T_NATIVE_DOUBLE,
                setup.schedule.data());
  std::vector<std::int64_t> values;
  const auto write = [&](const std::string& name, const std::vector<hsize_t>& shape) {
    write_dataset(file, name, shape, narrowest_type(values), H5T_NATIVE_INT64, values.data());
    values.clear();
  };
  for (const Replica& replica : replicas) {
    values.push_back(static_cast<std::int64_t>(replica.progress.replica));
  }
  write("replica", {replicas.size()});
  for (const Field& field : setup.fields()) {
    for (const Replica& replica : replicas) {
      const std::int64_t* first = replica.tallies.data() + field.offset;
      values.insert(values.end(), first, first + field.size());
    }
    std::vector<hsize_t> shape{replicas.size(), field.rows};
    if (field.columns) shape.push_back(*field.columns);
    write(field.name, shape);
  }
  checked(H5Fflush(file, H5F_SCOPE_LOCAL));
  std::string image(static_cast<std::size_t>(checked(H5Fget_file_image(file, nullptr, 0))), '\0');
  checked(H5Fget_file_image(file, image.data(), image.size()));
  return image;
}

std::vector<std::int64_t> tallies_in(std::string image, const Setup& setup, std::size_t replicas) {
  const std::lock_guard lock(library_mutex);
  const Handle access(H5Pcreate(H5P_FILE_ACCESS));
  keep_in_memory(access);
  checked(H5Pset_file_image(access, image.data(), image.size()));
  const Handle file(H5Fopen("/dev/null/batch", H5F_ACC_RDONLY, access));
  const std::size_t width = setup.tally_size();
  std::vector<std::int64_t> tallies(replicas * width);
  for (const Field& field : setup.fields()) {
    const Handle dataset(H5Dopen2(file, field.name.c_str(), H5P_DEFAULT));
    std::vector<std::int64_t> values(replicas * field.size());
    const hssize_t stored = H5Sget_simple_extent_npoints(Handle(H5Dget_space(dataset)));
    if (static_cast<std::size_t>(stored) != values.size()) throw Hdf5Error();
    checked(H5Dread(dataset, H5T_NATIVE_INT64, H5S_ALL, H5S_ALL, H5P_DEFAULT, values.data()));
    for (std::size_t replica = 0; replica < replicas; ++replica) {
      std::copy_n(&values[replica * field.size()], field.size(),
                  &tallies[replica * width + field.offset]);
    }
  }
  return tallies;
}

}  // namespace

void write_batch(const fs::path& path, std::span<const Replica> replicas) {
  write_sealed(path, file_image(replicas));
}

std::vector<std::int64_t> read_batch(const fs::path& path, const Setup& setup,
                                     std::uint64_t replicas) {
  try {
    return tallies_in(read_sealed(path), setup, replicas);
  } catch (const Hdf5Error&) {
    throw Damaged(path, "it does not hold the tallies that the manifest describes");
  }
}

}  // namespace eastsim::store
