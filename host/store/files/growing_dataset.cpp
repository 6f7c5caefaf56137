#include "store/files/growing_dataset.hpp"

#include <algorithm>

namespace eastsim::store {
namespace {

constexpr hsize_t kChunkBytes = 1 << 18;

void write_texts(hid_t object, const char* name, hid_t space, const char* const* texts) {
  const Handle type(H5Tcopy(H5T_C_S1));
  checked(H5Tset_size(type, H5T_VARIABLE));
  checked(H5Tset_cset(type, H5T_CSET_UTF8));
  const Handle attribute(H5Acreate2(object, name, type, space, H5P_DEFAULT, H5P_DEFAULT));
  checked(H5Awrite(attribute, type, texts));
}

void name_axes(hid_t dataset, const std::vector<std::string>& axes) {
  std::vector<const char*> texts;
  texts.reserve(axes.size());
  for (const std::string& axis : axes) texts.push_back(axis.c_str());
  const hsize_t count = texts.size();
  // The second is HDF5's own convention, which h5py shows as the labels of a dataset's dims.
  for (const char* name : {"axes", "DIMENSION_LABELS"})
    write_texts(dataset, name, Handle(H5Screate_simple(1, &count, nullptr)), texts.data());
}

}  // namespace

GrowingDataset::GrowingDataset(hid_t group, const std::string& name, hid_t type,
                               std::vector<hsize_t> row, const std::vector<std::string>& axes)
    : type_(type), shape_(std::move(row)), row_bytes_(H5Tget_size(type)) {
  for (const hsize_t size : shape_) row_bytes_ *= size;
  shape_.insert(shape_.begin(), 0);
  std::vector<hsize_t> limits = shape_;
  limits[0] = H5S_UNLIMITED;
  std::vector<hsize_t> chunk = shape_;
  // There are far more flips than there are of anything else.
  chunk[0] = rows_at_once_ =
      std::clamp<hsize_t>(kChunkBytes / row_bytes_, 1, axes[0] == "flip" ? 32768 : 1024);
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
  name_axes(*dataset_, axes);
}

void GrowingDataset::append(const void* values, std::size_t bytes) {
  waiting_.append(static_cast<const char*>(values), bytes);
  if (waiting_.size() >= rows_at_once_ * row_bytes_) flush();
}

void GrowingDataset::flush() {
  if (waiting_.empty()) return;
  std::vector<hsize_t> first(shape_.size());
  std::vector<hsize_t> count = shape_;
  first[0] = shape_[0];
  count[0] = waiting_.size() / row_bytes_;
  shape_[0] += count[0];
  checked(H5Dset_extent(*dataset_, shape_.data()));
  const Handle whole(H5Dget_space(*dataset_));
  checked(H5Sselect_hyperslab(whole, H5S_SELECT_SET, first.data(), nullptr, count.data(), nullptr));
  checked(H5Dwrite(*dataset_, type_, Handle(H5Screate_simple(rank(), count.data(), nullptr)), whole,
                   H5P_DEFAULT, waiting_.data()));
  waiting_.clear();
}

void write_attribute(hid_t object, const char* name, const std::string& text) {
  const char* letters = text.c_str();
  write_texts(object, name, Handle(H5Screate(H5S_SCALAR)), &letters);
}

}  // namespace eastsim::store
