// The order in which feasible blocks are taken. Any order is exhaustive; a good one says yes early.
//
// Hinted blocks come first. Then two tight blocks take turns with one loose one, each the most
// promising of its kind.
#pragma once

#include <queue>
#include <utility>

namespace acsep {

class BlockQueue {
public:
  enum Kind { hinted, tight, loose };

  bool empty() const { return only_loose() && heaps_[loose].empty(); }
  bool only_loose() const { return heaps_[hinted].empty() && heaps_[tight].empty(); }

  void push(Kind kind, int block, int promise) { heaps_[kind].emplace(promise, block); }

  int pop() {
    Kind kind = hinted;
    if (heaps_[hinted].empty()) {
      turn_ = (turn_ + 1) % 3;
      kind = heaps_[tight].empty() || (turn_ == 0 && !heaps_[loose].empty()) ? loose : tight;
    }
    const int block = heaps_[kind].top().second;
    heaps_[kind].pop();
    return block;
  }

private:
  std::priority_queue<std::pair<int, int>> heaps_[3];
  int turn_ = 0;
};

} // namespace acsep
