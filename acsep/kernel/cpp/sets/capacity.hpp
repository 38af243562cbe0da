// Which bags are allowed where vertices have sizes: those whose product of sizes is within a limit.
#pragma once

#include <cstdint>
#include <vector>

#include "sets/bits.hpp"

namespace acsep {

class Capacity {
public:
  // Without sizes, every bag is allowed.
  Capacity() = default;
  // The limit's least word comes first.
  Capacity(const std::vector<Word> &sizes, std::vector<Word> limit);

  bool sized() const { return !sizes_.empty(); }
  bool holds(BitsView bag) const { return !sized() || fits(bag); }
  Word size(int v) const { return sized() ? sizes_[v] : 1; }
  void resize(int v, Word size);
  // For the graph on these vertices, numbered in this order.
  Capacity on(const std::vector<int> &vertices) const;

private:
  bool fits(BitsView bag) const;

  std::vector<Word> sizes_, limit_;
  std::vector<std::int64_t> logs_;
  std::int64_t log_limit_ = 0;
};

} // namespace acsep
