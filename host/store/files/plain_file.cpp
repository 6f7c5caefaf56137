#include "store/files/plain_file.hpp"

#include <algorithm>
#include <list>
#include <optional>

#include "base/text.hpp"
#include "model/setup/kinds.hpp"
#include "store/files/hdf5.hpp"

namespace eastsim::store {
namespace {

constexpr hsize_t kChunkBytes = 1 << 18;

/// A dataset that gains a row for each replica.
class Growing {
 public:
  Growing(hid_t group, const std::string& name, hid_t type, std::vector<hsize_t> row)
      : type_(type), shape_(std::move(row)), row_bytes_(H5Tget_size(type)) {
    for (const hsize_t size : shape_) row_bytes_ *= size;
    shape_.insert(shape_.begin(), 0);
    std::vector<hsize_t> limits = shape_;
    limits[0] = H5S_UNLIMITED;
    std::vector<hsize_t> chunk = shape_;
    chunk[0] = rows_at_once_ = std::clamp<hsize_t>(kChunkBytes / row_bytes_, 1, 1024);
    if (row_bytes_ > kChunkBytes)
      chunk[1] = std::max<hsize_t>(1, shape_[1] * kChunkBytes / row_bytes_);
    const Handle creation(H5Pcreate(H5P_DATASET_CREATE));
    checked(H5Pset_obj_track_times(creation, false));
    checked(H5Pset_chunk(creation, rank(), chunk.data()));
    checked(H5Pset_shuffle(creation));
    checked(H5Pset_deflate(creation, 1));
    const Handle space(H5Screate_simple(rank(), shape_.data(), limits.data()));
    dataset_.emplace(
        H5Dcreate2(group, name.c_str(), type, space, H5P_DEFAULT, creation, H5P_DEFAULT));
  }

  /// Appends part of a row, or all of it.
  void append(const void* values, std::size_t bytes) {
    waiting_.append(static_cast<const char*>(values), bytes);
    if (waiting_.size() == rows_at_once_ * row_bytes_) flush();
  }

  void flush() {
    if (waiting_.empty()) return;
    std::vector<hsize_t> first(shape_.size());
    std::vector<hsize_t> count = shape_;
    first[0] = shape_[0];
    count[0] = waiting_.size() / row_bytes_;
    shape_[0] += count[0];
    checked(H5Dset_extent(*dataset_, shape_.data()));
    const Handle whole(H5Dget_space(*dataset_));
    checked(
        H5Sselect_hyperslab(whole, H5S_SELECT_SET, first.data(), nullptr, count.data(), nullptr));
    checked(H5Dwrite(*dataset_, type_, Handle(H5Screate_simple(rank(), count.data(), nullptr)),
                     whole, H5P_DEFAULT, waiting_.data()));
    waiting_.clear();
  }

 private:
  [[nodiscard]] int rank() const { return static_cast<int>(shape_.size()); }

  hid_t type_;
  std::vector<hsize_t> shape_;
  hsize_t row_bytes_;
  hsize_t rows_at_once_ = 1;
  std::optional<Handle> dataset_;
  std::string waiting_;
};

void write_numbers(hid_t group, const std::string& name, std::span<const double> values) {
  Growing dataset(group, name, H5T_IEEE_F64LE, {});
  for (const double& value : values) dataset.append(&value, sizeof value);
  dataset.flush();
}

void write_text(hid_t file, const char* name, const std::string& text) {
  const Handle type(H5Tcopy(H5T_C_S1));
  checked(H5Tset_size(type, H5T_VARIABLE));
  checked(H5Tset_cset(type, H5T_CSET_UTF8));
  const Handle attribute(
      H5Acreate2(file, name, type, Handle(H5Screate(H5S_SCALAR)), H5P_DEFAULT, H5P_DEFAULT));
  const char* letters = text.c_str();
  checked(H5Awrite(attribute, type, &letters));
}

void write_point(hid_t file, const std::string& name, const Setup& setup,
                 const std::function<void(const AddReplica&)>& fill) {
  const Handle group(H5Gcreate2(file, name.c_str(), H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT));
  write_numbers(group, "samples", std::span(setup.schedule).first(setup.samples()));
  if (!setup.stages.empty()) write_numbers(group, "samples_in_stage", setup.stage_times);
  // Words are little-endian, so a plane's first bytes are its sites in order.
  const auto is_plane = [](const Field& field) { return field.role == Role::spins; };
  const hsize_t plane_bytes = (summary_of(setup).size + 7) / 8;
  std::list<Growing> datasets;
  for (const Field& field : setup.fields()) {
    std::vector<hsize_t> row{field.rows};
    if (field.columns) row.push_back(is_plane(field) ? plane_bytes : *field.columns);
    datasets.emplace_back(group, field.name, is_plane(field) ? H5T_STD_U8LE : H5T_STD_I64LE, row);
  }
  Growing& seeds = datasets.emplace_back(group, "seed", H5T_STD_U64LE, std::vector<hsize_t>());
  Growing& replicas =
      datasets.emplace_back(group, "replica", H5T_STD_I64LE, std::vector<hsize_t>());
  fill([&](std::uint64_t seed, std::uint64_t replica, std::span<const std::int64_t> tallies) {
    seeds.append(&seed, sizeof seed);
    replicas.append(&replica, sizeof replica);
    auto dataset = datasets.begin();
    for (const Field& field : setup.fields()) {
      if (!is_plane(field)) dataset->append(&tallies[field.offset], 8 * field.size());
      for (std::size_t row = 0; is_plane(field) && row < field.rows; ++row) {
        dataset->append(&tallies[field.offset + row * *field.columns], plane_bytes);
      }
      ++dataset;
    }
  });
  for (Growing& dataset : datasets) dataset.flush();
}

}  // namespace

void write_plain_file(const fs::path& path, const std::string& manifest,
                      const std::function<void(const AddPoint&)>& fill) {
  const std::lock_guard lock(hdf5_mutex());
  // After a failed write, HDF5 would try again as the process exits, and crash.
  H5dont_atexit();
  H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
  NewFile target(path);
  try {
    const Handle access(H5Pcreate(H5P_FILE_ACCESS));
#if H5_VERSION_GE(1, 10, 7)
    checked(H5Pset_file_locking(access, false, true));
#endif
    const Handle file(H5Fcreate(target.temporary().c_str(), H5F_ACC_TRUNC, H5P_DEFAULT, access));
    write_text(file, "manifest", manifest);
    fill([&](const std::string& name, const Setup& setup, const auto& replicas) {
      write_point(file, name, setup, replicas);
    });
    checked(H5Fflush(file, H5F_SCOPE_GLOBAL));
  } catch (const Hdf5Error&) {
    throw std::runtime_error("cannot write " + in_quotes(path.string()) +
                             ": HDF5 failed, as it does on a full disk");
  }
  target.commit();
}

}  // namespace eastsim::store
