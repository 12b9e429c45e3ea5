#pragma once

#include <utility>

namespace nashlag {

/// A list that keeps its memory from one use on this thread to the next. A user's code may lead to a second use
/// while the first goes on, and that gets a list of its own.
template <class List>
class Scratch : public List {
 public:
  Scratch() : List(std::move(spare())) {}
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch() { this->swap(spare()); }

 private:
  static List& spare() {
    thread_local List list;
    return list;
  }
};

}  // namespace nashlag
