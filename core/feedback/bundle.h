#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>
#include <utility>
#include <vector>

namespace nashlag {

/// One player's cost on its way.
struct Parcel {
  double cost;
  std::uint32_t origin;
  std::uint16_t player;  ///< In its team.
  std::uint16_t day;     ///< Of its use, from the start of its page.
};

/// Parcels in the order of their origins, each with a note of one length.
class Bundle {
 public:
  /// It grows by this much, up to the size that it is expected to reach. That spares most of the copying.
  static constexpr std::size_t kGrowth = 8;

  std::size_t size() const { return size_; }
  const Parcel& operator[](std::size_t i) const { return parcels_[i]; }
  const double* note(std::size_t i, std::size_t length) const { return notes_.data() + i * length; }

  bool has_room() const { return size_ < room_; }

  /// Without a note, if it `has_room`.
  void add(Parcel parcel) {
    __builtin_prefetch(parcels_.get() + size_ + 4, 1);
    parcels_[size_++] = parcel;
  }

  void add(const Parcel& parcel, const double* note, std::size_t length, std::size_t expected) {
    if (!has_room()) grow(length, expected);
    add(parcel);
    if (length > 0) notes_.insert(notes_.end(), note, note + length);
  }

  /// Offers `take` each parcel with its note, and keeps those that it refuses.
  template <class Take>
  void take_if(std::size_t length, const Take& take) {
    std::size_t kept = 0;
    for (std::size_t i = 0; i < size(); ++i) {
      if (take(parcels_[i], note(i, length))) continue;
      for (std::size_t j = 0; j < length; ++j) notes_[kept * length + j] = notes_[i * length + j];
      parcels_[kept++] = parcels_[i];
    }
    size_ = kept;
    notes_.resize(kept * length);
  }

 private:
  [[gnu::noinline]] void grow(std::size_t length, std::size_t expected) {
    room_ = size_ < expected ? std::min(kGrowth * size_ + 4, expected) : size_ + size_ / 4 + 4;
    const auto before = std::exchange(parcels_, std::make_unique_for_overwrite<Parcels>(room_ + 4));
    std::copy_n(before.get(), size_, parcels_.get());
    notes_.reserve(room_ * length);
  }

  using Parcels = Parcel[];  // NOLINT(*-c-arrays): a vector would check its room a second time.

  std::unique_ptr<Parcels> parcels_;
  std::size_t size_ = 0;
  std::size_t room_ = 0;
  std::vector<double> notes_;
};

}  // namespace nashlag
