// HDF5 only ever sees a file image in memory. It takes no locks, and cannot leave half a file.
#include "store/files/batch.hpp"

#include <algorithm>

#include "store/files/format_one.hpp"
#include "store/files/hdf5.hpp"
#include "store/files/seal.hpp"

namespace eastsim::store {
namespace {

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
  const std::lock_guard lock(hdf5_mutex());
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

template <class Value>
std::vector<Value> read_dataset(hid_t file, const std::string& name, hid_t type, std::size_t size) {
  const Handle dataset(H5Dopen2(file, name.c_str(), H5P_DEFAULT));
  const hssize_t stored = H5Sget_simple_extent_npoints(Handle(H5Dget_space(dataset)));
  if (static_cast<std::size_t>(stored) != size) throw Hdf5Error();
  std::vector<Value> values(size);
  checked(H5Dread(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, values.data()));
  return values;
}

std::vector<std::int64_t> tallies_in(std::string& image, const Setup& setup, std::size_t replicas) {
  const std::lock_guard lock(hdf5_mutex());
  const Handle access(H5Pcreate(H5P_FILE_ACCESS));
  keep_in_memory(access);
  checked(H5Pset_file_image(access, image.data(), image.size()));
  const Handle file(H5Fopen("/dev/null/batch", H5F_ACC_RDONLY, access));
  const auto samples = read_dataset<double>(file, "samples", H5T_NATIVE_DOUBLE, setup.samples());
  if (!std::equal(samples.begin(), samples.end(), setup.schedule.begin())) throw Hdf5Error();
  const std::size_t width = setup.tally_size();
  std::vector<std::int64_t> tallies(replicas * width);
  for (const Field& field : setup.fields()) {
    const auto values =
        read_dataset<std::int64_t>(file, field.name, H5T_NATIVE_INT64, replicas * field.size());
    for (std::size_t replica = 0; replica < replicas; ++replica) {
      std::copy_n(&values[replica * field.size()], field.size(),
                  &tallies[replica * width + field.offset]);
    }
  }
  return tallies;
}

std::vector<std::int64_t> checked_tallies(const fs::path& path, Unsealed file, const Setup& setup,
                                          const Range& range) {
  std::vector<std::int64_t> tallies;
  try {
    tallies = tallies_in(file.content, setup, range.size());
  } catch (const Hdf5Error&) {
    throw InvalidFile::from_other_run(
        path, "its sample times or its tallies are not those that the manifest describes");
  }
  if (!file.has_fingerprint && !could_be_tallies_of(setup, range.first, tallies)) {
    throw InvalidFile::from_other_run(path, "its replicas did not start as this run's do");
  }
  return tallies;
}

}  // namespace

void write_batch(const fs::path& path, std::span<const Replica> replicas) {
  write_sealed(path, file_image(replicas), replicas.front().setup->fingerprint);
}

std::vector<std::int64_t> read_batch(const fs::path& path, const Setup& setup, const Range& range) {
  return checked_tallies(path, read_sealed(path, setup.fingerprint), setup, range);
}

void check_batch(const fs::path& path, const Setup& setup, const Range& range) {
  Unsealed file = read_sealed(path, setup.fingerprint);
  if (!file.has_fingerprint) checked_tallies(path, std::move(file), setup, range);
}

}  // namespace eastsim::store
