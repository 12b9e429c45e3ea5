#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>
#include <utility>

#include "core/archive/archive.h"

namespace nashlag {

/// One player's cost on its way.
struct Message {
  double cost;
  std::uint32_t origin;
  std::uint16_t player;  ///< Among the queue's.
  std::uint16_t day;     ///< Of its use, from the start of its page.
};

/// Messages in the order of their origins, each with a note of one `length`.
class MessageList {
 public:
  /// It grows by this much, up to the size that it is expected to reach. That spares most of the copying.
  static constexpr std::size_t kGrowth = 8;

  bool empty() const { return size_ == 0; }
  bool has_room() const { return size_ < room_; }

  void make_room(std::size_t length, std::size_t expected) {
    if (!has_room())
      grow(size_ < expected ? std::min(kGrowth * size_ + 4, expected) : size_ + size_ / 4 + 4, length);
  }

  /// If it `has_room`. Returns the place for the note.
  double* add(Message message, std::size_t length) {
    __builtin_prefetch(messages_.get() + size_ + kAhead, 1);
    messages_[size_] = message;
    return notes_.get() + size_++ * length;
  }

  /// Offers `take` each message with its note, and keeps those that it refuses.
  template <class Take>
  void take_if(std::size_t length, const Take& take) {
    std::size_t kept = 0;
    for (std::size_t i = 0, size = size_; i < size; ++i) {
      const double* const note = notes_.get() + i * length;
      if (take(messages_[i], note)) continue;
      for (std::size_t j = 0; j < length; ++j) notes_[kept * length + j] = note[j];
      messages_[kept++] = messages_[i];
    }
    size_ = kept;
  }

  void transfer(Archive& archive, std::size_t length) {
    std::size_t size = size_;
    archive(size);
    if (size > room_) grow(size, length);
    size_ = size;
    archive(std::span(messages_.get(), size_), std::span(notes_.get(), size_ * length));
  }

 private:
  static constexpr std::size_t kAhead = 4;

  template <class Item>
  using Array = Item[];  // NOLINT(*-c-arrays): a vector would fill its room, and check it a second time.

  template <class Item>
  static void move_to_larger(std::unique_ptr<Array<Item>>& items, std::size_t count, std::size_t room) {
    const auto before = std::exchange(items, std::make_unique_for_overwrite<Array<Item>>(room));
    std::copy_n(before.get(), count, items.get());
  }

  [[gnu::noinline]] void grow(std::size_t room, std::size_t length) {
    move_to_larger(messages_, size_, room + kAhead);
    if (length > 0) move_to_larger(notes_, size_ * length, room * length);
    room_ = room;
  }

  std::unique_ptr<Array<Message>> messages_;
  std::size_t size_ = 0;
  std::size_t room_ = 0;
  std::unique_ptr<Array<double>> notes_;
};

}  // namespace nashlag
