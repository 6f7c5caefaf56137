#include "store/files/plain_file.hpp"

#include <algorithm>
#include <map>
#include <optional>

#include "base/text.hpp"
#include "model/geometry.hpp"
#include "store/files/flip_log.hpp"
#include "store/files/growing_dataset.hpp"
#include "store/files/hdf5.hpp"

namespace eastsim::store {
namespace {

/// A dataset that gains configurations, as bits or as a byte for each spin.
class SpinDataset {
 public:
  /// `row` and `axes` describe what comes before the sites in one replica's row.
  SpinDataset(hid_t group, const std::string& name, const core::Lattice& lattice, bool unpack,
              std::vector<hsize_t> row, std::vector<std::string> axes)
      : sites_(lattice.sites), bytes_(unpack ? sites_ : 0, '\0') {
    const std::vector<std::uint32_t> shape = array_shape(lattice);
    for (std::size_t axis = unpack ? shape.size() : 0; axis-- != 0;) {
      row.push_back(shape[axis]);
      axes.emplace_back(shape.size() == 1 ? "site" : std::array{"x", "y", "z"}.at(axis));
    }
    if (!unpack) {
      row.push_back((sites_ + 7) / 8);
      axes.emplace_back("byte");
    }
    dataset_.emplace(group, name, H5T_STD_U8LE, row, axes);
  }

  void append(const std::uint64_t* plane) {
    // Words are little-endian, so a plane's first bytes are its sites in order.
    if (bytes_.empty()) return dataset_->append(plane, (sites_ + 7) / 8);
    for (std::uint32_t site = 0; site < sites_; ++site)
      bytes_[site] = static_cast<char>(core::bit_at(plane, site));
    dataset_->append(bytes_.data(), bytes_.size());
  }

  void flush() { dataset_->flush(); }

 private:
  std::uint32_t sites_;
  std::string bytes_;
  std::optional<GrowingDataset> dataset_;
};

/// The flips of all replicas, one replica after another, and the spins from which each began.
class FlipDatasets {
 public:
  FlipDatasets(hid_t group, const core::Lattice& lattice, bool unpack)
      : start_(group, "start", lattice, unpack, {}, {"replica"}),
        firsts_(group, "first_flip", H5T_STD_I64LE, {}, {"replica"}),
        times_(group, "flip_time", H5T_IEEE_F64LE, {}, {"flip"}),
        sites_(group, "flip_site", H5T_STD_U32LE, {}, {"flip"}) {}

  void append(const Setup& setup, Tallies tallies, const fs::path& log) {
    start_.append(start_replica(setup, tallies.replica).words.data());
    firsts_.append(&count_, sizeof count_);
    read_flip_log(log, setup, tallies, [&](std::span<const Flip> flips) {
      for (const Flip& flip : flips) {
        times_.append(&flip.time, sizeof flip.time);
        sites_.append(&flip.site, sizeof flip.site);
      }
      count_ += std::ssize(flips);
    });
  }

  void flush() {
    start_.flush();
    for (GrowingDataset* dataset : {&firsts_, &times_, &sites_}) dataset->flush();
  }

 private:
  SpinDataset start_;
  GrowingDataset firsts_, times_, sites_;
  std::int64_t count_ = 0;
};

void write_samples(hid_t group, const std::string& name, std::span<const double> values) {
  GrowingDataset dataset(group, name, H5T_IEEE_F64LE, {}, {"sample"});
  dataset.append(values.data(), values.size_bytes());
  dataset.flush();
}

void write_point(hid_t file, const Point& point, bool unpack,
                 const std::function<void(const AddReplica&)>& fill) {
  const Setup& setup = point.setup;
  const Handle group(H5Gcreate2(file, point.name.c_str(), H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT));
  write_samples(group, "samples", std::span(setup.schedule).first(setup.samples()));
  if (!setup.stages.empty()) write_samples(group, "samples_in_stage", setup.stage_times);

  std::map<const Field*, GrowingDataset> counts;
  std::map<const Field*, SpinDataset> planes;
  for (const Field& field : setup.fields()) {
    std::vector<hsize_t> row{field.rows};
    if (field.role == Role::spins) {
      planes.try_emplace(&field, group, field.name, setup.spin_job().lattice, unpack, row,
                         split("replica,sample", ','));
      continue;
    }
    if (field.columns) row.push_back(*field.columns);
    counts.try_emplace(&field, group, field.name, H5T_STD_I64LE, row,
                       split(std::string("replica,") + field.axes, ','));
  }
  GrowingDataset seeds(group, "seed", H5T_STD_U64LE, {}, {"replica"});
  GrowingDataset replicas(group, "replica", H5T_STD_I64LE, {}, {"replica"});
  std::optional<FlipDatasets> flips;
  if (setup.saves_flips()) flips.emplace(group, setup.spin_job().lattice, unpack);

  fill([&](const Setup& seeded, Tallies tallies, const fs::path& flip_log) {
    seeds.append(&tallies.seed, sizeof tallies.seed);
    replicas.append(&tallies.replica, sizeof tallies.replica);
    for (auto& [field, dataset] : counts)
      dataset.append(&tallies[field->offset], 8 * field->size());
    for (auto& [field, dataset] : planes) {
      for (std::size_t row = 0; row < field->rows; ++row)
        dataset.append(reinterpret_cast<const std::uint64_t*>(
            &tallies[field->offset + row * *field->columns]));
    }
    if (flips) flips->append(seeded, tallies, flip_log);
  });
  for (auto& entry : counts) entry.second.flush();
  for (auto& entry : planes) entry.second.flush();
  seeds.flush();
  replicas.flush();
  if (flips) flips->flush();
}

}  // namespace

void write_plain_file(const fs::path& path, const std::string& manifest, bool unpack,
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
    write_attribute(file, "manifest", manifest);
    fill([&](const Point& point, const auto& replicas) {
      write_point(file, point, unpack, replicas);
    });
    checked(H5Fflush(file, H5F_SCOPE_GLOBAL));
  } catch (const Hdf5Error&) {
    throw std::runtime_error("cannot write " + in_quotes(path.string()) +
                             ": HDF5 failed, as it does on a full disk");
  }
  target.commit();
}

}  // namespace eastsim::store
