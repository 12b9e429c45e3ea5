#pragma once

#include <array>
#include <bit>
#include <unordered_map>
#include <utility>
#include <vector>

#include "core/feedback/message_list.h"
#include "core/feedback/queue.h"

namespace nashlag {

/// What will be applied in 64 iterations, or days.
struct alignas(64) Page {
  static constexpr std::size_t kDays = 64;

  MessageList messages;
  /// By player, a bit for each day. Not `std::uint64_t`: the compiler would fear that one is a size.
  std::array<unsigned long long, kMostPlayersInQueue> taken = {};
};

/// The pages from the current one on. The near ones form a ring, and a far one exists only if it is used.
class Pages {
 public:
  explicit Pages(std::size_t near) : near_(std::bit_ceil(near)), wrap_(near_.size() - 1) {}

  /// The first day that is not near.
  std::size_t horizon() const { return (first_ + wrap_ + 1) * Page::kDays; }
  Page& near(std::size_t day) { return near_[day / Page::kDays & wrap_]; }
  Page& of(std::size_t day) { return day < horizon() ? near(day) : far(day); }

  void turn() {
    const auto coming = far_.extract(first_ + wrap_ + 1);
    near_[first_++ & wrap_] = coming ? std::move(coming.mapped()) : Page();
  }

  void transfer(Archive& archive, std::size_t note_length) {
    const auto transfer_page = [&](Page& page) {
      archive(page.taken);
      page.messages.transfer(archive, note_length);
    };
    std::vector<std::size_t> far_numbers;
    far_numbers.reserve(far_.size());
    for (const auto& [number, page] : far_) far_numbers.push_back(number);
    archive.expect(near_.size());
    archive(first_, far_numbers);
    for (Page& page : near_) transfer_page(page);
    for (const std::size_t number : far_numbers) transfer_page(far_[number]);
  }

 private:
  [[gnu::noinline]] Page& far(std::size_t day) { return far_[day / Page::kDays]; }

  std::vector<Page> near_;
  std::size_t wrap_;
  std::size_t first_ = 0;
  std::unordered_map<std::size_t, Page> far_;
};

}  // namespace nashlag
