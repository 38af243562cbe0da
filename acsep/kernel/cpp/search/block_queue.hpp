// The order in which feasible blocks are taken. Any order is exhaustive; a good one says yes early.
//
// Hinted blocks come first. Then the sizes of separators take turns, each with its largest block:
// going by size alone dives into wide blocks that lead nowhere. Deferred blocks come last.
#pragma once

#include <queue>
#include <utility>
#include <vector>

namespace acsep {

class BlockQueue {
public:
  bool empty() const { return !has_promising() && deferred_.empty(); }
  bool has_promising() const { return !hinted_.empty() || waiting_ > 0; }

  void push_hinted(int block, int size) { hinted_.emplace(size, block); }
  void defer(int block) { deferred_.push_back(block); }

  void push(int block, int size, std::size_t separator_size) {
    if (by_separator_.size() <= separator_size)
      by_separator_.resize(separator_size + 1);
    by_separator_[separator_size].emplace(size, block);
    ++waiting_;
  }

  int pop() {
    if (!hinted_.empty())
      return pop(hinted_);
    if (waiting_ > 0) {
      do
        turn_ = (turn_ + 1) % by_separator_.size();
      while (by_separator_[turn_].empty());
      --waiting_;
      return pop(by_separator_[turn_]);
    }
    const int block = deferred_.back();
    deferred_.pop_back();
    return block;
  }

private:
  using Heap = std::priority_queue<std::pair<int, int>>;

  static int pop(Heap &heap) {
    const int block = heap.top().second;
    heap.pop();
    return block;
  }

  Heap hinted_;
  std::vector<Heap> by_separator_;
  std::vector<int> deferred_;
  std::size_t waiting_ = 0, turn_ = 0;
};

} // namespace acsep
